// Pans and zooms the picture. While it moves, the browser only shifts the pixels that it has; the
// lines are drawn afresh once it stops. That keeps it smooth however many tiles there are.

import { $, $$, ARROWS, clamp, svg as element } from "./dom.js";
import { latest, on, state } from "./state.js";
import { length, niceLength } from "./units.js";

export const UNITS_PER_MM = 96 / 25.4;
// So much of the window is drawn beyond each side, ready for panning.
const BEYOND = 0.35;
const [box, bar] = [$("#preview"), $("#bar")];
box.style.setProperty("--beyond", `${100 * BEYOND}%`);

// `extent` is the part of the page that Fit shows.
let svg, size, extent, hairlines = [], timer, fitted = true;
// The point of the picture in the middle of the window, and screen pixels per unit.
let view = { x: 0, y: 0, zoom: 1 }, drawn = view;
// What a drag, the arrow keys and perhaps zooming act on, if that is not the view.
let tool;

const viewListeners = [];

export const picture = () => svg;
export const onViewChange = (listener) => viewListeners.push(listener);
export const pixelsPerMm = () => view.zoom * UNITS_PER_MM;
/** -1 if the picture shows the design from its back, and otherwise 1. */
export const mirrorSign = () => (latest.drawn.draggable?.mirrored ? -1 : 1);

/** A point of the page, in mm with y up, in pixels from the window's top left corner. */
export function toWindow([x, y]) {
  const [right, down] = [x * UNITS_PER_MM - view.x, size[1] - y * UNITS_PER_MM - view.y];
  return [box.clientWidth / 2 + right * view.zoom, box.clientHeight / 2 + down * view.zoom];
}

/** A copy of the picture, with all of it in view. */
export function wholePicture() {
  if (!svg) return undefined;
  const before = view;
  view = wholeView();
  draw();
  const copy = svg.cloneNode(true), { x, y, width, height } = extent, edge = Math.max(width, height) / 100;
  copy.setAttribute("viewBox", `${x - edge} ${y - edge} ${width + 2 * edge} ${height + 2 * edge}`);
  view = before;
  draw();
  return copy;
}

export const setDragTool = (chosen) => (tool = chosen);

function wholeZoom() {
  // In pixels. The labels of walls need room.
  const [across, up] = latest.settled.sheet.walls ? [96, 96] : [32, 64];
  return Math.max(Math.min((box.clientWidth - across) / extent.width, (box.clientHeight - up) / extent.height), 1e-6);
}

const wholeView = () => ({ x: extent.x + extent.width / 2, y: extent.y + extent.height / 2 + 18 / wholeZoom(), zoom: wholeZoom() });

function showScale() {
  bar.hidden = !svg;
  if (!svg) return;
  const mm = niceLength(110 / pixelsPerMm());
  bar.style.width = `${mm * pixelsPerMm()}px`;
  bar.textContent = length(mm);
  for (const listener of viewListeners) listener();
}

function draw() {
  clearTimeout(timer);
  if (!svg) return;
  drawn = view;
  const [width, height] = [box.clientWidth, box.clientHeight].map((side) => (side * (1 + 2 * BEYOND)) / view.zoom);
  svg.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
  svg.style.transform = "";
  svg.style.setProperty("--pixel", `${1 / view.zoom}px`);
  for (const [layer, own] of hairlines) layer.setAttribute("stroke-width", Math.max(own, 1.1 / view.zoom));
  showScale();
}

function move(x, y, zoom) {
  if (!svg) return;
  view = { x: clamp(x, 0, size[0]), y: clamp(y, 0, size[1]), zoom };
  fitted = false;
  const [right, down] = [(drawn.x - view.x) * zoom, (drawn.y - view.y) * zoom];
  svg.style.transform = `translate(${right}px, ${down}px) scale(${zoom / drawn.zoom})`;
  showScale();
  clearTimeout(timer);
  timer = setTimeout(draw, 140);
}

const pan = (right, down) => move(view.x - right / view.zoom, view.y - down / view.zoom, view.zoom);

/** About a point of the page, as `onPage` gives it, or else the window's middle. */
function magnify(factor, point) {
  if (!svg) return;
  const zoom = clamp(view.zoom * factor, wholeZoom() / 2, Math.max(60, wholeZoom() * 8));
  const [x, y] = point?.map((mm) => mm * UNITS_PER_MM) ?? [view.x, view.y];
  move(x + ((view.x - x) * view.zoom) / zoom, y + ((view.y - y) * view.zoom) / zoom, zoom);
}

function fit() {
  if (!svg) return;
  view = wholeView();
  fitted = true;
  draw();
}

/** Lines that are meant for a beam would be too fine to see, so their layers take the width over. */
function takeWidths() {
  if ($(':scope > g > path:not([fill="none"])', svg)) return [];
  return $$(":scope > g:not(#labels, #print)", svg).map((layer) => {
    const own = Number(layer.firstElementChild?.getAttribute("stroke-width"));
    for (const path of layer.children) path.removeAttribute("stroke-width");
    return [layer, own];
  });
}

