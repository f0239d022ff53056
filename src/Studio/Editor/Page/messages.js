// Lists the text's mistakes and warnings, each with a way to its line.

import { byId, make } from "./dom.js";
import { goToLine } from "./editor.js";
import { hasMistakes, on, state } from "./state.js";

const MAX_LISTED = 200;

function row({ line, text, isWarning }) {
  const link = line ? [make("button", { onclick: () => goToLine(line) }, `Line ${line}`)] : [];
  return make("li", { className: isWarning ? "warning" : "" }, ...link, isWarning ? `Warning: ${text}` : text);
}

on("messages", () => {
  const more = state.messages.length - MAX_LISTED;
  const rest = more > 0 ? [{ text: `there are ${more} more; \`renderfarm validate\` lists them all.`, isWarning: true }] : [];
  byId("messages").replaceChildren(...[...state.messages.slice(0, MAX_LISTED), ...rest].map(row));
  byId("text").ariaInvalid = String(hasMistakes());
  document.body.classList.toggle("stale", hasMistakes());
});
