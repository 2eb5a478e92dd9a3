// Undo and Redo, as buttons and keys. They take the place of each text box's own, which knows
// nothing of the other settings.

import { $ } from "./dom.js";
import { on, travel } from "./state.js";
import { can } from "./undo_stack.js";

function directionOf({ key, code, shiftKey, ctrlKey, metaKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  // On a keyboard without Latin letters, the key's place counts.
  const letter = /^[a-z]$/i.test(key) ? key.toLowerCase() : code.replace("Key", "").toLowerCase();
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return letter === "y" && ctrlKey && !shiftKey ? "redo" : undefined;
}

function takeOver(event, direction) {
  // The speed is no setting, so its box keeps its own undo.
  if (!direction || event.target.id === "speed") return;
  event.preventDefault();
  travel(direction);
}

addEventListener("keydown", (event) => takeOver(event, directionOf(event)));
// From the browser's menu, or by shaking a phone.
addEventListener("beforeinput", (event) => takeOver(event, { historyUndo: "undo", historyRedo: "redo" }[event.inputType]));
for (const direction of ["undo", "redo"]) {
  $(`#${direction}`).addEventListener("click", () => travel(direction));
  // A button that became disabled would lose the focus.
  on("edited", () => $(`#${direction}`).setAttribute("aria-disabled", !can(direction)));
}
