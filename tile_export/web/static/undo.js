// Undo and Redo, as buttons and keys. They take the place of each text box's own, which knows
// nothing of the other settings.

import { $ } from "./dom.js";
import { on, travel, undoStack } from "./state.js";

const DIRECTIONS = ["undo", "redo"];
// It is no setting.
const hasOwnUndo = (element) => element.id === "speed";

function directionOf({ key, code, shiftKey, ctrlKey, metaKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  // On a keyboard without Latin letters, the key's place counts.
  const letter = /^[a-z]$/i.test(key) ? key.toLowerCase() : code.replace("Key", "").toLowerCase();
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return letter === "y" && ctrlKey && !shiftKey ? "redo" : undefined;
}

function takeOver(event, direction) {
  if (!direction || hasOwnUndo(event.target)) return;
  event.preventDefault();
  travel(direction);
}

addEventListener("keydown", (event) => takeOver(event, directionOf(event)));
// From the browser's menu, or by shaking a phone.
addEventListener("beforeinput", (event) => takeOver(event, { historyUndo: "undo", historyRedo: "redo" }[event.inputType]));
for (const direction of DIRECTIONS) $(`#${direction}`).addEventListener("click", () => travel(direction));
on("edited", () => {
  // A button that became disabled would lose the focus.
  for (const direction of DIRECTIONS) $(`#${direction}`).setAttribute("aria-disabled", !undoStack.can(direction));
});
