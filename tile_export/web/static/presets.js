// The chooser of presets. The chosen one takes its fields out of "More settings", and relabels them.

import { $, $$ } from "./dom.js";
import { hasUpload } from "./upload_names.js";
import { on, open, state, useExample, switchPreset } from "./state.js";
import { inches } from "./units.js";

const radios = $$("[name=make]");
const presets = Object.fromEntries(radios.map((radio) => [radio.value, JSON.parse(radio.dataset.own)]));
const fieldOf = (key) => $(`[data-field="${key}"]`);
const title = (field) => $(":scope > label, :scope > legend", field);
const fields = $$("[data-field]").map((field) => {
  const home = document.createComment("");
  field.before(home);
  const key = field.dataset.field, help = $(`#help-${key}`);
  return { field, home, key, help, words: [title(field).textContent, help.textContent, help.dataset.inches] };
});
let arranged, places;

/** Whether this preset has no use for a setting. */
export const lacks = (key) => presets[state.preset]?.without.includes(key);
export const labelOf = (key) => title(fieldOf(key)).textContent;

function relabel() {
  for (const { field, key, help, words } of fields) {
    const [label, hint, inInches] = presets[arranged]?.words[key] ?? words;
    title(field).textContent = label;
    help.textContent = inches() ? inInches : hint;
  }
}

function bringOut() {
  arranged = document.body.dataset.preset = state.preset;
  const { fields: own, whenUsed } = presets[arranged];
  for (const { field, home } of fields) if (field.parentNode === $("#own")) home.after(field);
  // Each has its place, where it stays from its first use until the preset changes.
  places = new Map(own.map((key) => [key, document.createComment(key)]));
  $("#own").replaceChildren(...places.values());
  for (const key of own) if (!whenUsed.includes(key)) places.get(key).after(fieldOf(key));
  for (const each of $$("[data-for]")) each.hidden = each.dataset.for !== arranged;
  $("#examples").hidden = !$("#examples button:not([hidden])");
  relabel();
}

/** A file that was dropped is in sight, whatever is being made. */
function bringOutUsed() {
  for (const { field, key } of fields.filter((each) => each.field.closest("#more:not([open])"))) {
    if (places.has(key) && key in state.settings) places.get(key).after(field);
    else if (hasUpload(state.settings[key])) $("#own").append(field);
  }
}

function arrange() {
  document.body.classList.toggle("asking", state.asking);
  for (const radio of radios) radio.checked = !state.asking && radio.value === state.preset;
  $("#chosen").hidden = state.asking || !state.preset;
  if (!state.preset) return;
  if (arranged !== state.preset) bringOut();
  // Until the server has answered, the settings are still those of the last preset.
  if (!state.pending.was) bringOutUsed();
  for (const group of $$("#more .group")) group.hidden = !$(".field", group);
}

on(["edited", "settled", "refused"], arrange);
on("units", relabel);
$("#restart").addEventListener("click", () => open({ make: state.preset }, true));
for (const radio of radios) radio.addEventListener("change", () => switchPreset(radio.value));
for (const example of $$("[data-template]")) example.addEventListener("click", () => useExample(example.dataset.template));
