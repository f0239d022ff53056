// Has the server read each new text, and shows the result.

import { post } from "./api.js";
import { notify } from "./notice.js";
import { posesFor, usePoses } from "./poses.js";
import { emit, on, sceneSeconds, state } from "./state.js";

const TYPING_PAUSE_MS = 150;

let checkedText = null;
let checking = null;
let typingTimer;

/** Resolves once the present text has been read. */
export function check() {
  clearTimeout(typingTimer);
  checking ??= checkUntilCurrent().finally(() => checking = null);
  return checking;
}

/** Fetches what a result needs before it can be drawn, and returns the function that shows it all at once. */
export async function prepare(text, { view, messages }) {
  const poses = view && await posesFor(view);
  return () => {
    checkedText = text;
    state.messages = messages;
    if (view) {
      const isNew = view.id !== state.view?.id;
      Object.assign(state, { view, viewText: text });
      state.seconds = Math.min(state.seconds, sceneSeconds());
      state.mix = (view.mixes.find(mix => mix.id === state.mix) ?? view.mixes[0]).id;
      usePoses(poses);
      if (isNew) {
        emit("scene");
      }
    }

    emit("messages");
  };
}

async function checkUntilCurrent() {
  try {
    while (checkedText !== state.text) {
      const { text } = state;
      const show = await prepare(text, await post("scene", { text }));
      if (text === state.text) {
        show();
      }
    }
  } catch (error) {
    notify(error.message, true);
  }
}

on("text", cause => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(check, cause === "typed" ? TYPING_PAUSE_MS : 0);
});
on("files", async () => {
  await checking;
  checkedText = null;
  check();
});
