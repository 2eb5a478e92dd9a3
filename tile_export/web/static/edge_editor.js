// Shapes an edge by its handles. The tile and its neighbours follow at once, and the sheet soon.

import { $, $$, ARROWS, clamp, set, svg } from "./dom.js";
import * as server from "./server.js";
import { edit, on, state, pick, tileSettings } from "./state.js";

const [panel, near, far, opener] = [$("#editor"), $("#edge"), $("#neighbours"), $("#draw")];
const PAUSE_MS = 120, MOST_SEGMENTS = 30, KEY_STEP = 0.01;
// A handle stays so many pixels inside the picture.
const RIM = 8;
const STRAIGHT = [[0, 0], [1 / 3, 0], [2 / 3, 0], [1, 0]];
// From (0, 0) to (1, 0) with y up: a start, and then two controls and an end for each segment.
let points = STRAIGHT, tiles = [], selected = 3, shownFor, timer;

const plus = ([a, b], [c, d]) => [a + c, b + d];
const minus = ([a, b], [c, d]) => [a - c, b - d];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (z, [c, d]) => times(z, [c / (c * c + d * d), -d / (c * c + d * d)]);
const halfway = (a, b) => times(plus(a, b), [0.5, 0]);
const distance = (a, b) => Math.hypot(...minus(a, b));
const nodeNear = (index) => 3 * Math.round(index / 3);
const text = ([x, y]) => `${Number(x.toFixed(3))} ${Number((-y).toFixed(3))}`;
const pathData = ([start, ...rest]) => `M${text(start)}C${rest.map(text).join(" ")}`;

/** The curve always runs from an even corner to an odd one, so neighbours draw the same line. */
function outline(corners) {
  const edges = corners.flatMap((corner, index) => {
    const ends = [corner, corners[(index + 1) % corners.length]];
    const [from, to] = index % 2 ? ends.reverse() : ends;
    const laid = points.map((point) => plus(from, times(point, minus(to, from))));
    return (index % 2 ? laid.reverse() : laid).slice(1);
  });
  return `${pathData([corners[0], ...edges])}Z`;
}

/** The tile comes last, so that it lies on top. */
const patch = (lay) => tiles.map((corners, index) => svg("path", { class: index ? "neighbour" : "tile", d: outline(corners.map(lay)) })).reverse();

function draw() {
  if (!tiles.length || panel.hidden) return;
  const [from, to] = tiles[0];
  // All the controls at once would crowd the points.
  const isFar = (index) => index % 3 > 0 && Math.abs(index - selected) > 2;
  const arms = points.map((point, index) => (isFar(index) ? "" : `M${text(point)}L${text(points[nodeNear(index)])}`)).join("");
  $(".scene", near).replaceChildren(
    ...patch((corner) => over(minus(corner, from), minus(to, from))),
    svg("path", { class: "shaped", d: pathData(points) }),
    svg("path", { class: "arms", d: arms }),
  );
  far.replaceChildren(...patch(([x, y]) => [state.settings.mirror ? -x : x, y]));
  const pixel = 1 / (near.getScreenCTM().a || 1);
  for (const handle of $$(".handle", near)) {
    const index = Number(handle.dataset.index), [x, y] = points[index];
    set(handle, { cx: x, cy: -y, r: (index % 3 ? 6 : 9) * pixel });
    handle.classList.toggle("selected", index === selected);
    handle.classList.toggle("far", isFar(index));
  }
  $("#add-point").disabled = points.length > 3 * MOST_SEGMENTS;
  $("#remove-point").disabled = points.length < 5;
}

function commit() {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  const curve = `path:${pathData(points)}`;
  shownFor = JSON.stringify({ ...pick("tiling"), curve });
  edit({ curve, depth: "" });
}

function changed() {
  draw();
  clearTimeout(timer);
  timer = setTimeout(commit, PAUSE_MS);
}

/** From a place on the screen. */
function place(onScreen) {
  const { x, y } = new DOMPoint(onScreen.x, onScreen.y).matrixTransform(near.getScreenCTM().inverse());
  return [x, -y];
}

/** A point takes its controls along, and a control keeps a smooth point smooth. */
function moveTo(index, [x, y]) {
  const { left, top, right, bottom } = near.getBoundingClientRect();
  const [[least, high], [most, low]] = [place({ x: left + RIM, y: top + RIM }), place({ x: right - RIM, y: bottom - RIM })];
  const target = [clamp(x, least, most), clamp(y, low, high)], node = nodeNear(index);
  const by = minus(target, points[index]), other = 2 * node - index;
  if (index === node) {
    for (const each of [index - 1, index + 1]) points[each] = plus(points[each], by);
  } else if (points[other] && distance(target, points[node]) > 1e-3) {
    const [arm, opposite] = [points[index], points[other]].map((each) => minus(each, points[node]));
    const [along, across] = over(opposite, arm);
    const turn = over(minus(target, points[node]), arm), length = Math.hypot(...turn);
    if (Math.abs(across) < -0.05 * along) points[other] = plus(points[node], times(opposite, times(turn, [1 / length, 0])));
  }
  points[index] = target;
  changed();
}

