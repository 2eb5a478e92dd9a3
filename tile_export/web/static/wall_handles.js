// A room's walls on the picture. Each shows its length, and can be dragged or moved by the arrow
// keys, which makes the two beside it longer or shorter.

import { $, ARROWS, html } from "./dom.js";
import { wallsText } from "./size.js";
import { edit, latest, on } from "./state.js";
import { inches, length } from "./units.js";
import { mirrorSign, onViewChange, pixelsPerMm, toWindow } from "./viewer.js";

const STEPS = { right: [1, 0], up: [0, 1], left: [-1, 0], down: [0, -1] };
const KEY_SNAPS = 5;
const [panel, outline] = [$("#wall-handles"), $("#wall-handles polygon")];
// The picture's size in mm.
let size;
// In mm from the picture's lower left corner. Wall n runs from corner n to the next.
let corners = [], handles = [], dragged;

const walls = () => latest.settled.sheet.walls;
const snap = () => (inches() ? 12.7 : Math.max(...size) > 1000 ? 10 : 1);
const at = (index) => corners[(index + corners.length) % corners.length];
const span = (index) => at(index + 1).map((end, axis) => Number((end - at(index)[axis]).toFixed(6)));
/** The axis along which a wall moves, or -1 if it is slanted. */
const axisOf = (index) => span(index).indexOf(0);
const onScreen = ([x, y]) => toWindow([mirrorSign() < 0 ? size[0] - x : x, y]);
// A wall in line with its neighbour would pull that one askew.
const canMove = (index) => axisOf(index) >= 0 && [index - 1, index + 1].every((each) => axisOf(each) !== axisOf(index));

function place() {
  if (panel.hidden) return;
  outline.setAttribute("points", corners.map(onScreen).join(" "));
  handles.forEach((handle, index) => {
    const [x, y] = onScreen(at(index).map((each, axis) => each + span(index)[axis] / 2));
    Object.assign(handle.style, { left: `${x}px`, top: `${y}px`, cursor: ["ew-resize", "ns-resize"][axisOf(index)] ?? "" });
    handle.textContent = length(Math.hypot(...span(index)));
    handle.disabled = !canMove(index);
    handle.setAttribute("aria-label", `Move wall ${index + 1}, ${handle.textContent}`);
  });
}

/** Puts a wall at this coordinate, unless a wall beside it would vanish. */
function moveTo(index, to) {
  const axis = axisOf(index), from = at(index)[axis];
  const staysApart = (other) => (to - other[axis]) * Math.sign(from - other[axis]) >= snap() / 2;
  if ([at(index - 1), at(index + 2)].every(staysApart)) at(index)[axis] = at(index + 1)[axis] = to;
  panel.classList.add("moved");
  place();
}

function commit() {
  const directionOf = (step) => Object.keys(STEPS).find((name) => STEPS[name].every((each, axis) => each === Math.sign(step[axis])));
  const measured = corners.slice(1).map((_, index) => [directionOf(span(index)), Math.hypot(...span(index))]);
  if (wallsText(measured) !== wallsText(walls())) edit({ clip: wallsText(measured) });
  else panel.classList.remove("moved");
}

function newHandle(_, index) {
  const handle = html("button", { type: "button" });
  const along = ([right, down]) => [right * mirrorSign(), -down][axisOf(index)];
  handle.addEventListener("pointerdown", (event) => {
    handle.setPointerCapture(event.pointerId);
    dragged = { x: event.clientX, y: event.clientY, from: at(index)[axisOf(index)] };
  });
  handle.addEventListener("pointermove", (event) => {
    if (!dragged) return;
    const mm = along([event.clientX - dragged.x, event.clientY - dragged.y]) / pixelsPerMm();
    moveTo(index, dragged.from + Math.round(mm / snap()) * snap());
  });
  handle.addEventListener("lostpointercapture", () => {
    dragged = undefined;
    commit();
  });
  handle.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    moveTo(index, at(index)[axisOf(index)] + along(ARROWS[event.key]) * KEY_SNAPS * snap());
    commit();
  });
  return handle;
}

function layOut() {
  const walk = [[0, 0]];
  for (const [direction, mm] of walls()) walk.push(walk.at(-1).map((each, axis) => each + STEPS[direction][axis] * mm));
  if (Math.hypot(...walk.at(-1)) < 1e-6) walk.pop();
  // The room lies in the middle of the page.
  const middle = [0, 1].map((axis) => walk.map((each) => each[axis])).map((all) => (Math.min(...all) + Math.max(...all)) / 2);
  corners = walk.map((corner) => corner.map((each, axis) => each - middle[axis] + size[axis] / 2));
  if (handles.length === corners.length) return;
  handles = corners.map(newHandle);
  panel.replaceChildren(outline.parentNode, ...handles);
}

on("drawn", (update) => {
  if (dragged) return;
  size = update.size;
  panel.hidden = !walls() || !update.draggable?.outline;
  panel.classList.remove("moved");
  if (!panel.hidden) layOut();
  place();
});
onViewChange(place);
