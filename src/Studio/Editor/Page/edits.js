// Sends what is done in the views to the server, one edit at a time, and takes the text that comes back.

import { ask } from "./api.js";
import { changeText } from "./history.js";
import { notify } from "./notice.js";
import { check, prepare } from "./scene.js";
import { emit, state } from "./state.js";

/** Key presses this close together make one edit, and so one step to undo. */
const KEY_PAUSE_MS = 150;

let queue = Promise.resolve();
let gathered = null;
let gatherTimer;

/** Resolves to whether the text has taken the edit. */
export function edit(kind, request, preview) {
  flush();
  queue = queue.then(() => send(kind, request, preview));
  return queue;
}

/** Resolves once the text has all that has been done so far. */
export function allEdits() {
  flush();
  return queue;
}

/** A preview has a `target`, and either `metres` to move by, or a `yaw` or a `pitch` to turn to. It may be changed until it ends. */
export function beginPreview(preview) {
  state.previews.push(preview);
  emit("previews");
  return preview;
}

export function endPreview(preview) {
  state.previews = state.previews.filter(other => other !== preview);
  emit("previews");
}

export function commit(preview) {
  const { target, metres, yaw, pitch } = preview;
  const [x, y, z] = metres ?? [];
  return metres ? edit("move", { target, x, y, z }, preview) : edit("turn", { target, yaw, pitch }, preview);
}

/** Shows a small move or turn at once, and commits it with those that follow soon after. */
export function nudge(step) {
  if (gathered?.target === step.target && Boolean(gathered.metres) === Boolean(step.metres)) {
    Object.assign(gathered, step, { metres: step.metres?.map((metres, axis) => metres + gathered.metres[axis]) });
    emit("previews");
  } else {
    flush();
    gathered = beginPreview(step);
  }

  clearTimeout(gatherTimer);
  gatherTimer = setTimeout(flush, KEY_PAUSE_MS);
}

function flush() {
  const preview = gathered;
  gathered = null;
  if (preview) {
    commit(preview);
  }
}

async function send(kind, request, preview) {
  try {
    await check();
    const before = state.text;
    if (state.viewText !== before) {
      throw new Error("The views show an earlier text; mend its mistakes first, or undo them.");
    }

    const { text, note, result } = await ask(`edits/${kind}`, request);
    const show = await prepare(text, result);
    if (state.text !== before) {
      throw new Error("The text was changed meanwhile, so this edit was not made; make it again.");
    }

    endPreview(preview);
    changeText(text, "edited");
    show();
    notify(note);
    return true;
  } catch (error) {
    notify(error.message, true);
    endPreview(preview);
    emit("refused");
    return false;
  }
}