/** Where a print will be cut. What lies outside is paler. */
function trimLine(trim) {
  const [left, bottom, right, top] = trim.map((each) => each * UNITS_PER_MM);
  const d = `M${left} ${size[1] - top}H${right}V${size[1] - bottom}H${left}Z`;
  return [element("path", { class: "trimmings", d: `M0 0H${size[0]}V${size[1]}H0Z${d}` }), element("path", { class: "trim", d })];
}

const padded = ({ x, y, width, height }) => ({ x: x - width / 8, y: y - height / 8, width: 1.25 * width, height: 1.25 * height });

/** Shows our own SVG. The view stays for as long as the page's size does. */
function show(update) {
  // The parser for HTML is twice as fast as the one for XML.
  svg = update.svg && new DOMParser().parseFromString(update.svg, "text/html").querySelector("svg");
  if (!svg) {
    box.replaceChildren();
    return showScale();
  }
  const before = String(size);
  size = update.size.map((side) => side * UNITS_PER_MM);
  hairlines = takeWidths();
  $("#window").className = update.is_object ? "object" : "";
  // The layers' ids are not the page's.
  for (const layer of $$(":scope > g", svg)) {
    layer.dataset.layer = layer.id;
    layer.removeAttribute("id");
  }
  // A cutter is small on its bed. Only what is in the document can be measured.
  const isAlone = update.is_object && state.preset === "cutter";
  if (isAlone) box.replaceChildren(svg);
  extent = isAlone ? padded(svg.getBBox()) : { x: 0, y: 0, width: size[0], height: size[1] };
  svg.prepend(element("rect", { class: update.is_stock && !isAlone ? "paper stock" : "paper", width: size[0], height: size[1] }));
  if (update.trim && !update.is_object) svg.append(...trimLine(update.trim));
  if (fitted || before !== String(size)) fit();
  else draw();
  // Last, so that a large picture is laid out only once.
  box.replaceChildren(svg);
}

/** By screen pixels. With Shift it is always the view that moves. */
function drag(right, down, ofView) {
  if (!tool || ofView) return pan(right, down);
  tool.move(right / pixelsPerMm(), down / pixelsPerMm());
}

/** A point of the screen, in mm from the page's top left corner. */
function onPage({ x, y }) {
  const { left, top, width, height } = box.getBoundingClientRect();
  return [view.x + (x - left - width / 2) / view.zoom, view.y + (y - top - height / 2) / view.zoom].map((each) => each / UNITS_PER_MM);
}

const zoomBy = (factor, point) => (tool?.zoom ?? magnify)(factor, point && onPage(point));
// The last event of each pointer that is down.
const pointers = new Map();
export const isToolHeld = () => Boolean(tool) && pointers.size > 0;

/** The middle of the fingers, and how far apart they are. */
function grip() {
  const [a, b = a] = pointers.values();
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) };
}

// A click, or the first finger of a pinch, must not nudge the design.
const SLOP = 4;
let dragging = false;

box.addEventListener("pointerdown", (event) => {
  if (event.button === 2) return;
  box.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, event);
  dragging = pointers.size > 1;
});
box.addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) return;
  const before = grip();
  dragging ||= Math.hypot(event.x - before.x, event.y - before.y) > SLOP;
  if (!dragging) return;
  pointers.set(event.pointerId, event);
  const after = grip(), pinching = pointers.size > 1;
  drag(after.x - before.x, after.y - before.y, event.shiftKey || event.buttons === 4 || (pinching && !tool?.zoom));
  if (before.span && after.span) zoomBy(after.span / before.span, after);
});
for (const name of ["pointerup", "pointercancel"]) {
  box.addEventListener(name, () => {
    pointers.clear();
    tool?.release();
  });
}
box.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 20 : 1) * (event.ctrlKey ? 4 : 1);
  zoomBy(Math.exp(-pixels / 400), event);
}, { passive: false });
box.addEventListener("dblclick", fit);

const KEYS = { "+": () => zoomBy(1.4), "=": () => zoomBy(1.4), "-": () => zoomBy(1 / 1.4), 0: fit };
box.addEventListener("keydown", (event) => {
  const arrow = ARROWS[event.key], ofView = !tool || event.shiftKey;
  if (!(arrow || KEYS[event.key]) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  if (arrow) drag(...arrow.map((each) => each * (ofView ? -60 : 8)), ofView);
  else KEYS[event.key]();
});
$("#zoom-in").addEventListener("click", () => magnify(1.4));
$("#zoom-out").addEventListener("click", () => magnify(1 / 1.4));
$("#zoom-all").addEventListener("click", fit);
new ResizeObserver(() => (fitted ? fit() : draw())).observe(box);
on("drawn", show);
on("units", showScale);
