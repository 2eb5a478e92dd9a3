// The palette as a row for each colour, with a picker and a name.

import { $, $$, button, html } from "./dom.js";
import { edit, isTypedIn, on, state } from "./state.js";

const list = $("#colours");
const SPARE = ["#e8a33f", "#4a9a9b", "#d9573f", "#24506b", "#86ab66", "#b5678a"];
// Each has a name, a colour as it was given, which may be in inks, and its hex.
let colours = [];

function commit(how) {
  // These signs part the colours from each other and from their names.
  const written = colours.map(({ name, colour }) => [name.replace(/[,;=]/g, " ").trim(), colour].filter(Boolean).join("="));
  edit({ palette: written.join(",") }, how);
}

function row(_, index) {
  const picker = html("input", { type: "color", ariaLabel: `Colour ${index + 1}` });
  const name = html("input", { type: "text", placeholder: "Name", autocomplete: "off", ariaLabel: `Name of colour ${index + 1}` });
  picker.addEventListener("input", () => {
    colours[index].colour = colours[index].hex = picker.value;
    commit();
  });
  name.addEventListener("input", () => {
    colours[index].name = name.value;
    commit({ typing: true });
  });
  const remove = button("×", () => {
    show(colours.filter((each, place) => place !== index));
    $("#add-colour").focus();
    commit({ alone: true });
  }, { ariaLabel: `Remove colour ${index + 1}` });
  return html("div", { className: "row" }, picker, name, remove);
}

function show(given) {
  colours = given.map((each) => ({ ...each }));
  if (list.children.length !== colours.length) list.replaceChildren(...colours.map(row));
  colours.forEach(({ name, hex }, index) => {
    const [picker, box, remove] = $$("input, button", list.children[index]);
    if (picker.value !== hex) picker.value = hex;
    if (!isTypedIn(box)) box.value = name;
    remove.hidden = colours.length < 2;
  });
}

$("#add-colour").addEventListener("click", () => {
  const hex = SPARE.find((spare) => colours.every((each) => each.hex !== spare)) ?? `#${(0x808080 + colours.length).toString(16)}`;
  show([...colours, { name: "", colour: hex, hex }]);
  $("input", list.lastChild).focus();
  commit({ alone: true });
});
on("settled", (update) => {
  if (!state.settings.colors) show(update.palette);
  $("#own-colours").hidden = state.settings.color !== "picture" || !state.settings.palette;
});
// Colours that were chosen from a photo are known only once it has been read.
on("reported", (update) => state.settings.colors && update.materials?.length && show(update.materials));
