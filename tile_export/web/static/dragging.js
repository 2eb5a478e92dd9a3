// The picture as a control: slide the pattern under the sheet, and move and zoom the photo. What is
// on the screen follows the hand at once, and the server's picture replaces it when the hand stops.

import { $, $$, clamp, svg } from "./dom.js";
import { edit, on, state } from "./state.js";
import { fromMm, inches, unit } from "./units.js";
import { UNITS_PER_MM, isToolHeld, mirrorSign, picture, setDragTool } from "./viewer.js";

const PAUSE_MS = 150;
// The layers that stay where they are while the pattern slides.
const FIXED = ["frame", "marks", "crop-marks", "tray", "print", "material"];
const [tools, slider] = [$$("[name=tool]"), $("#photo-zoom")];
// What the picture was drawn with, and the shift or the crop that the hand has got to.
let drawn = {}, size, wanted = {};
let preferred = "pattern", timer;

$("[data-field=picture] .notes").before($("#photo"));

const crop = () => wanted.crop ?? drawn.photo.crop;
const spans = ([left, top, right, bottom]) => [right - left, bottom - top];
const zoomOf = (box) => 100 / Math.max(...spans(box));

function pattern() {
  const layers = $$(":scope > g", picture()), loose = layers.filter((layer) => !FIXED.includes(layer.dataset.layer));
  // A lattice is all material.
  return loose.length ? loose : layers;
}

function transform(elements, by) {
  for (const each of elements) {
    each.dataset.laid ??= each.getAttribute("transform") ?? "";
    each.setAttribute("transform", `${by} ${each.dataset.laid}`);
  }
}

/** The pattern slides under the sheet, so all that is off the sheet is veiled. */
function veil() {
  if ($(".veil", picture())) return;
  const far = 9 * Math.max(...size), flip = `translate(${drawn.mirrored ? size[0] : 0} ${size[1]}) scale(${mirrorSign()} -1)`;
  const d = `M${-far} ${-far}H${far}V${far}H${-far}Z${drawn.outline}`;
  picture().append(svg("path", { class: "veil", d, transform: `scale(${UNITS_PER_MM}) ${flip}` }));
}

function follow() {
  if (wanted.shift) {
    const [right, up] = wanted.shift.map((each, axis) => (each - drawn.shift[axis]) * UNITS_PER_MM);
    transform(pattern(), `translate(${right * mirrorSign()} ${-up})`);
    veil();
  } else if (wanted.crop && drawn.photo) {
    const [was, box] = [drawn.photo.crop, drawn.photo.box.map((each) => each * UNITS_PER_MM)];
    const scale = spans(was)[0] / spans(wanted.crop)[0], percents = drawn.mirrored ? wanted.crop[2] - was[2] : was[0] - wanted.crop[0];
    const [right, down] = [percents, was[1] - wanted.crop[1]].map((each, axis) => (each * spans(box)[axis]) / spans(wanted.crop)[axis]);
    const [left, top] = [box[0], size[1] * UNITS_PER_MM - box[3]];
    const prints = $$("use", picture());
    // A mosaic has no photo but its tiles.
    transform(prints.length ? prints : pattern(), `translate(${left + right} ${top + down}) scale(${scale}) translate(${-left} ${-top})`);
    if (!prints.length) veil();
  }
}

function written(mm) {
  const value = Number(fromMm(mm).toFixed(unit() === "mm" ? 1 : inches() ? 3 : 2));
  return value ? `${value}${unit()}` : "";
}

function cancelTimer() {
  clearTimeout(timer);
  timer = undefined;
}

function commit() {
  if (timer === undefined) return;
  cancelTimer();
  if (wanted.shift) edit({ "shift-x": written(wanted.shift[0]), "shift-y": written(wanted.shift[1]) });
  else edit({ "picture-crop": wanted.crop.map((each) => Number(clamp(each, 0, 100).toFixed(3))).join(",") });
}

function want(change) {
  wanted = change;
  follow();
  clearTimeout(timer);
  timer = setTimeout(commit, PAUSE_MS);
}

/** The part of the photo with this middle and these sides, pushed back inside it. */
function cropTo(middle, sides) {
  const [left, top] = middle.map((each, axis) => clamp(each - sides[axis] / 2, 0, 100 - sides[axis]));
  want({ crop: [left, top, left + sides[0], top + sides[1]] });
}

const middle = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];

/** What lies at `fixed`, as shares of the crop's width and height, stays where it is. */
function zoomTo(zoom, fixed = [0.5, 0.5]) {
  const factor = zoomOf(crop()) / clamp(zoom, 1, Number(slider.max)), sides = spans(crop());
  const towards = (each, axis) => each + (fixed[axis] - 0.5) * sides[axis] * (1 - factor);
  cropTo(middle(crop()).map(towards), sides.map((each) => each * factor));
}

/** From mm on the page, with y down. */
function inPhoto([x, y]) {
  const { box } = drawn.photo, [width, height] = spans(box);
  return [((drawn.mirrored ? size[0] - x : x) - box[0]) / width, (y - size[1] + box[3]) / height].map((each) => clamp(each, 0, 1));
}

const DRAG_TOOLS = {
  pattern: {
    release: commit,
    move(right, down) {
      const [x, y] = wanted.shift ?? drawn.shift;
      want({ shift: [x + right * mirrorSign(), y - down] });
    },
  },
  photo: {
    release: commit,
    move(right, down) {
      const [sides, page] = [spans(crop()), spans(drawn.photo.box)];
      cropTo(middle(crop()).map((each, axis) => each - ([right * mirrorSign(), down][axis] * sides[axis]) / page[axis]), sides);
    },
    zoom: (factor, point) => zoomTo(zoomOf(crop()) * factor, point && inPhoto(point)),
  },
};

function offer() {
  const possible = { pattern: drawn.shift, photo: drawn.photo, view: true };
  const tool = [preferred, "pattern", "view"].find((each) => possible[each]);
  for (const radio of tools) {
    radio.parentNode.hidden = !possible[radio.value];
    radio.checked = radio.value === tool;
  }
  $("#tools").hidden = !drawn.shift;
  $("#photo").hidden = !state.settings.picture;
  slider.disabled = !drawn.photo;
  if (drawn.photo) slider.value = zoomOf(crop());
  setDragTool(DRAG_TOOLS[tool]);
}

export const prefer = (tool) => (preferred = tool);

$("#tools").addEventListener("change", ({ target }) => {
  prefer(target.value);
  offer();
});
slider.addEventListener("input", () => zoomTo(Number(slider.value)));
on("drawn", (update) => {
  [drawn, size] = [update.draggable ?? {}, update.size];
  if (!drawn.shift || (!isToolHeld() && timer === undefined)) {
    wanted = {};
    cancelTimer();
  }
  follow();
  offer();
});
