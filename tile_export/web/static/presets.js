// "What are you making?" The answer brings its own settings out of the fold, in its own words.

import { $, $$ } from "./dom.js";
import { hasUpload } from "./upload_names.js";
import { useExample, state, on, switchPreset } from "./state.js";
import { inches, onUnits } from "./units.js";

const radios = $$("[name=make]");
const presets = Object.fromEntries(radios.map((radio) => [radio.value, JSON.parse(radio.dataset.own)]));
const title = (field) => $(":scope > label, :scope > legend", field);
const fields = $$("[data-field]").map((field) => {
  const home = document.createComment("");
  field.before(home);
  const help = $(".notes .help", field);
  return { field, home, key: field.dataset.field, words: [title(field).textContent, help.textContent, help.dataset.inches] };
});
let arranged;

/** Whether this preset has no use for a setting. */
export const lacks = (key) => presets[state.preset]?.without.includes(key);
export const labelOf = (key) => title(fields.find((each) => each.key === key).field).textContent;

function relabel() {
  for (const { field, key, words } of fields) {
    const [label, hint, inInches] = presets[arranged]?.words[key] ?? words;
    title(field).textContent = label;
    $(".notes .help", field).textContent = inches() ? inInches : hint;
  }
}

function bringOut() {
  arranged = state.preset;
  for (const { field, home } of fields) if (field.parentNode === $("#own")) home.after(field);
  $("#own").append(...presets[arranged].fields.map((key) => $(`[data-field="${key}"]`)));
  for (const each of $$("[data-for]")) each.hidden = each.dataset.for !== arranged;
  $("#examples").hidden = !$("#examples button:not([hidden])");
  relabel();
}

function arrange() {
  document.body.classList.toggle("asking", state.asking);
  for (const radio of radios) radio.checked = !state.asking && radio.value === state.preset;
  $("#chosen").hidden = state.asking || !state.preset;
  if (!state.preset) return;
  if (arranged !== state.preset) bringOut();
  // A file that was dropped is in sight, whatever is being made.
  const dropped = fields.filter(({ field, key }) => field.closest("#more:not([open])") && hasUpload(state.settings[key]));
  $("#own").append(...dropped.map(({ field }) => field));
  for (const group of $$("#more .group")) group.hidden = !$(".field", group);
}

for (const name of ["edited", "settled", "refused"]) on(name, arrange);
onUnits(relabel);
for (const radio of radios) radio.addEventListener("change", () => switchPreset(radio.value));
for (const example of $$("[data-template]")) example.addEventListener("click", () => useExample(example.dataset.template));
