// What the download will hold, in figures.

import { $, html, svg } from "./dom.js";
import { message } from "./message.js";
import { recall, remember } from "./storage.js";
import { latest, on, state } from "./state.js";
import { areas, distance, figure, inches, length } from "./units.js";

const speed = $("#speed");
const count = (number) => number.toLocaleString("en");
const speedUnit = () => (inches() ? 25.4 : 1);
let mmPerSecond = Number(recall("speed")) || 15;

function duration(mm) {
  const seconds = Math.round(mm / mmPerSecond);
  if (!Number.isFinite(seconds) || seconds < 0) return "?";
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours) return `${hours} h ${minutes} min`;
  if (!minutes) return `${seconds} s`;
  return minutes < 3 ? `${minutes} min ${seconds % 60} s` : `${Math.round(seconds / 60)} min`;
}

/** What a maker asks first, as names and values. */
function* leading({ report, trimmed_mm }) {
  yield report.pieces === null ? ["Tiles", count(report.tiles)] : ["Pieces", count(report.pieces)];
  const isLoose = "pieces" in state.settings;
  if (isLoose) yield ["Tile width", length(report.tile_width_mm)];
  else yield ["Size", length(...trimmed_mm)];
  // Before the pieces are nested, their sheets are not known.
  const hasSheets = report.sheets > 1 || ((isLoose || report.stock_mm) && report.pieces !== null);
  if (hasSheets) yield [report.extent_mm ? "Plates" : "Sheets", count(report.sheets)];
  if (report.pages) yield ["Pages", `${count(report.pages - 1)} and a plan`];
  if (report.extent_mm) yield ["On the bed", length(...report.extent_mm)];
  if (isCut()) yield ["Time", duration(report.cut_length_mm + (report.motif_length_mm ?? 0))];
}

function* others({ report, trimmed_mm }) {
  if (report.whole_pieces && report.whole_pieces < report.pieces) yield ["Whole pieces", count(report.whole_pieces)];
  for (const [name, each] of Object.entries(report.shapes ?? {})) yield [name[0].toUpperCase() + name.slice(1), count(each)];
  if (report.spares) yield ["Spares", count(report.spares)];
  if (!("pieces" in state.settings)) yield ["Tile width", length(report.tile_width_mm)];
  yield ["Edge length", length(report.edge_mm)];
  if (report.page_mm[0] - trimmed_mm[0] > 1e-3) yield ["Before trimming", length(...report.page_mm)];
  if (report.picture_dpi && !state.settings.color) yield ["Photo", `${count(Math.round(report.picture_dpi))} dpi`];
  if (report.grain_sheets) yield ["More for the grain", count(report.grain_sheets)];
  if (report.cut_length_mm !== null) {
    yield ["Cut length", distance(report.cut_length_mm)];
    yield ["Paths", count(report.paths)];
    yield ["Travel", distance(report.travel_mm)];
  }
  if (report.motif_length_mm) yield ["Marked length", distance(report.motif_length_mm)];
}

const isCut = () => Boolean(latest.reported.report?.cut_length_mm) && !latest.reported.is_on_paper;
export const leadingFigures = () => (latest.reported.report ? [...leading(latest.reported)] : []);

function swatch(colour) {
  const picture = svg("svg", { viewBox: "0 0 1 1", class: "swatch", "aria-hidden": "true" });
  picture.append(svg("rect", { width: 1, height: 1, fill: colour }));
  return picture;
}

function showMaterials({ report, materials }) {
  const uses = Object.entries(report?.colors ?? {});
  const area = areas(Math.max(0, ...uses.map(([, use]) => use.area_mm2)));
  const columns = [
    ["Whole", (use) => count(use.whole)],
    ["Cut", (use) => count(use.trimmed)],
    ["Area", (use) => area(use.area_mm2)],
    ...(report?.stock_mm ? [["Sheets", (use) => count(use.sheets ?? 0)]] : []),
  ];
  const headings = ["Material", ...columns.map(([title]) => title)];
  $("#materials thead").replaceChildren(html("tr", {}, ...headings.map((title) => html("th", { scope: "col" }, title))));
  $("#materials tbody").replaceChildren(...uses.map(([name, use]) => {
    const colour = materials.find((each) => each.label === name)?.hex ?? name;
    return html("tr", {}, html("th", { scope: "row" }, swatch(colour), name), ...columns.map(([, cell]) => html("td", {}, cell(use))));
  }));
  $("#materials").hidden = !uses.length;
  // Materials that have to be bought are in sight, and the colours of a print are folded away.
  if (report?.stock_mm) $("#leading").after($("#materials"));
  else $("#others").after($("#materials"));
}

const rows = (figures) => figures.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));

function show() {
  const { report, warnings = [] } = latest.reported;
  $("#leading").replaceChildren(...rows(leadingFigures()));
  $("#others").replaceChildren(...rows(report ? [...others(latest.reported)] : []));
  $("#warnings").replaceChildren(...warnings.map((each) => html("li", {}, ...message(each))));
  $("#timing").hidden = !isCut();
  showMaterials(latest.reported);
}

function showSpeed() {
  speed.value = figure(mmPerSecond / speedUnit(), 3).replaceAll(",", "");
  $("#speed-unit").textContent = inches() ? "in/s" : "mm/s";
}

speed.addEventListener("input", () => {
  mmPerSecond = Number(speed.value.replace(",", ".")) * speedUnit();
  remember("speed", mmPerSecond);
  show();
});
on(["reported", "units"], show);
on("units", showSpeed);
showSpeed();
