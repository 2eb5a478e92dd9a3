// The sheets and pages of a job, as thumbnails under the picture.

import { $, $$, html } from "./dom.js";
import { on, state, showView } from "./state.js";

const strip = $("#sheets");
let titles = [], drawnFor;

function mark() {
  const radio = $$("input", strip)[state.view];
  if (!radio || radio.checked) return;
  radio.checked = true;
  const { offsetLeft, offsetWidth } = radio.parentNode;
  strip.scrollLeft = offsetLeft - (strip.clientWidth - offsetWidth) / 2;
}

function sheet(title, number) {
  const radio = html("input", { type: "radio", name: "sheet", value: number, onchange: () => showView(number) });
  return html("label", { title }, radio, html("img", { alt: "" }), html("span", {}, title));
}

const step = (by) => () => showView((state.view + by + titles.length) % titles.length);

on("reported", ({ views }) => {
  if (!views) return;
  if (String(titles) !== String(views)) strip.replaceChildren(...views.map(sheet));
  titles = views;
  $("#views").hidden = views.length < 2;
  mark();
});
on("edited", mark);
on("settled", ({ settings }) => {
  if (drawnFor === JSON.stringify(settings)) return;
  drawnFor = JSON.stringify(settings);
  for (const image of $$("img", strip)) image.className = "old";
});
on("thumbnail", ({ thumbnail, of }) => {
  Object.assign($("img", strip.children[of]), { src: `data:image/svg+xml,${encodeURIComponent(thumbnail)}`, className: "" });
});
$("#previous").addEventListener("click", step(-1));
$("#next").addEventListener("click", step(1));
