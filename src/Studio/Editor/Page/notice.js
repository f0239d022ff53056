import { byId } from "./dom.js";

/** Says what has just happened, until the next thing does. */
export function notify(text, isTrouble = false) {
  byId("notice").textContent = text ?? "";
  byId("notice").classList.toggle("trouble", isTrouble);
}
