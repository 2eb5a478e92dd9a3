// Pans and zooms the picture. While it moves, the browser only shifts the pixels that it has; the
// lines are drawn afresh once it rests. That keeps it smooth however many tiles there are.

import { niceLength } from "./units.js";

const SVG = "http://www.w3.org/2000/svg";
const UNITS_PER_MM = 96 / 25.4;
// So much of the window is drawn beyond each side, ready for panning.
const BEYOND = 0.35;
const box = document.querySelector("#preview");
const bar = document.querySelector("#bar");

let svg, size, hairlines = [], timer, fitted = true;
// The point of the picture in the middle of the window, and screen pixels per unit.
let view = { x: 0, y: 0, zoom: 1 }, drawn = view;

export function element(name, attributes) {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  return made;
}

const wholeZoom = () => Math.min((box.clientWidth - 32) / size[0], (box.clientHeight - 72) / size[1]);

export function showScale() {
  const { mm, text } = niceLength(110 / view.zoom / UNITS_PER_MM);
  bar.style.width = `${mm * UNITS_PER_MM * view.zoom}px`;
  bar.textContent = text;
}

function draw() {
  clearTimeout(timer);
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
  const within = (value, most) => Math.min(Math.max(value, 0), most);
  view = { x: within(x, size[0]), y: within(y, size[1]), zoom };
  fitted = false;
  const [right, down] = [(drawn.x - view.x) * zoom, (drawn.y - view.y) * zoom];
  svg.style.transform = `translate(${right}px, ${down}px) scale(${zoom / drawn.zoom})`;
  showScale();
  clearTimeout(timer);
  timer = setTimeout(draw, 140);
}

const pan = (right, down) => move(view.x - right / view.zoom, view.y - down / view.zoom, view.zoom);

/** About a point of the screen, or else the window's middle. */
function magnify(factor, point) {
  if (!svg) return;
  const zoom = Math.min(Math.max(view.zoom * factor, wholeZoom() / 2), Math.max(60, wholeZoom() * 8));
  const { left, top, width, height } = box.getBoundingClientRect();
  const [right, down] = point ? [point.x - left - width / 2, point.y - top - height / 2] : [0, 0];
  const shift = 1 / view.zoom - 1 / zoom;
  move(view.x + right * shift, view.y + down * shift, zoom);
}

function fit() {
  if (!svg) return;
  view = { x: size[0] / 2, y: size[1] / 2 + 16 / wholeZoom(), zoom: wholeZoom() };
  fitted = true;
  draw();
}

/** Lines that are meant for a beam would be too fine to see, so their layers take the width over. */
function takeWidths() {
  if (svg.querySelector('path:not([fill="none"])')) return [];
  return [...svg.querySelectorAll("g:not(#labels)")].map((layer) => {
    const own = Number(layer.firstElementChild?.getAttribute("stroke-width"));
    for (const path of layer.children) path.removeAttribute("stroke-width");
    return [layer, own];
  });
}

/** Shows our own SVG, and returns its element. The view stays for as long as the page's size does. */
export function show(text, millimetres) {
  svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const before = String(size);
  size = millimetres.map((side) => side * UNITS_PER_MM);
  hairlines = takeWidths();
  // The layers' ids are not the page's.
  for (const layer of svg.querySelectorAll("g")) {
    layer.dataset.layer = layer.id;
    layer.removeAttribute("id");
  }
  svg.prepend(element("rect", { class: "paper", width: size[0], height: size[1] }));
  Object.assign(svg.style, { left: `${-100 * BEYOND}%`, top: `${-100 * BEYOND}%` });
  svg.style.width = svg.style.height = `${100 + 200 * BEYOND}%`;
  if (fitted || before !== String(size)) fit();
  else draw();
  box.replaceChildren(svg);
  return svg;
}

const pointers = new Map();

function grip() {
  const [a, b = a] = pointers.values();
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) };
}

box.addEventListener("pointerdown", (event) => {
  box.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
});
box.addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) return;
  const before = grip();
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
  const after = grip();
  pan(after.x - before.x, after.y - before.y);
  if (before.span && after.span) magnify(after.span / before.span, after);
});
for (const name of ["pointerup", "pointercancel"]) {
  box.addEventListener(name, (event) => pointers.delete(event.pointerId));
}
box.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 20 : 1) * (event.ctrlKey ? 4 : 1);
  magnify(Math.exp(-pixels / 400), { x: event.clientX, y: event.clientY });
}, { passive: false });
box.addEventListener("dblclick", fit);

const KEYS = {
  ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0),
  ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
  "+": () => magnify(1.4), "=": () => magnify(1.4), "-": () => magnify(1 / 1.4), 0: fit,
};
box.addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
for (const [id, key] of [["in", "+"], ["out", "-"], ["all", 0]]) {
  document.querySelector(`#zoom-${id}`).addEventListener("click", KEYS[key]);
}
new ResizeObserver(() => svg && (fitted ? fit() : draw())).observe(box);
