// A setting names an upload with its id. People see, and may type, only the name.

const uploads = new Map();
const UPLOADED = /[0-9a-f]{32}\/(.*?\.(?:svgz?|svg\.gz|dxf)(?=,|$)|.*)/gi;

export const withoutIds = (text) => text.replace(UPLOADED, (whole, name) => (uploads.set(name, whole), name));
export const hasUpload = (text = "") => withoutIds(text) !== text;
export const idsIn = (text) => [...new Set(text.match(/[0-9a-f]{32}(?=\/)/g))];

export function withIds(text) {
  return uploads.get(text.trim()) ?? text.split(",").map((part) => uploads.get(part.trim()) ?? part).join(",");
}
