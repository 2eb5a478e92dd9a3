// Switches between the object and the file's own lines, and plays the cut. The lines are in cutting
// order, so it only has to walk along them.

import { $, $$, clamp, svg } from "./dom.js";
import { completed, latest, on, showLines, state } from "./state.js";
import { picture } from "./viewer.js";

const panel = $("#player");
const button = $("#play");
const scrubber = $("#scrubber");
const played = $("#played");
const END = Number(scrubber.max);

let route, frame;

/** Each step is the travel to a path, and then the path. */
function survey() {
  let head, total = 0;
  const steps = $$(":scope > g > path", picture()).map((path) => {
    const [start, length] = [path.getPointAtLength(0), path.getTotalLength()];
    const from = head ?? start;
    const travel = Math.hypot(start.x - from.x, start.y - from.y);
    head = path.getPointAtLength(length);
    total += travel + length;
    return { path, from, start, travel, length, end: total, move: `M${from.x} ${from.y}L${start.x} ${start.y}` };
  });
  const marks = Object.fromEntries(["travel", "burning", "head"].map((name) => [name, svg("path", { class: name })]));
  return { steps, total, marks, cut: steps.length };
}

function seek(share) {
  route ??= survey();
  const { steps, total, marks } = route;
  const index = share < 1 ? steps.findIndex((step) => step.end > share * total) : steps.length;
  for (let each = Math.min(index, route.cut); each < Math.max(index, route.cut); each++) {
    steps[each].path.classList.toggle("uncut", each >= index);
  }
  route.cut = index;
  played.textContent = share < 1 ? `Path ${(index + 1).toLocaleString("en")} of ${steps.length.toLocaleString("en")}` : "";
  scrubber.setAttribute("aria-valuetext", played.textContent || "Finished");
  if (share >= 1) return Object.values(marks).forEach((mark) => mark.remove());

  const { path, from, start, travel, length, end } = steps[index];
  const along = share * total - (end - length);
  const left = along < 0 ? -along / travel : 0;
  const head = along < 0
    ? { x: start.x + (from.x - start.x) * left, y: start.y + (from.y - start.y) * left }
    : path.getPointAtLength(along);
  const reached = along < 0 ? head : start;
  const moves = steps.slice(0, index).map((step) => step.move).join("");
  marks.travel.setAttribute("d", `${moves}M${from.x} ${from.y}L${reached.x} ${reached.y}`);
  marks.burning.setAttribute("d", path.getAttribute("d"));
  marks.burning.setAttribute("stroke", path.getAttribute("stroke"));
  marks.burning.setAttribute("stroke-dasharray", `${Math.max(along, 0)} ${length + 1}`);
  marks.head.setAttribute("d", `M${head.x} ${head.y}h0`);
  if (!marks.head.isConnected) picture().append(...Object.values(marks));
}

function pause() {
  cancelAnimationFrame(frame);
  frame = undefined;
  button.textContent = "Play the cut";
}

function play() {
  const first = Number(scrubber.value) < END ? scrubber.value / END : 0;
  seek(first);
  const milliseconds = clamp(route.steps.length * 120, 6000, 45_000);
  const began = performance.now();
  button.textContent = "Pause";
  frame = requestAnimationFrame(function step() {
    const share = Math.min(first + (performance.now() - began) / milliseconds, 1);
    scrubber.value = Math.floor(share * END);
    seek(share);
    if (share < 1) frame = requestAnimationFrame(step);
    else pause();
  });
}

on("drawn", (update) => {
  pause();
  route = undefined;
  panel.hidden = !update.is_cut;
  $("#looks").hidden = !update.has_object;
  scrubber.hidden = update.is_object;
  scrubber.value = END;
  played.textContent = "";
  scrubber.setAttribute("aria-valuetext", "Finished");
});

for (const radio of $$("[name=look]")) {
  const isLines = radio.value === "lines";
  radio.addEventListener("change", () => showLines(isLines));
  on("edited", () => (radio.checked = isLines === state.asLines));
}
button.addEventListener("click", async () => {
  if (frame !== undefined) return pause();
  if (latest.drawn.is_object) {
    showLines(true);
    await completed().catch(() => {});
  }
  if (!latest.drawn.is_object && !panel.hidden && frame === undefined) play();
});
scrubber.addEventListener("input", () => {
  pause();
  seek(scrubber.value / END);
});
