// Requests to the server, whose addresses are all relative.

import { html } from "./dom.js";
import { recover } from "./kept_files.js";
import { textOf } from "./units.js";
import { idsIn } from "./upload_names.js";

const address = (path, settings) => `${path}?${new URLSearchParams(settings)}`;

/** Any error as a message. */
export const messageOf = (fault) => (fault.cause?.parts ? fault.cause : { parts: [fault.message] });
/** An Error that carries a message. */
export const errorFor = (message) => new Error(textOf(message.parts), { cause: message });

async function refusal(response) {
  const type = response.headers.get("Content-Type") ?? "";
  if (type.startsWith("application/json")) return response.json();
  if (type.startsWith("text/plain")) return { parts: [(await response.text()).trim()] };
  // A proxy has answered with a page of its own.
  return { parts: [response.status === 413 ? "This file is too large for this site." : `The server does not answer (${response.status}).`] };
}

export const upload = (file) => send(address("upload", { name: file.name }), file);

// The uploads of kept files that are under way, by id.
const restoring = new Map();

/** Gives the server's answer to the upload, or nothing if the file was not kept. */
function restoreOne(id) {
  const restore = () => recover(id).then((file) => file && upload(file));
  if (!restoring.has(id)) restoring.set(id, restore().finally(() => restoring.delete(id)));
  return restoring.get(id);
}

/** If a request was refused for a file that the browser has kept, hands that back. Says whether it did. */
async function restoredFor(url, { code }) {
  const ids = code === "file-not-held" ? idsIn(decodeURIComponent(url)) : [];
  return (await Promise.all(ids.map(restoreOne))).some(Boolean);
}

async function request(url, options, isRetry = false) {
  let response;
  try {
    response = await fetch(url, { headers: { Accept: "application/json" }, ...options });
  } catch (fault) {
    if (fault.name === "AbortError") throw fault;
    throw new Error("The server does not answer. Is tile-export still running?", { cause: fault });
  }
  if (response.ok) return response;
  const refused = await refusal(response);
  if (!isRetry && (await restoredFor(url, refused))) return request(url, options, true);
  throw errorFor(refused);
}

/** Yields each message about a preview as it comes. */
export async function* preview(settings, signal, isRetry = false) {
  const url = address("preview", settings), response = await request(url, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let begun = "";
  for (let read; !(read = await reader.read()).done; ) {
    const lines = read.value.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop();
    for (const line of lines) {
      const update = JSON.parse(line);
      if (!isRetry && (await restoredFor(url, update))) return yield* preview(settings, signal, true);
      signal.throwIfAborted();
      yield update;
    }
  }
}

export const ask = async (path, settings, signal) => (await request(address(path, settings), { signal })).json();
export const fetchFile = async (path, settings, name) => new File([await (await request(address(path, settings))).blob()], name);
export const send = async (url, file) => (await request(url, { method: "POST", body: file })).json();

/** Saves what a route gives for these settings, and returns the file's name. */
export async function download(path, settings, name) {
  const response = await request(address(path, settings));
  const href = URL.createObjectURL(await response.blob());
  name ??= decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return name;
}
