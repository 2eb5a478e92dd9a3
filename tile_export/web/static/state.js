// Holds the settings, and keeps the address and the server in step with them. All that shows them
// listens for these:
//
//   edited     the settings have changed, and nothing else is up to date
//   settled    the server has said what the change does to the other settings
//   drawn      there is a picture
//   reported   there are figures, and in the end the sheets and the files
//   thumbnail  there is a small picture of one sheet
//   stage      what the server is busy with
//   refused    there will be no picture
//   done       nothing more is needed

import * as address from "./address.js";
import * as server from "./server.js";

const BETWEEN_REQUESTS_MS = 80, ONE_EDIT_MS = 1000;
const FIRST_PRESET = "puzzle";

export const state = {
  settings: {},
  /** Settings that others have put out of use. */
  inactive: {},
  /** What is being made, and whether the page is still asking that. */
  preset: undefined,
  asking: false,
  view: 0,
  /** Why there is no picture of these settings, once that is known. */
  refusal: undefined,
  /** The last state that gave one. */
  good: undefined,
};

const listeners = {};
// Whether the address has to name the thing, as it need not for a link that never did.
let named = false;
// What the server has yet to settle: the keys that were edited, and a change of thing or example.
let changed = [], move = {};
let running, settling, lastEdit = {}, lacksThumbnails = true, lastSent = 0;
// The last edge that was found for a number of pieces.
let found;

export const on = (name, listener) => (listeners[name] ??= []).push(listener);
const emit = (name, news) => listeners[name]?.forEach((listener) => listener(news));
const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const inAddress = () => ({ ...(named && { make: state.preset }), ...state.settings });

/** Those of these settings that are given. */
export const pick = (...keys) => Object.fromEntries(Object.entries(state.settings).filter(([key]) => keys.includes(key)));

/** Resolves when the settings are as the server will take them. Throws if it will not. */
export async function settled() {
  for (let awaited; awaited !== settling; ) await (awaited = settling);
  if (state.refusal) throw server.errorFor(state.refusal);
}

function settle(news) {
  const isStep = Boolean(move.step);
  const texts = (keys) => Object.fromEntries(keys.map((key) => [key, news.texts[key]]));
  [state.settings, state.inactive, changed, move] = [texts(Object.keys(news.settings)), texts(news.inactive), [], {}];
  state.preset ??= news.preset;
  named ||= state.preset !== news.preset && !state.asking;
  if (!state.asking) address.keep(inAddress(), isStep);
  emit("settled", news);
}

function refuse(news, typing) {
  state.refusal = { remedies: [], ...news, typing };
  state.preset ??= "panel";
  if (move.step) address.keep(inAddress(), true);
  delete move.step;
  emit("refused", state.refusal);
}

const sheet = () => JSON.stringify(Object.entries(pick("clip", "fit", "clip-area", "clip-layer", "tiling")).sort());

function nearEdge() {
  const edge = found?.sheet === sheet() && found.edge * Math.sqrt(found.tiles / state.settings.tiles);
  return edge > 0 && edge < Infinity && { near: edge };
}

function query() {
  return {
    ...(state.preset && { make: state.preset }),
    ...state.settings,
    ...(move.was && { was: move.was }),
    ...(move.example && { example: move.example }),
    ...nearEdge(),
    view: state.view,
    ...(changed.length && { changed }),
    ...(Object.keys(state.inactive).length && { resting: JSON.stringify(state.inactive) }),
    ...(lacksThumbnails && { thumbnails: "" }),
  };
}

async function refresh(typing = false) {
  running?.abort();
  const { signal } = (running = new AbortController());
  let heard, finished;
  settling = new Promise((resolve) => (heard = resolve));
  const finish = () => (finished ??= address.kept().then(() => signal.aborted || emit("done")));
  state.refusal = undefined;
  emit("edited", { typing });
  try {
    // Edits that come together, or as fast as a slider's, share a request.
    await wait(Math.max(lastSent + BETWEEN_REQUESTS_MS - performance.now(), 0));
    signal.throwIfAborted();
    lastSent = performance.now();
    for await (const news of server.preview(query(), signal)) {
      if (news.settings) settle(news);
      if (news.refused && !finished) refuse(news, typing);
      heard();
      if (news.svg || news.unshown) {
        state.view = news.view ?? 0;
        emit("drawn", news);
      }
      if ("report" in news) emit("reported", news);
      if (news.thumbnail) emit("thumbnail", news);
      if (news.stage && !finished) emit("stage", news);
      if (news.views) {
        state.good = { ...inAddress(), make: state.preset };
        found = { sheet: sheet(), edge: news.report?.edge_mm, tiles: state.settings.tiles ?? news.report?.pieces };
        finish();
      }
    }
    if (!state.refusal && !finished) throw new Error("The server's answer broke off.");
    lacksThumbnails = Boolean(state.refusal);
  } catch (fault) {
    if (!signal.aborted && !finished) refuse({ ...server.messageOf(fault), remedies: [{ parts: ["Try again"], settings: {} }] });
  }
  heard();
  finish();
}

/** An empty value clears a setting. Typing a word or dragging something is one step for Back. */
export function edit(changes, { typing = false, alone = false } = {}) {
  for (const [key, value] of Object.entries(changes)) {
    if (value) state.settings[key] = value;
    else delete state.settings[key];
    delete state.inactive[key];
    changed = [...changed.filter((each) => each !== key), key];
  }
  if (!state.good && !move.was && !Object.keys(state.settings).length) return open(inAddress(), true);
  const keys = String(Object.keys(changes));
  const continues = !alone && keys === lastEdit.keys && Date.now() < lastEdit.at + ONE_EDIT_MS;
  lastEdit = { keys, at: Date.now() };
  if (state.asking) [state.asking, named, move.step] = [false, true, true];
  if (!move.step) address.keep(inAddress(), !continues);
  lacksThumbnails = true;
  refresh(typing);
}

function moveOn(how) {
  [move, changed, lastEdit, lacksThumbnails] = [{ ...how, step: true }, [], {}, true];
  [state.asking, state.view, named] = [false, 0, true];
  refresh();
}

export function switchPreset(thing) {
  const was = move.was ?? state.preset ?? thing;
  state.preset = thing;
  moveOn({ was });
}

export const useExample = (example) => moveOn({ example });

export function showView(view) {
  state.view = view;
  refresh();
}

/** Settings as an address has them. With none, the thing starts afresh; with no thing, it asks. */
export function open({ make, ...settings }, step = false) {
  const known = [...document.querySelectorAll("[name=make]")].some((radio) => radio.value === make);
  const empty = !Object.keys(settings).length;
  const thing = known ? make : empty ? FIRST_PRESET : undefined;
  Object.assign(state, { settings, inactive: {}, preset: thing, asking: empty && !known, view: 0 });
  [named, changed, lastEdit, lacksThumbnails] = [known, [], {}, true];
  move = empty ? { was: thing } : {};
  if (step) address.keep(inAddress(), true);
  refresh();
}

export function openAddress() {
  const given = Object.fromEntries(new URLSearchParams(location.search));
  open(location.search.length > 1 ? given : JSON.parse(document.body.dataset.start));
}
