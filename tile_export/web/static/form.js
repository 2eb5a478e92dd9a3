// The controls. They show the settings and report edits.

import { $, $$ } from "./dom.js";
import { withIds, withoutIds } from "./upload_names.js";
import { asSheet } from "./size.js";
import { edit, latest, on, state } from "./state.js";
import { length, textOf, withUnit } from "./units.js";

const fields = new Map($$("[data-field]").map((field) => [field.dataset.field, field]));
const ON = /^(true|yes|on|1|)$/i;
// The key of the field that is marked as refused, and the reason.
let refusal;
// The box that is being typed in keeps its text as it is.
let typedIn;

const controls = (field) => $$(":is([name], [data-other]):not(#drawing *)", field);
const sets = (button) => Object.fromEntries(new URLSearchParams(button.dataset.set));

/** The report's figures, to stand in for settings that are not given. */
function measured({ report, trimmed_mm }) {
  if (!report) return {};
  const clip = state.settings.picture ? length(...trimmed_mm) : "";
  return { edge: length(report.edge_mm), "tile-width": length(report.tile_width_mm), tiles: report.pieces ?? "", clip };
}

function fill(field, given, standIn) {
  const isLength = "lengths" in field.dataset;
  const text = withoutIds(String(given ?? standIn ?? field.dataset.default ?? ""));
  const [value, all] = [isLength ? withUnit(text, "mm") : text, controls(field)];
  const offers = (control) => (control.type === "radio" ? [control] : [...(control.options ?? [])]);
  const choice = all.flatMap(offers).find((each) => each.value.toLowerCase() === value.toLowerCase());
  const hasOther = all.some((control) => control.type === "text");
  for (const control of all) {
    if (control.type === "radio") {
      control.checked = control === choice;
    } else if (control.type === "checkbox") {
      control.checked = given === undefined ? standIn === "True" : ON.test(given);
    } else if (control.type === "color") {
      if (/^#[0-9a-f]{6}$/i.test(value)) control.value = value;
    } else if (control.type === "text") {
      if (control !== typedIn) control.value = given === undefined || choice ? "" : value;
      control.dataset.blank ??= control.placeholder;
      if (control.name) control.placeholder = standIn ?? (field.dataset.defaultMm ? length(Number(field.dataset.defaultMm)) : control.dataset.blank);
    } else if (control.type === "range") {
      control.value = value || 0.2;
      $("output", field).value = value || "as drawn";
    } else {
      if (!choice && !hasOther) control.add(new Option(value.toUpperCase(), value));
      control.value = choice?.value ?? value;
    }
  }
}

/** A setting that does not apply is disabled, and its reason takes the place of its hint. */
function annotate(field, key) {
  const { inapplicable } = latest.settled;
  const refused = key === refusal?.key, inactive = key in inapplicable && !refused;
  field.classList.toggle("inactive", inactive);
  field.classList.toggle("refused", refused);
  const note = $(".note", field);
  note.title = note.textContent = textOf(refused ? refusal.parts : inapplicable[key] ?? []);
  for (const each of $$(":is(input, select, button):not(#drawing *, #turn)", field)) each.disabled = inactive;
  $("[name]", field).setAttribute("aria-invalid", refused);
}

function show() {
  const [settings, standIns] = [{ ...state.inactive, ...state.settings }, { ...latest.settled.implied, ...measured(latest.reported) }];
  for (const [key, field] of fields) {
    // An inactive setting is shown only where it is greyed out, or it would seem to be in use.
    fill(field, (key in latest.settled.inapplicable ? settings : state.settings)[key], standIns[key]);
    annotate(field, key);
  }
  const folded = $$("#more [data-field]").filter((field) => field.dataset.field in state.settings);
  for (const field of fields.values()) field.classList.toggle("used", folded.includes(field));
  $("#more-count").textContent = folded.length ? `${folded.length} in use` : "";
  for (const button of $$(".variants button")) {
    const holds = button.parentNode.dataset.keys.split(" ").every((key) => key in state.settings === Boolean(sets(button)[key]));
    button.setAttribute("aria-pressed", holds);
  }
}

/** Marks the field that a refusal is about, if there is one. */
export function markRefused(key, parts) {
  refusal = fields.has(key) ? { key, parts } : undefined;
  for (const [each, field] of fields) annotate(field, each);
}

export function goTo(key) {
  const field = fields.get(key);
  field.closest("details")?.setAttribute("open", "");
  field.scrollIntoView({ block: "nearest" });
  ($(":checked[name]", field) ?? controls(field)[0]).focus();
}

document.addEventListener("input", ({ target }) => {
  const key = target.name || target.dataset.other;
  if (!fields.has(key)) return;
  const typing = target.type === "text";
  let value = target.type === "checkbox" && !target.checked ? "" : withIds(target.value).trim();
  // A switch that the machine turns on has to be turned off in so many words.
  if (target.type === "checkbox" && !value && latest.settled.implied[key] === "True") value = "false";
  if (key === "clip") value = asSheet(value);
  else if ("lengths" in fields.get(key).dataset) value = withUnit(value);
  typedIn = typing ? target : undefined;
  edit({ [key]: value }, { typing });
});
document.addEventListener("focusout", ({ target }) => {
  if (target !== typedIn) return;
  typedIn = undefined;
  show();
});
for (const form of document.forms) form.addEventListener("submit", (event) => event.preventDefault());
for (const button of $$("[data-set]")) {
  button.addEventListener("click", () => edit(sets(button), { alone: true, variant: button.matches(".variants *") }));
}
$("#another").addEventListener("click", () => {
  const seed = (Number(state.settings.seed) || 0) + 1 + Math.floor(Math.random() * 9000);
  edit({ seed: String(seed % 10_000 || 1) }, { alone: true });
});

on("edited", () => {
  if (!state.typing) typedIn = undefined;
  refusal = undefined;
});
on(["edited", "settled", "reported", "refused", "units"], show);
