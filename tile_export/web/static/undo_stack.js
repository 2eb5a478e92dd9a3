// The steps that can be undone and redone, and what counts as one step.

const MOST_STEPS = 200, ONE_EDIT_MS = 1000;
const stacks = { undo: [], redo: [] };
let last = {}, pressed = false;

/** A direction is "undo" or "redo". */
export const can = (direction) => stacks[direction].length > 0;

/** Call it before a change, with a copy of the present state. */
export function record(present) {
  stacks.undo = [...stacks.undo, present].slice(-MOST_STEPS);
  stacks.redo = [];
}

/** Exchanges the present state for the one in this direction. */
export function step(direction, present) {
  stacks[direction === "undo" ? "redo" : "undo"].push(present);
  return stacks[direction].pop();
}

/**
 * Whether an edit of these keys carries on from the last one: in the same drag, or soon after it,
 * or after a value that is `unfinished`. With no keys, it ends the gesture.
 */
export function isSameGesture(keys, unfinished = false) {
  const same = keys !== undefined && keys === last.keys && (pressed || unfinished || Date.now() < last.at + ONE_EDIT_MS);
  last = { keys, at: Date.now() };
  return same;
}

addEventListener("pointerdown", () => ([last, pressed] = [{}, true]), true);
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => (pressed = false));
