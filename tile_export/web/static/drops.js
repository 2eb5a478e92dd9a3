// Files that are dropped or chosen. The server tells what each is, and the other readings are
// offered afterwards.

import { $, $$, button, set } from "./dom.js";
import { expectNew } from "./outline_file.js";
import { prefer } from "./dragging.js";
import { message } from "./message.js";
import { withIds, withoutIds } from "./upload_names.js";
import * as server from "./server.js";
import { edit, state, on, open, settled, pick, switchPreset } from "./state.js";
import { lacks } from "./presets.js";

const [cover, notice] = [$("#drop"), $("#notice")];
const AS = { clip: "the outline", curve: "the edge", motif: "the motif", picture: "the photo", icc: "the press profile" };
// What each reading changes, and has to put back if another was meant.
const CHANGES = {
  clip: ["clip", "fit", "clip-area", "clip-layer", "clip-units", "clip-gap"],
  curve: ["curve", "depth"],
  picture: ["picture", "picture-crop"],
};

function say(content, tone, ...offers) {
  const close = set(button("×", () => (notice.hidden = true), "close"), { "aria-label": "Close" });
  notice.replaceChildren(...message(content.parts ? content : { parts: [content] }, ...offers), close);
  Object.assign(notice, { hidden: false, className: tone });
}

const blank = (key) => Object.fromEntries((CHANGES[key] ?? [key]).map((each) => [each, ""]));

function use(key, { value, readings }, undoing = {}) {
  if (lacks(key)) switchPreset("puzzle");
  const before = { ...blank(key), ...pick(...Object.keys(blank(key))) };
  if (key === "clip") expectNew();
  if (key === "picture") prefer("photo");
  edit({ ...undoing, ...(key === "curve" && { depth: "" }), [key]: value }, { alone: true });
  const others = readings.filter((each) => each !== key);
  const offers = others.map((other) => button(`Use as ${AS[other]} instead`, () => use(other, { value, readings }, before)));
  if (key === "picture") {
    const printed = ["puzzle", "panel"].includes(state.preset);
    offers.push(button(printed ? "Make a mosaic instead" : "Make a photo puzzle instead", () => switchPreset(printed ? "poster" : "puzzle")));
  }
  say(`${withoutIds(value)} is now ${AS[key]}.`, "quiet", ...offers);
}

/** A job file or a link may name a file that the page lacks. Its other settings are then meant. */
function supply(value) {
  const name = withoutIds(value);
  const lacking = state.refusal?.code === "file-not-held" && state.settings[state.refusal.field]?.includes(name);
  const named = (text) => withIds(text.replace(/[0-9a-f]{32}\//, ""));
  const mend = ([key, text]) => [key, text.includes(name) ? named(text) : text];
  if (lacking) open({ make: state.preset, ...Object.fromEntries(Object.entries(state.settings).map(mend)) }, true);
  return lacking;
}

async function openJob(file) {
  const job = await server.send("job", file);
  open(Object.fromEntries(Object.entries(job.settings).map(([key, text]) => [key, withIds(text)])), true);
  say(`Opened ${file.name}${job.left_out.length ? `, without its ${job.left_out.join(" and ")}` : ""}.`, "quiet");
}

async function identify(file) {
  say(`Reading ${file.name}…`, "quiet");
  const { value } = await server.send(server.address("upload", { name: file.name }), file);
  const found = await server.ask("readings", { file: value, ...pick("tiling", "curve", "specter", "depth") });
  return { file, ...found };
}

/** `key` is the setting that they were chosen for, if any. */
async function receive(files, key) {
  try {
    const found = [];
    for (const file of files) found.push(await identify(file));
    const job = found.find((each) => each.readings.includes("job"));
    // The files that come with a job are those that it names.
    found.forEach((each) => withoutIds(each.value));
    if (job) return await openJob(job.file);
    for (const each of found) {
      await settled().catch(() => {});
      // Any drawing is tried as what it was chosen for, and a refusal then says what it lacks.
      const fits = each.readings.includes(key) || (["clip", "curve", "motif"].includes(key) && !["picture", "icc"].includes(each.readings[0]));
      if (!supply(each.value)) use(fits ? key : each.readings[0], each);
    }
  } catch (fault) {
    say(server.messageOf(fault), "bad");
  }
}

// Files are taken in the order in which they came, however long each takes to read.
let queue = Promise.resolve();
const take = (files, key) => (queue = queue.then(() => receive(files, key)));

for (const chooser of $$("[data-upload]")) {
  chooser.previousElementSibling.addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", async () => {
    await take([...chooser.files], chooser.dataset.upload);
    chooser.value = "";
  });
}

const withFiles = (handle) => (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  handle(event);
};
addEventListener("dragover", withFiles(() => (cover.hidden = false)));
addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || (cover.hidden = true));
addEventListener("drop", withFiles(({ dataTransfer }) => {
  cover.hidden = true;
  take([...dataTransfer.files]);
}));
on("edited", () => (notice.hidden = true));
