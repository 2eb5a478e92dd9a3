// Holds the settings, and keeps the address and the server in step with them. Whatever shows them
// listens for these events:
//
//   edited     the settings have changed, and nothing else is up to date
//   settled    the server has said what the change does to the other settings
//   drawn      there is a picture
//   reported   there are figures, and in the end the sheets and the files
//   thumbnail  there is a small picture of one sheet
//   stage      what the server is busy with
//   refused    there will be no picture
//   done       nothing more is needed
//   units      lengths are wanted in another unit

import * as address from "./address.js";
import * as server from "./server.js";
import { recall, remember } from "./storage.js";
import * as undoStack from "./undo_stack.js";
import { inches, onUnits } from "./units.js";

const BETWEEN_REQUESTS_MS = 80;
const FIRST_PRESET = "puzzle";

/** Everything that Undo puts back. */
const undoable = {
  settings: {},
  /** Settings that others have put out of use. */
  inactive: {},
  /** What is being made, and whether the page is still asking that. */
  preset: undefined,
  asking: false,
  /** Whether the address names the preset, as it need not for a link that never did. */
  named: false,
  /** Whether the preset is still as it started. */
  untouched: false,
  /** For each preset that has been used: its settings, and the keys edited elsewhere since. */
  saved: JSON.parse(recall("presets", "sessionStorage") ?? "{}"),
  /** What the server has yet to settle: the edited keys, and more for the query. See edit_query.py. */
  changed: [],
  pending: {},
};

export const state = {
  ...undoable,
  view: 0,
  /** Whether the picture is of the file's own lines, rather than of the object. */
  asLines: false,
  /** Whether the last edit was typed, and so may be unfinished. */
  typing: false,
  /** Why there is no picture of these settings, once that is known. */
  refusal: undefined,
};

/** What came with the last event of each name. */
export const latest = { settled: { implied: {}, inapplicable: {}, sheet: {} }, drawn: {}, reported: {} };

const listeners = [], waiting = [];
// The newest request's AbortController, and how far it has come: "sent", "answered" or "done".
let running, phase = "done";
let lacksThumbnails = true, lastSent = 0, hasDrawn = false;
// Whether the address is to become a step for Back once the server has answered.
let stepsBack = false;
// The last edge that was found for a number of pieces.
let found;

/** Listens for one event, or for each in a list. */
export const on = (names, listener) => listeners.push({ names: [names].flat(), listener });

function emit(name, update) {
  latest[name] = update;
  for (const { names, listener } of listeners) if (names.includes(name)) listener(update);
  for (const resolve of waiting.splice(0)) resolve();
}

const nextEvent = () => new Promise((resolve) => waiting.push(resolve));
const subset = (object, keys) => Object.fromEntries(keys.filter((key) => key in object).map((key) => [key, object[key]]));
const snapshot = () => structuredClone(subset(state, Object.keys(undoable)));
const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const isEmpty = (object) => !Object.keys(object).length;
const inAddress = () => (state.asking ? {} : { ...(state.named && { make: state.preset }), ...state.settings });

/** Those of these settings that are given. */
export const pick = (...keys) => subset(state.settings, keys);
/** The settings that give a tile its outline. */
export const tileSettings = () => pick("tiling", "curve", "specter", "depth");
/** A box that is being typed in has to keep its text as it is. */
export const isTypedIn = (box) => state.typing && box === document.activeElement;

/** Resolves when the settings are as the server will take them. Throws if it will not. */
export async function settled() {
  while (phase === "sent") await nextEvent();
  if (state.refusal) throw server.errorFor(state.refusal);
}

/** The same, once the picture and the figures have come too. */
export async function completed() {
  while (phase !== "done") await nextEvent();
  await settled();
}

function savePreset() {
  const { preset, settings, inactive, untouched } = state;
  state.saved[preset] = structuredClone({ settings, inactive, untouched, newer: [] });
  remember("presets", JSON.stringify(state.saved), "sessionStorage");
}

function settle(update) {
  state.settings = subset(update.texts, Object.keys(update.settings));
  Object.assign(state, { inactive: subset(update.texts, update.inactive), changed: [], pending: {} });
  state.preset ??= update.preset;
  state.named ||= state.preset !== update.preset && !state.asking;
  if (!state.asking) savePreset();
  if (!state.asking || stepsBack) address.keep(inAddress(), stepsBack);
  stepsBack = false;
  phase = "answered";
  emit("settled", update);
}

function refuse(update) {
  state.refusal = { remedies: [], ...update };
  state.preset ??= "panel";
  if (stepsBack) address.keep(inAddress(), true);
  stepsBack = false;
  phase = "answered";
  emit("refused", state.refusal);
}

const sheet = () => JSON.stringify(pick("clip", "fit", "clip-area", "clip-layer", "tiling"));

function nearEdge() {
  const edge = found?.sheet === sheet() && found.edge * Math.sqrt(found.tiles / state.settings.tiles);
  return edge > 0 && edge < Infinity && { near: edge };
}

function query() {
  return {
    ...(state.preset && { make: state.preset }),
    ...state.settings,
    ...state.pending,
    ...nearEdge(),
    view: state.view,
    ...(state.changed.length && { changed: state.changed }),
    ...(!isEmpty(state.inactive) && { resting: JSON.stringify(state.inactive) }),
    ...(inches() && { inches: "" }),
    ...(state.asLines && { lines: "" }),
    ...(lacksThumbnails && { thumbnails: "" }),
  };
}

