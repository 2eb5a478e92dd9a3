// The steps that can be undone and redone, and what counts as one step.

const MOST_STEPS = 200, ONE_EDIT_MS = 1000;

export class UndoStack {
  #stacks = { undo: [], redo: [] };
  #snapshot;

  /** `snapshot` gives a copy of the present state. */
  constructor(snapshot) {
    this.#snapshot = snapshot;
  }

  can(direction) {
    return this.#stacks[direction].length > 0;
  }

  /** Call it before a change. */
  record() {
    this.#stacks = { undo: [...this.#stacks.undo.slice(1 - MOST_STEPS), this.#snapshot()], redo: [] };
  }

  /** The state to go to, for "undo" or "redo", if there is one. */
  step(direction) {
    if (!this.can(direction)) return undefined;
    this.#stacks[direction === "undo" ? "redo" : "undo"].push(this.#snapshot());
    return this.#stacks[direction].pop();
  }
}

let last = {}, pressed = false;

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
