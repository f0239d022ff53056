// One history for all changes that are made in the page, whether they were typed or dragged.

import { byId } from "./dom.js";
import { merge } from "./merge.js";
import { notify } from "./notice.js";
import { emit, state } from "./state.js";

const TYPING_PAUSE_MS = 800;
const MAX_CHARACTERS = 64e6;

const past = [];
const future = [];
let lastTypedMs = -Infinity;

/** @param cause "opened", "typed", "edited" or "loaded". Typing without a pause is one step. */
export function changeText(text, cause) {
  const continuesTyping = cause === "typed" && performance.now() - lastTypedMs < TYPING_PAUSE_MS;
  lastTypedMs = cause === "typed" ? performance.now() : -Infinity;
  if (cause !== "opened" && text === state.text) {
    return;
  }

  if (cause !== "opened" && !continuesTyping) {
    past.push(state.text);
    past.splice(0, past.length - Math.max(Math.floor(MAX_CHARACTERS / text.length), 2));
  }

  future.length = 0;
  show(text, cause);
}

/**
 * Takes in a change from `before` to `after` that was made elsewhere. Every step of the history gets it too, so that no undo
 * takes it back unnoticed; the history ends at a step that it cannot be merged with.
 */
export function rebase(text, before, after) {
  for (const steps of [past, future]) {
    const merged = steps.map(step => merge(before, step, after));
    steps.splice(0, steps.length, ...merged.slice(merged.lastIndexOf(null) + 1));
  }

  lastTypedMs = -Infinity;
  show(text, "loaded");
}

export const undo = () => step(past, future);

export const redo = () => step(future, past);

function step(from, to) {
  if (from.length > 0) {
    lastTypedMs = -Infinity;
    notify("");
    to.push(state.text);
    show(from.pop(), "undone");
  }
}

function show(text, cause) {
  state.text = text;
  byId("undo").disabled = past.length === 0;
  byId("redo").disabled = future.length === 0;
  emit("text", cause);
}

byId("undo").addEventListener("click", undo);
byId("redo").addEventListener("click", redo);
