// The controls. They show the settings and report edits, but the settings live in main.js.

const fields = new Map([...document.querySelectorAll("[data-field]")].map((f) => [f.dataset.field, f]));
const uploads = new Map();
const UPLOADED = /[0-9a-f]{32}\/(.*?\.(?:svgz?|svg\.gz|dxf))(?=,|$)/gi;
const ON = /^(true|yes|on|1|)$/i;

/** A setting names an upload with its id. People see, and may type, only the name. */
function withoutIds(text) {
  return text.replace(UPLOADED, (whole, name) => (uploads.set(name, whole), name));
}

export function withIds(text) {
  if (uploads.has(text.trim())) return uploads.get(text.trim());
  return text.split(",").map((part) => uploads.get(part.trim()) ?? part).join(",");
}

export function onEdit(listener) {
  document.addEventListener("input", ({ target }) => {
    const key = target.name || target.dataset.other;
    if (!fields.has(key)) return;
    const value = target.type === "checkbox" && !target.checked ? "" : withIds(target.value);
    listener(key, value.trim(), target.type === "text");
  });
  document.querySelector("#settings").addEventListener("submit", (event) => event.preventDefault());
}

function fill(field, given, implied, typing) {
  const value = withoutIds(String(given ?? implied ?? field.dataset.default ?? ""));
  const radios = [...field.querySelectorAll("[type=radio]")];
  for (const radio of radios) radio.checked = radio.value === value.toLowerCase();
  for (const control of field.querySelectorAll("input:not([type=radio], [type=file]), select")) {
    if (control.type === "checkbox") {
      control.checked = given !== undefined && ON.test(given);
    } else if (control.type === "text") {
      const chosen = given === undefined || radios.some((radio) => radio.checked);
      if (control !== typing) control.value = chosen ? "" : value;
      if (implied !== undefined && !radios.length) control.placeholder = implied;
    } else if (control.type === "range") {
      control.value = value || 0.2;
      field.querySelector("output").value = value || "as drawn";
    } else {
      if (![...control.options].some((each) => each.value === value)) control.add(new Option(value));
      control.value = value;
    }
  }
}

/** `implied` holds what stands in for the settings that are not given. */
export function show(settings, implied, keepTyping = true) {
  const typing = keepTyping ? document.activeElement : null;
  for (const [key, field] of fields) fill(field, settings[key], implied[key], typing);
  for (const group of document.querySelectorAll("#settings details")) {
    const used = [...group.querySelectorAll("[data-field]")].some((f) => f.dataset.field in settings);
    group.classList.toggle("used", used);
  }
}

/** Disables the settings that do not apply, each with its reason. */
export function rest(reasons) {
  for (const [key, field] of fields) {
    field.classList.toggle("idle", key in reasons);
    field.querySelector(".note").textContent = reasons[key] ?? "";
    for (const each of field.querySelectorAll("input, select, button")) each.disabled = key in reasons;
  }
}

export function forgive() {
  for (const field of document.querySelectorAll(".refused")) {
    field.classList.remove("refused");
    field.querySelector(".note").textContent = "";
    field.querySelector("[name]").removeAttribute("aria-invalid");
  }
}

/** Shows a refusal beside its field. Returns false if there is no such field. */
export function refuse(key, message) {
  const field = fields.get(key);
  if (!field) return false;
  field.classList.replace("idle", "refused") || field.classList.add("refused");
  for (const each of field.querySelectorAll("input, select, button")) each.disabled = false;
  field.querySelector("[name]").setAttribute("aria-invalid", "true");
  field.querySelector(".note").textContent = message;
  field.closest("details")?.setAttribute("open", "");
  return true;
}

export function reveal(key) {
  fields.get(key)?.scrollIntoView({ block: "nearest" });
}
