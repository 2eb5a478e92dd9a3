// Keeps the settings in the address. Safari throws at the 101st change within 30 seconds, so after
// a burst the changes are spaced out, and the last one is always made.

const BURST = 20, SPACING_MS = 400;

let credit = BURST, counted = performance.now();
let wanted, isStep = false, timer, waiting = [];

function write() {
  timer = undefined;
  const now = performance.now();
  [credit, counted] = [Math.min(credit + (now - counted) / SPACING_MS, BURST), now];
  if (wanted !== undefined && wanted !== (location.search || "?")) {
    try {
      if (credit < 1) throw new RangeError("too soon");
      credit--;
      history[isStep ? "pushState" : "replaceState"](null, "", wanted);
    } catch {
      timer = setTimeout(write, SPACING_MS);
      return;
    }
  }
  [wanted, isStep] = [undefined, false];
  for (const resolve of waiting.splice(0)) resolve();
}

/** `step` makes it a step for Back. */
export function keep(settings, step = false) {
  wanted = `?${new URLSearchParams(settings)}`;
  isStep ||= step;
  if (timer === undefined) write();
}

/** Resolves when the address has caught up. */
export const kept = () => new Promise((resolve) => (timer === undefined ? resolve() : waiting.push(resolve)));

// Back overrules whatever was still to be written.
addEventListener("popstate", () => (wanted = undefined));
