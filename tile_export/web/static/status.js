// Says, over the picture, why it is out of date.

import { $, button } from "./dom.js";
import { markRefused } from "./form.js";
import { message } from "./message.js";
import { latest, on, state, travel } from "./state.js";
import { labelOf } from "./presets.js";
import { can } from "./undo_stack.js";

const PATIENCE_MS = 350;
const [stale, busy, bar] = [$("#stale"), $("#busy"), $("#busy progress")];
let slow, entered = false;

function say(content) {
  stale.replaceChildren(...content);
  stale.hidden = !content.length;
  stale.className = "";
}

const isUnreadable = (refusal) => refusal.code === "bad-value";
const withLabel = ({ field, parts }) => [{ setting: field, label: labelOf(field) }, ": ", ...parts];

function markAsError({ code, field, parts }) {
  // That is a question, which the drawing's own box answers.
  if (code === "unlikely-size") return;
  stale.className = "bad";
  markRefused(field, parts);
}

/** While someone is typing, half a value is no fault. */
function explain() {
  const { refusal } = state, { unshown } = latest.drawn;
  document.body.classList.toggle("stale", Boolean(refusal));
  if (!refusal) return say(unshown ? message(unshown) : []);
  if (refusal.typing && isUnreadable(refusal)) return say(message("Waiting for the rest of what you are typing…"));
  const undo = can("undo") && refusal.refused ? [button("Undo", () => travel("undo"))] : [];
  say(message(isUnreadable(refusal) ? { parts: withLabel(refusal) } : refusal, ...undo));
  if (!refusal.typing) markAsError(refusal);
}

/** Leaving a box, or Enter, says that its value is whole. */
function finishTyping({ target }) {
  if (target.type !== "text") return;
  entered = true;
  const { refusal } = state;
  if (!refusal?.typing) return;
  refusal.typing = false;
  // Its buttons have to stay, since one of them may be why the box was left.
  if (isUnreadable(refusal)) return explain();
  markAsError(refusal);
}

document.addEventListener("input", () => (entered = false), true);
document.addEventListener("focusout", finishTyping);
document.addEventListener("keydown", (event) => event.key === "Enter" && finishTyping(event));

function progress({ stage = "Drawing", done = 0, total = 0 }) {
  $("span", busy).textContent = stage;
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
}

on("edited", () => {
  $("#preview").setAttribute("aria-busy", "true");
  progress({});
  slow ??= setTimeout(() => {
    busy.hidden = false;
    stale.hidden = true;
  }, PATIENCE_MS);
});
on("stage", progress);
on("refused", (refusal) => (refusal.typing &&= !entered));
on(["drawn", "refused", "units"], explain);
on("done", () => {
  clearTimeout(slow);
  slow = undefined;
  busy.hidden = true;
  stale.hidden = !stale.children.length;
  $("#preview").setAttribute("aria-busy", "false");
});
