// Lengths as text, in the unit that the user has chosen.

import { $ } from "./dom.js";
import { recall, remember } from "./storage.js";

const chooser = $("#units");
const MM = { mm: 1, cm: 10, in: 25.4 };

// Browsers differ in which controls they restore, so the page restores its own.
chooser.value = recall("unit") in MM ? recall("unit") : "mm";
chooser.addEventListener("change", () => remember("unit", chooser.value));

export const unit = () => chooser.value;
export const inches = () => unit() === "in";
export const onUnits = (listener) => chooser.addEventListener("change", listener);
export const figure = (value, digits = 4) => value.toLocaleString("en", { maximumSignificantDigits: digits });
export const toMm = (value) => value * MM[unit()];
export const fromMm = (mm) => mm / MM[unit()];

/** Every length on the page is rounded here, and with no commas, so that it can be typed back. */
function plain(mm) {
  const value = fromMm(mm), digits = value >= 1e4 ? 6 : 4;
  return figure(value, Math.abs(value) < 10 ? 3 : digits).replaceAll(",", "");
}

export const length = (...sides) => `${sides.map(plain).join(" × ")} ${unit()}`;

/** Lengths as a setting's text: in the chosen unit if they are round numbers there, or else in mm. */
export function exact(...sides) {
  const inUnit = sides.map((mm) => Number(fromMm(mm).toFixed(3)));
  const isExact = inUnit.every((value, index) => Math.abs(toMm(value) - sides[index]) < 1e-6);
  return isExact ? inUnit.join("x") + unit() : `${sides.map((mm) => Number(mm.toFixed(6))).join("x")}mm`;
}

/** The nearest length of two digits in the chosen unit, in mm. */
export const roundLength = (mm) => toMm(Number(fromMm(mm).toPrecision(2)));

/** A bare number, a size of them or a shape's width, with its unit spelt out. */
export function withUnit(text, name = unit()) {
  const isBare = /^([a-z ]+:)?([^\p{L}"'′″“”’]|x|by|\de)*\p{N}\.?$/iu.test(text.trim());
  return isBare ? text.trim() + name : text;
}

function partText(part) {
  if (!part.mm) return part.label ?? part;
  return part.is_position ? `(${part.mm.map(plain).join(", ")}) ${unit()}` : length(...part.mm);
}

/** The parts of a message, as plain text. */
export const textOf = (parts) => parts.map(partText).join("");

export function distance(mm) {
  if (mm < 1000) return length(mm);
  return inches() ? `${figure(mm / MM.in / 12, 3)} ft` : `${figure(mm / 1000, 3)} m`;
}

/** A function that writes areas up to this one alike, so that a column of them can be compared. */
export function areas(largest) {
  const [small, large] = inches() ? [[MM.in, "in²"], [12 * MM.in, "ft²"]] : [[10, "cm²"], [1000, "m²"]];
  const [side, name] = largest < 1e5 ? small : large;
  const digits = largest / side ** 2 < 20 ? 2 : 0;
  return (squareMm) => `${(squareMm / side ** 2).toFixed(digits)} ${name}`;
}

/** The longest round length that is no longer than this one. */
export function niceLength(mm) {
  const power = 10 ** Math.floor(Math.log10(fromMm(mm)));
  return toMm(power * [5, 2, 1].find((step) => toMm(step * power) <= mm * 1.000001));
}
