// Files that are dropped or chosen. The server tells what each is, and the other readings are
// offered afterwards.

import { $, $$, button } from "./dom.js";
import { expectNew } from "./outline_file.js";
import { prefer } from "./dragging.js";
import { keep } from "./kept_files.js";
import { message } from "./message.js";
import { idsIn, withIds, withoutIds } from "./upload_names.js";
import * as server from "./server.js";
import { edit, on, state, open, settled, switchPreset, tileSettings } from "./state.js";
import { lacks } from "./presets.js";

const [cover, notice] = [$("#drop"), $("#notice")];
const AS = { clip: "the outline", curve: "the edge", motif: "the motif", picture: "the photo", icc: "the press profile" };
// What each reading changes, and has to put back if another was meant.
const CHANGES = {
  clip: ["clip", "fit", "clip-area", "clip-layer", "clip-units", "clip-gap"],
  curve: ["curve", "depth"],
  picture: ["picture", "picture-crop"],
};

function say(content, ...offers) {
  const close = button("×", () => (notice.hidden = true), { className: "close", ariaLabel: "Close" });
  notice.replaceChildren(...message(content, ...offers), close);
  Object.assign(notice, { hidden: false, className: "" });
}

/** Whether a setting other than this one has another file of the same name. */
function hasNamesake(key, value) {
  const name = value.slice(value.indexOf("/")).toLowerCase();
  return Object.entries(state.settings).some(([other, text]) => other !== key && !text.includes(value) && text.toLowerCase().endsWith(name));
}

/** A button for the other thing that can be made of a photo. */
function otherUseOf(picture) {
  const isPrinted = ["puzzle", "panel"].includes(state.preset);
  return button(isPrinted ? "Make a mosaic instead" : "Make a photo puzzle instead", () => {
    switchPreset(isPrinted ? "poster" : "puzzle");
    edit({ picture }, { alone: true });
  });
}

function use(key, { value: uploaded, readings }, undoing = {}) {
  // The command and a saved job know files by their names alone.
  const value = hasNamesake(key, uploaded) ? uploaded.replace(/(\.\w+)?$/, "-2$1") : uploaded;
  const switched = lacks(key) ? " What you were making cannot use it, so this is a puzzle." : "";
  if (switched) switchPreset("puzzle");
  const before = Object.fromEntries((CHANGES[key] ?? [key]).map((each) => [each, state.settings[each] ?? ""]));
  if (key === "clip") expectNew();
  if (key === "picture") prefer("photo");
  edit({ ...undoing, ...(key === "curve" && { depth: "" }), [key]: value }, { alone: true });
  const others = readings.filter((each) => each !== key);
  const offers = others.map((other) => button(`Use as ${AS[other]} instead`, () => use(other, { value, readings }, before)));
  if (key === "picture") offers.push(otherUseOf(value));
  say(`${withoutIds(value)} is now ${AS[key]}.${switched}`, ...offers);
}

/** A job file or a link may name a file that the page lacks. Its other settings are then meant. */
function supply(value) {
  const name = withoutIds(value);
  const lacking = state.refusal?.code === "file-not-held" && Object.values(state.settings).some((text) => text.includes(name));
  const mend = ([key, text]) => [key, text.includes(name) ? withIds(text.replace(/[0-9a-f]{32}\//, "")) : text];
  if (lacking) open({ make: state.preset, ...Object.fromEntries(Object.entries(state.settings).map(mend)) }, true);
  return lacking;
}

async function openJob(file) {
  const job = await server.send("job", file);
  open(Object.fromEntries(Object.entries(job.settings).map(([key, text]) => [key, withIds(text)])), true);
  say(`Opened ${file.name}${job.left_out.length ? `, without its ${job.left_out.join(" and ")}` : ""}.`);
}

/** Uploads a file. Returns a list with what it is or, for a job's ZIP, what each of its files is. */
async function identify(file, isUnpacked = false) {
  say(`Reading ${file.name}…`);
  const { value } = await server.upload(file);
  const found = await server.ask("readings", { file: value, ...tileSettings() });
  if (!found.members) {
    if (!found.readings.includes("job")) await keep(idsIn(value)[0], file);
    return [{ file, ...found }];
  }
  const all = [];
  for (const member of isUnpacked ? [] : found.members) {
    const unpacked = await server.fetchFile("unpack", { file: value, member }, member.split("/").at(-1));
    all.push(...(await identify(unpacked, true)));
  }
  return all;
}

/** A poster is mostly of a picture, where anything else is mostly in its shape. */
const likeliest = (readings) => (state.preset === "poster" && readings.includes("picture") ? "picture" : readings[0]);

/** `key` is the setting that they were chosen for, if any. A refusal then says what one lacks. */
async function receive(files, key) {
  try {
    const found = [];
    for (const file of files) found.push(...(await identify(file)));
    const job = found.find((each) => each.readings.includes("job"));
    // A job names the files that come with it, so `withIds` has to have seen them.
    for (const each of found) withoutIds(each.value);
    if (job) return await openJob(job.file);
    for (const each of found) {
      await settled().catch(() => {});
      if (!supply(each.value)) use(key || likeliest(each.readings), each);
    }
  } catch (fault) {
    say(server.messageOf(fault));
    notice.className = "bad";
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
