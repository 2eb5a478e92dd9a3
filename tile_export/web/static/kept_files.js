// Dropped files, kept in the browser so that a bookmark still opens when the server has lost them.
// Past the bounds, those go first that were used longest ago. A browser may refuse to keep any.

import { $ } from "./dom.js";

const MOST_BYTES = 200e6, MOST_FILES = 50;

const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

let database;

function opened() {
  const request = indexedDB.open("tile-export");
  request.onupgradeneeded = () => request.result.createObjectStore("files", { keyPath: "id" });
  return result(request);
}

/** Runs a function on the store of { id, file, used }, and gives its result, or none if that fails. */
async function withStore(action) {
  try {
    const transaction = (await (database ??= opened())).transaction("files", "readwrite");
    const ended = new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
    const answer = await action(transaction.objectStore("files"));
    await ended;
    return answer;
  } catch {
    return undefined;
  }
}

async function showCount() {
  const kept = (await withStore((store) => result(store.getAll()))) ?? [];
  const megabytes = Math.max(kept.reduce((sum, { file }) => sum + file.size, 0) / 1e6, 0.1).toFixed(1);
  $("#stored").hidden = !kept.length;
  $("#stored span").textContent = `This browser keeps ${kept.length} of your files (${megabytes} MB), for your bookmarks.`;
}

export async function keep(id, file) {
  await withStore(async (store) => {
    store.put({ id, file, used: Date.now() });
    let bytes = 0;
    const newestFirst = (await result(store.getAll())).sort((a, b) => b.used - a.used);
    newestFirst.forEach((each, index) => {
      bytes += each.file.size;
      if (bytes > MOST_BYTES || index >= MOST_FILES) store.delete(each.id);
    });
  });
  await showCount();
}

/** The file with this id, if it is kept. That counts as a use. */
export const recover = (id) => withStore(async (store) => {
  const found = await result(store.get(id));
  if (found) store.put({ ...found, used: Date.now() });
  return found?.file;
});

$("#forget").addEventListener("click", async () => {
  await withStore((store) => store.clear());
  await showCount();
  $("#kept").textContent = $("#stored").hidden ? "This browser has forgotten your files." : "The browser did not allow it.";
  $("#save").focus();
});
showCount();
