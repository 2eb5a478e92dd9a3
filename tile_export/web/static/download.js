// The download, the command and the job file. Each waits for the settings to be settled.

import { $, html } from "./dom.js";
import * as server from "./server.js";
import { on, state, settled, tileSettings } from "./state.js";

const [download, files, command] = [$("#download"), $("#files"), $("#command")];
let format;

/** Runs what a button does, and says beside it how it went. */
async function attempt(note, action, meanwhile = "") {
  const say = (text, className = "") => Object.assign(note, { textContent: text, className });
  try {
    await settled();
    say(meanwhile);
    say(await action());
  } catch (fault) {
    say(`Not done. ${fault.message}`, "bad").scrollIntoView({ block: "nearest" });
  }
}

async function copy() {
  // Browsers keep their clipboard interface from pages on a plain network address.
  getSelection().selectAllChildren(command);
  const copied = await navigator.clipboard?.writeText(command.textContent).then(() => true, () => false);
  if (copied || document.execCommand("copy")) return "Copied the command.";
  throw new Error("The browser does not allow it. The command is selected, for you to copy.");
}

/** The button names a format only for one file of it. */
function list(names) {
  const ending = names?.[0].split(".").at(-1).toUpperCase();
  download.textContent = !names ? "Download" : names.length > 1 ? `Download ${names.length} files as ZIP` : `Download ${ending}`;
  // What their names share is spelt out once.
  let stem = names?.[0].replace(/\.\w+$/, "") ?? "";
  while (stem && !names.every((name) => name.startsWith(stem))) stem = stem.replace(/-?[^-]*$/, "");
  files.replaceChildren(...(names ?? []).map((name, index) => html("li", { title: name }, index ? `…${name.slice(stem.length)}` : name)));
  files.hidden = !names;
}

const save = (path) => async () => `Saved ${await server.download(path, { make: state.preset, ...state.settings })}.`;

async function saveBlank() {
  await server.download("export", { n: 0, ...tileSettings() }, "blank-tile.svg");
  return "Saved blank-tile.svg. Draw on it, keep its outline, and drop it here.";
}

const blankNote = html("p", { id: "blank-note", role: "status" });
$("[data-field=motif]").append(blankNote);
$("#blank").addEventListener("click", () => attempt(blankNote, saveBlank));
download.addEventListener("click", () => attempt($("#taken"), save("export"), "Making it…"));
$("#save").addEventListener("click", () => attempt($("#kept"), save("job")));
$("#copy").addEventListener("click", () => attempt($("#kept"), copy));
$("#to-take").addEventListener("click", () => {
  $("#take").scrollIntoView();
  download.focus({ preventScroll: true });
});

on("edited", () => ($("#taken").textContent = $("#kept").textContent = ""));
on("settled", (update) => {
  // A line may break between words, but not after an option's hyphens.
  command.replaceChildren(...update.command.split(/( )/).map((text) => (text === " " ? text : html("span", {}, text))));
  if (format !== update.implied.format) list();
  format = update.implied.format;
});
on("reported", (update) => list(update.files));
on("refused", () => list());
