// The buttons for the sheet's shape, the one that turns it, and a box for each wall of a room.

import { $, $$, html } from "./dom.js";
import { edit, isTypedIn, on, state } from "./state.js";
import { exact, inches, roundLength, withUnit } from "./units.js";

const [box, turn, wallList] = [$("[name=clip]"), $("#turn"), $("#walls")];
const ARROWS = { right: "→", up: "↑", left: "←", down: "↓" };
const DIRECTIONS = Object.keys(ARROWS);
const WALL = /\b(right|up|left|down)\b(.+?)(?=[\s,;]*(?:\b(?:right|up|left|down)\b|$))/gi;

// From the server: its shape, and any size and walls, in mm. `measured` is the size of any sheet.
let sheet = {}, measured = [300, 200];
// The shape that a lone length in the box is the width of. Typing does not change it.
let round;

export const wallsText = (walls) => `walls:${walls.map(([direction, mm]) => `${direction} ${exact(mm)}`).join(", ")}`;

/** What was typed in the box, with what the buttons and the unit imply. */
export function asSheet(text) {
  const walk = /^(?:walls\s*:\s*)?((?:right|up|left|down)\b.*)/i.exec(text)?.[1];
  if (walk) return `walls:${walk.replace(WALL, (_, direction, length) => `${direction} ${withUnit(length.trim())}`)}`;
  const isLength = /^[\d.,/ ]+(mm|cm|m|in|ft|["'])?$/i.test(text);
  return withUnit(round && isLength ? `${round}:${text}` : text);
}

/** An L that fills this size. */
function room([width, height]) {
  const [notch, side] = [roundLength(0.4 * width), roundLength(0.6 * height)];
  return wallsText([["right", width], ["up", side], ["left", notch], ["up", height - side], ["left", width - notch]]);
}

function choose(shape) {
  const size = sheet.size ?? measured.map(roundLength);
  const clip = { rectangle: exact(...size), room: room(size) }[shape] ?? `${shape}:${exact(Math.min(...size))}`;
  if (shape !== sheet.shape) edit({ clip }, { alone: true });
  round = ["rectangle", "room"].includes(shape) ? undefined : shape;
  // A phone's keyboard would hide the picture.
  if (matchMedia("(pointer: coarse)").matches) return;
  box.focus();
  box.setSelectionRange(box.value.indexOf(":") + 1, box.value.length);
}

function turned() {
  const next = (direction) => DIRECTIONS[(DIRECTIONS.indexOf(direction) + 1) % 4];
  return sheet.walls ? wallsText(sheet.walls.map(([direction, mm]) => [next(direction), mm])) : exact(...[...(sheet.size ?? measured)].reverse());
}

function typeWalls() {
  const lengths = $$("input", wallList).map((each) => withUnit(each.value.trim()));
  edit({ clip: `walls:${sheet.walls.map(([direction], index) => `${direction} ${lengths[index]}`).join(", ")}` }, { typing: true });
}

const wallBox = () => html("label", {}, html("span", { ariaHidden: "true" }), html("input", { type: "text", autocomplete: "off", oninput: typeWalls }));

function showWalls() {
  const walls = sheet.walls ?? [];
  if (wallList.children.length !== walls.length) wallList.replaceChildren(...walls.map(wallBox));
  wallList.hidden = !walls.length;
  walls.forEach(([direction, mm], index) => {
    const [arrow, input] = wallList.children[index].children;
    arrow.textContent = ARROWS[direction];
    input.setAttribute("aria-label", `Wall ${index + 1}, ${direction}`);
    if (!isTypedIn(input)) input.value = exact(mm);
  });
}

function show() {
  if (!isTypedIn(box)) round = ["circle", "hexagon"].includes(sheet.shape) ? sheet.shape : undefined;
  for (const button of $$("[data-shape]")) button.setAttribute("aria-pressed", button.dataset.shape === sheet.shape);
  turn.disabled = !["rectangle", "room"].includes(sheet.shape);
  $("#shape-hint").textContent = {
    room: "Walk round it, wall by wall. The last one closes it.",
    circle: `Its diameter, such as ${inches() ? "4in" : "95mm"}.`,
    hexagon: "Its width, from corner to corner.",
    file: "Type a size here to go back to a rectangle.",
  }[sheet.shape] ?? "";
  showWalls();
}

$("#help-clip").before(html("p", { id: "shape-hint", className: "help" }));
for (const button of $$("[data-shape]:not([data-shape=file])")) button.addEventListener("click", () => choose(button.dataset.shape));
turn.addEventListener("click", () => edit({ clip: turned() }, { alone: true }));
box.addEventListener("blur", () => state.refusal || show());
on("settled", (update) => (sheet = update.sheet));
on("reported", (update) => (measured = update.trimmed_mm ?? measured));
on(["settled", "units"], show);
