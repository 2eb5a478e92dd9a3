// How to make this job: its steps beside the download, and on one printed sheet with its picture.

import { $, $$, html } from "./dom.js";
import { message } from "./message.js";
import { leadingFigures } from "./report.js";
import { completed, latest, on, showView, state } from "./state.js";
import { textOf } from "./units.js";
import { wholePicture } from "./viewer.js";

const handout = $("#handout");
const steps = () => latest.reported.steps ?? [];

function show() {
  $("#making").hidden = !steps().length;
  $("#steps").replaceChildren(...steps().map((each) => html("li", {}, ...message(each))));
}

function fillHandout() {
  const title = $("[name=make]:checked ~ b")?.textContent ?? "Your design";
  const figures = leadingFigures().map(([name, value]) => `${name}: ${value}`).join(" · ");
  const materials = $("#report > #materials:not([hidden])")?.cloneNode(true);
  materials?.removeAttribute("id");
  handout.replaceChildren(
    html("h1", {}, title),
    html("p", {}, figures),
    html("figure", {}, wholePicture() ?? ""),
    html("ol", {}, ...steps().map((each) => html("li", {}, textOf(each.parts)))),
    materials ?? "",
    html("code", {}, ...$$("#command span").map((word) => `${word.textContent} `)),
  );
}

async function printSteps() {
  if (state.view) showView(0);
  await completed();
  fillHandout();
  // Firefox does not wait for the photo.
  await Promise.allSettled($$("image", handout).map(async (image) => image.decode()));
  await new Promise(requestAnimationFrame);
  print();
}

const clearHandout = () => handout.replaceChildren();

// If the job is refused, the picture says why.
$("#print").addEventListener("click", () => printSteps().catch(() => {}));
addEventListener("beforeprint", () => handout.children.length || fillHandout());
addEventListener("afterprint", clearHandout);
on("edited", clearHandout);
on(["reported", "units"], show);
