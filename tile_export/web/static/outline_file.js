// A drawing or a picture that is the sheet: how wide it is, and which of its areas and layers are meant.

import { $, $$, button, html, set, svg } from "./dom.js";
import { hasUpload, withoutIds } from "./upload_names.js";
import * as server from "./server.js";
import { edit, isTypedIn, on, state, settled, pick } from "./state.js";
import { inches, length, withUnit } from "./units.js";

const [panel, width, figure] = [$("#drawing"), $("#width"), $("#areas")];
const LISTED = 12;
let survey, surveying, asked, running, sheetWidth, isNew = false;

$("[data-field=clip]").append(panel);

/** The next survey is of a file that has just been given, and may have a question about it. */
export const expectNew = () => (isNew = true);

function chosen(text = state.settings["clip-area"]) {
  if (!text) return survey.default;
  return /outer/i.test(text) ? survey.areas.map((_, index) => index + 1) : text.match(/\d+/g)?.map(Number) ?? [];
}

function sides(numbers, of = survey) {
  const boxes = numbers.map((number) => of.areas[number - 1]?.box).filter(Boolean);
  const span = (axis) => Math.max(...boxes.map((box) => box[axis + 2])) - Math.min(...boxes.map((box) => box[axis]));
  return boxes.length ? [span(0), span(1)] : of.size;
}

/** A width, in a box so high that only its width counts. */
function fitting(text, [across, up]) {
  const [, amount, unit] = /^([\d.]+) *([a-z"']+)$/i.exec(text) ?? [], times = Math.floor(up / across + 0.02) + 1 || 1;
  return `${text}x${amount ? `${Number((amount * times).toPrecision(9))}${unit}` : times > 1 ? "100m" : text}`;
}

/** A width is that of the chosen part. The drawing keeps its scale when another part is chosen. */
const scaledTo = (size) => (state.settings.fit && size[0] ? { fit: fitting(`${Number(size[0].toPrecision(6))}mm`, size) } : {});

/** Sizes are right only once the survey has caught up with the last width. */
async function caughtUp() {
  if (state.settings.fit) await settled().then(() => surveying, () => {});
}

async function choose(area) {
  await caughtUp();
  edit({ "clip-area": area, ...scaledTo(sides(chosen(area))) }, { alone: true });
}

/** Each layer numbers its areas anew. */
async function chooseLayer(layer) {
  await caughtUp();
  const drawn = (more) => server.ask("areas", { ...pick("clip"), ...more }).catch(() => undefined);
  const [old, next] = state.settings.fit ? await Promise.all([drawn(pick("clip-layer")), drawn({ "clip-layer": layer })]) : [];
  const size = old && next ? sides(next.default, next).map((side) => (side * survey.size[0]) / old.size[0]) : [];
  edit({ "clip-layer": layer, "clip-area": "", ...scaledTo(size) }, { alone: true });
}

/** A click on the drawing first takes the place of our guess, and after that adds or takes away. */
function toggle(number, afresh) {
  const before = afresh ? [] : chosen();
  const after = before.includes(number) ? before.filter((each) => each !== number) : [...before, number];
  choose(after.sort((a, b) => a - b).join(","));
}

function areaChip(_, index) {
  const box = html("input", { type: "checkbox", onchange: () => toggle(index + 1, false) });
  return html("label", {}, box, html("span"));
}

function layerChip(name) {
  const radio = html("input", { type: "radio", name: "layer", value: name, onchange: () => chooseLayer(name) });
  return html("label", {}, radio, name || "All");
}

function build(before) {
  const [across, up] = survey.size, edge = Math.max(across, up) / 50;
  set(figure, { viewBox: `${-edge} ${-up - edge} ${across + 2 * edge} ${up + 2 * edge}` });
  figure.replaceChildren(...survey.areas.map(({ path }, index) => {
    const area = svg("path", { d: path, transform: "scale(1 -1)", "data-area": index + 1 });
    area.addEventListener("click", () => toggle(index + 1, !/^[\d, ]+$/.test(state.settings["clip-area"] ?? "")));
    return area;
  }));
  // The controls stay where they can, so that they keep the focus.
  if (before?.count !== survey.count) {
    $("#area-list").replaceChildren(...survey.areas.slice(0, LISTED).map(areaChip), button("All, with no holes", () => choose("outer")));
  }
  if (String(before?.layers) !== String(survey.layers)) $("#layers div").replaceChildren(...["", ...survey.layers].map(layerChip));
}

function show() {
  panel.hidden = !survey || !hasUpload(state.settings.clip);
  if (panel.hidden) return;
  const numbers = chosen(), name = withoutIds(state.settings.clip), doubtful = survey.ask && !state.settings.fit;
  $("#picker").hidden = survey.count < 2;
  $("#layers").hidden = survey.layers.length < 2;
  $("#picker").classList.toggle("question", survey.in_doubt && !state.settings["clip-area"]);
  $("#width-row").classList.toggle("question", doubtful);
  $("#width-note").textContent = doubtful ? `${name} has no likely size of its own.` : "Its height follows.";
  const actual = length(sheetWidth ?? sides(numbers)[0]);
  if (!isTypedIn(width) && !state.refusal) width.value = state.settings.fit ? actual : "";
  width.placeholder = doubtful ? `Such as ${length(inches() ? 254 : 250)}` : actual;
  $$("path", figure).forEach((area, index) => area.classList.toggle("chosen", numbers.includes(index + 1)));
  $$("#area-list label").forEach((label, index) => {
    $("input", label).checked = numbers.includes(index + 1);
    $("span", label).textContent = length(...sides([index + 1]));
  });
  for (const radio of $$("#layers input")) radio.checked = radio.value === (state.settings["clip-layer"] ?? "");
}

function putQuestion() {
  isNew = false;
  const question = $(".question:not([hidden])", panel);
  if (question) panel.closest("details")?.setAttribute("open", "");
  question?.scrollIntoView({ block: "nearest" });
  if (question?.contains(width)) width.focus();
}

async function refresh() {
  const query = pick("clip", "clip-layer", "clip-area", "clip-units", "clip-gap", "fit");
  if (asked?.clip !== query.clip) [survey, sheetWidth, width.value] = [undefined, undefined, ""];
  const same = JSON.stringify(asked) === JSON.stringify(query);
  asked = query;
  show();
  if ((same && !isNew) || !hasUpload(query.clip)) return;
  running?.abort();
  running = new AbortController();
  try {
    const before = survey;
    survey = await server.ask("areas", query, running.signal);
    build(before);
    show();
    if (isNew) putQuestion();
  } catch {
    // The preview is refused for the same cause, and says so. Once that is mended, ask again.
    if (asked === query) asked = { clip: query.clip };
  }
}

width.addEventListener("input", () => {
  const text = withUnit(width.value.trim());
  edit({ fit: text && fitting(text, sides(chosen())) }, { typing: true });
});
width.addEventListener("blur", show);
on("settled", () => (surveying = Promise.all([surveying, refresh()]).then(() => {})));
on("reported", (update) => (sheetWidth = update.trimmed_mm?.[0]));
on(["edited", "reported", "units"], show);
