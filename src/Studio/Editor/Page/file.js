// Keeps the page's text and the file in step: it follows changes made elsewhere, and saves when it is asked to.

import { post } from "./api.js";
import { byId, setText } from "./dom.js";
import { changeText, rebase } from "./history.js";
import { delay } from "./latest.js";
import { merge } from "./merge.js";
import { notify } from "./notice.js";
import { emit, on, state } from "./state.js";

const RETRY_MS = 1000;

/** The file that the page's text comes from. The server saves only over this version. */
let base = null;

/** The file as it was last seen. It differs from the base while there is a conflict or a problem. */
let disk = { version: "" };

let filesVersion = -1;
let watch = null;
let saving = null;

const isMissing = () => disk.version === "missing";
const isUnsaved = () => base !== null && (state.text !== base.text || isMissing());
const hasConflict = () => base !== null && disk.version !== base.version && !disk.problem;

export async function watchFile() {
  for (;;) {
    await saving;
    watch = new AbortController();
    try {
      const reply = await post("file", { version: disk.version, filesVersion }, watch.signal);
      const isBack = !byId("offline").hidden;
      byId("offline").hidden = true;
      follow(reply, isBack);
    } catch {
      if (!watch.signal.aborted) {
        byId("offline").hidden = false;
        filesVersion = -1;
        await delay(RETRY_MS);
      }
    }
  }
}

export function save() {
  if (isUnsaved() && !saving) {
    // An answer that is on its way would take this save for a change made elsewhere.
    saving = write(state.text).finally(() => saving = null);
    watch.abort();
  }
}

async function write(text) {
  try {
    const { version } = await post("save", { text, version: isMissing() ? disk.version : base.version });
    base = disk = { version, text };
    notify("");
  } catch (error) {
    notify(error.message, true);
  }

  show();
}

function follow(reply, isBack) {
  const haveFilesChanged = base !== null && (isBack || reply.filesVersion !== filesVersion);
  filesVersion = reply.filesVersion;
  setText(byId("name"), reply.name);
  if (reply.version !== disk.version) {
    disk = reply;
    takeIn();
  }

  if (haveFilesChanged) {
    emit("files");
  }

  show();
}

function takeIn() {
  if (base === null && !disk.problem) {
    base = disk;
    changeText(disk.text, "opened");
  }

  const text = hasConflict() ? merge(base.text, state.text, disk.text) : null;
  if (text !== null) {
    const before = base.text;
    base = disk;
    notify(text === disk.text || before === disk.text ? "" : "The file was changed elsewhere; that change is now merged with yours.");
    rebase(text, before, disk.text);
  }
}

function takeFile() {
  base = disk;
  notify("");
  changeText(disk.text, "loaded");
  show();
}

function show() {
  document.title = `${isUnsaved() ? "• " : ""}${byId("name").textContent} – RenderFarm studio`;
  setText(byId("saved"), base === null ? "" : isUnsaved() ? "Unsaved changes" : "Saved");
  byId("save").disabled = !isUnsaved();
  byId("save").classList.toggle("primary", isUnsaved());
  byId("conflict").hidden = !hasConflict();
  byId("file-problem").hidden = !disk.problem;
  setText(byId("file-problem"), disk.problem ?? "");
}

on("text", show);

// Undoing the edit that stood in the way ends a conflict.
on("text", cause => cause === "undone" && queueMicrotask(takeIn));
byId("save").addEventListener("click", save);
byId("take-file").addEventListener("click", takeFile);
addEventListener("beforeunload", event => isUnsaved() && event.preventDefault());