async function finish(signal) {
  await address.kept();
  if (signal.aborted) return;
  phase = "done";
  emit("done");
}

async function refresh(typing = false) {
  running?.abort();
  running = new AbortController();
  phase = "sent";
  const { signal } = running;
  // Whether all has come but the thumbnails, for which nothing waits.
  let finished = false;
  Object.assign(state, { refusal: undefined, typing });
  emit("edited");
  try {
    // Edits that come together, or as fast as a slider's, share a request.
    await wait(Math.max(lastSent + BETWEEN_REQUESTS_MS - performance.now(), 0));
    signal.throwIfAborted();
    lastSent = performance.now();
    for await (const update of server.preview(query(), signal)) {
      if (update.settings) settle(update);
      if (update.refused && !finished) refuse({ ...update, typing });
      if (update.svg || update.unshown) {
        state.view = update.view ?? 0;
        emit("drawn", update);
      }
      if ("report" in update) emit("reported", update);
      if (update.thumbnail) emit("thumbnail", update);
      if (update.stage && !finished) emit("stage", update);
      if (update.views) {
        hasDrawn = finished = true;
        found = { sheet: sheet(), edge: update.report?.edge_mm, tiles: state.settings.tiles ?? update.report?.pieces };
        finish(signal);
      }
    }
    if (!state.refusal && !finished) throw new Error("The server's answer broke off.");
    lacksThumbnails = Boolean(state.refusal);
  } catch (fault) {
    if (!signal.aborted && !finished) refuse({ ...server.messageOf(fault), remedies: [{ parts: ["Try again"], settings: {} }] });
  }
  if (!finished) finish(signal);
}

/**
 * An empty value clears a setting. Typing a word or dragging something is one step, for Undo and
 * for Back, unless `alone`. With `variant`, any of the changes may become inactive.
 */
export function edit(changes, { typing = false, alone = false, variant = false } = {}) {
  const keys = Object.keys(changes);
  const continues = undoStack.isSameGesture(alone ? undefined : String(keys), typing && Boolean(state.refusal));
  if (!continues && keys.some((key) => changes[key] !== (state.settings[key] ?? ""))) undoStack.record(snapshot());
  for (const [key, value] of Object.entries(changes)) {
    if (value) state.settings[key] = value;
    else delete state.settings[key];
    delete state.inactive[key];
    state.changed = [...state.changed.filter((each) => each !== key), key];
  }
  for (const each of Object.values(state.saved)) each.newer = [...new Set([...each.newer, ...keys])];
  if (variant) state.pending.variant = "";
  if (!hasDrawn && !state.pending.was && isEmpty(state.settings)) return open(inAddress(), true);
  stepsBack ||= state.asking;
  if (state.asking) Object.assign(state, { asking: false, named: true });
  if (!stepsBack) address.keep(inAddress(), !continues);
  state.untouched = false;
  lacksThumbnails = true;
  refresh(typing);
}

/** Goes to another state in one step. */
function jump(to) {
  Object.assign(state, to, { view: 0 });
  undoStack.isSameGesture(undefined);
  lacksThumbnails = true;
  refresh();
}

function startOver(pending, more) {
  undoStack.record(snapshot());
  stepsBack = true;
  jump({ pending, changed: [], asking: false, named: true, ...more });
}

/** A preset comes back as it was left. The server adds what is carried over. */
export function switchPreset(preset) {
  const was = state.pending.was ?? state.preset ?? preset, saved = state.saved[preset];
  const own = saved && { saved: JSON.stringify(saved.settings), "saved-resting": JSON.stringify(saved.inactive), newer: saved.newer };
  startOver({ was, ...own }, { preset, untouched: saved?.untouched ?? true });
}

export const useExample = (example) => startOver({ example }, { untouched: false });

/** Undoes or redoes one step. */
export function travel(direction) {
  if (!undoStack.can(direction)) return;
  stepsBack = true;
  jump(undoStack.step(direction, snapshot()));
}

export function showView(view) {
  state.view = view;
  refresh();
}

export function showLines(asLines) {
  state.asLines = asLines;
  lacksThumbnails = true;
  refresh();
}

/** Takes settings as an address has them. With none, the preset starts afresh; with no preset, it asks. */
export function open({ make, ...settings }, step = false) {
  const known = [...document.querySelectorAll("[name=make]")].some((radio) => radio.value === make);
  const empty = isEmpty(settings), preset = known ? make : empty ? FIRST_PRESET : undefined;
  if (running) undoStack.record(snapshot());
  if (step) address.keep({ ...(known && { make }), ...settings }, true);
  stepsBack = false;
  jump({ settings, inactive: {}, preset, asking: empty && !known, named: known, untouched: empty, changed: [], pending: empty ? { was: preset } : {} });
}

export function openAddress() {
  const given = Object.fromEntries(new URLSearchParams(location.search));
  open(location.search.length > 1 ? given : JSON.parse(document.body.dataset.start));
}

onUnits(() => {
  // A preset that has not been touched starts again, with round sizes in the new unit.
  if (state.untouched) jump({ pending: { was: state.pending.was ?? state.preset } });
  emit("units");
});
