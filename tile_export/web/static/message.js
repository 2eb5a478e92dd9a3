// A message from the server, whose parts are text, settings and lengths. Settings lead to their
// controls, lengths are in the chosen unit, and remedies are buttons.

import { button, html } from "./dom.js";
import { goTo } from "./form.js";
import { edit } from "./state.js";
import { textOf } from "./units.js";

const shown = (part) => (part.setting ? button(part.label, () => goTo(part.setting), { className: "link" }) : textOf([part]));

/** The elements of a message, or of a plain text. `more` are further buttons. */
export function message(content, ...more) {
  const { parts = [content], remedies = [] } = content;
  const buttons = remedies.map((each) => button(textOf(each.parts), () => edit(each.settings, { alone: true }))).concat(more);
  const sentence = html("p", {}, ...parts.map(shown));
  return buttons.length ? [sentence, html("div", { className: "remedies" }, ...buttons)] : [sentence];
}