function select(index) {
  selected = index;
  draw();
}

function handle(index) {
  const name = index % 3 ? `Control ${index - Math.floor(index / 3)}` : `Point ${index / 3}`;
  const made = svg("circle", {
    class: `handle ${index % 3 ? "control" : "point"}`, "data-index": index,
    tabindex: 0, role: "button", "aria-label": name, "aria-describedby": "editor-help",
  });
  // From the pointer to the handle's middle.
  let grabbed;
  made.addEventListener("focus", () => select(index));
  made.addEventListener("pointerdown", (event) => {
    made.setPointerCapture(event.pointerId);
    grabbed = minus(points[index], place(event));
    select(index);
  });
  made.addEventListener("pointermove", (event) => made.hasPointerCapture(event.pointerId) && moveTo(index, plus(place(event), grabbed)));
  made.addEventListener("lostpointercapture", commit);
  made.addEventListener("keydown", (event) => {
    if (["Delete", "Backspace"].includes(event.key)) removePoint();
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    const [right, down] = ARROWS[event.key], step = KEY_STEP * (event.shiftKey ? 5 : 1);
    moveTo(index, plus(points[index], [right * step, -down * step]));
  });
  return made;
}

function rebuild(focused) {
  const handles = points.slice(1, -1).map((_, index) => handle(index + 1));
  selected = focused ?? Math.min(selected, points.length - 2);
  near.replaceChildren(svg("g", { class: "scene" }), ...handles);
  draw();
  handles[focused - 1]?.focus();
}

/** Halves the longest segment, which leaves the curve as it is. Returns the new point's index. */
function split() {
  const starts = [...points.keys()].filter((index) => index % 3 === 0).slice(0, -1);
  const span = (index) => distance(points[index], points[index + 3]);
  const start = starts.reduce((best, each) => (span(each) > span(best) ? each : best));
  const [a, b, c, d] = points.slice(start, start + 4);
  const [ab, bc, cd] = [halfway(a, b), halfway(b, c), halfway(c, d)], [abc, bcd] = [halfway(ab, bc), halfway(bc, cd)];
  points.splice(start + 1, 2, ab, abc, halfway(abc, bcd), bcd, cd);
  return start + 3;
}

function removePoint() {
  if (points.length < 5) return;
  const node = clamp(nodeNear(selected), 3, points.length - 4);
  points.splice(node - 1, 3);
  rebuild(Math.min(node, points.length - 2));
  changed();
}

/** Takes up the edge that the settings have, unless it is the one that was shaped here. */
async function load() {
  const query = tileSettings(), asked = JSON.stringify(query);
  if (panel.hidden || asked === shownFor || timer !== undefined) return draw();
  shownFor = asked;
  const found = await server.ask("edge", query).catch(() => server.ask("edge", pick("tiling"))).catch(() => {});
  // If the server is gone, the picture's status says so.
  if (!found || shownFor !== asked) return;
  tiles = found.tiles;
  points = found.points.length > 3 * MOST_SEGMENTS + 1 ? [...STRAIGHT] : found.points;
  if (points.length < 5) split();
  const reach = 0.8 * Math.max(...tiles.flat().map((corner) => Math.hypot(...corner)));
  set(far, { viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}` });
  const heights = points.map(([, y]) => y), [high, low] = [Math.max(0.25, ...heights) + 0.12, Math.min(-0.15, ...heights) - 0.12];
  set(near, { viewBox: `-0.1 ${-high} 1.2 ${high - low}` });
  const hasFocus = panel.contains(document.activeElement) || document.activeElement === opener;
  rebuild(hasFocus ? nodeNear((points.length - 1) / 2) : undefined);
}

function reveal(open) {
  panel.hidden = !open;
  opener.setAttribute("aria-expanded", open);
  $("#stage").classList.toggle("editing", open);
  shownFor = undefined;
  if (open) load();
  else opener.focus();
}

opener.addEventListener("click", () => reveal(panel.hidden));
$("#close-editor").addEventListener("click", () => reveal(false));
panel.addEventListener("keydown", ({ key }) => key === "Escape" && reveal(false));
$("#add-point").addEventListener("click", () => rebuild(split()));
$("#remove-point").addEventListener("click", removePoint);
new ResizeObserver(draw).observe(panel);
on("settled", load);
