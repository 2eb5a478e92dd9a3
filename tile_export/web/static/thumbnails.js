// Fetches the buttons' pictures: only those that show, and one at a time. A browser has few
// connections to one server, and an edit must always find one free.

import { $, $$ } from "./dom.js";
import { on } from "./state.js";

let loading = false;

function next() {
  const image = $$("img[data-src]:not([src])").find((each) => each.offsetParent && !each.closest("details:not([open])"));
  if (loading || !image) return;
  loading = true;
  image.onload = image.onerror = () => {
    loading = false;
    next();
  };
  image.src = image.dataset.src;
}

on(["edited", "settled", "refused"], next);
$("#more").addEventListener("toggle", next);
