// The keys that work anywhere on the page.

import { byId } from "./dom.js";
import { allEdits } from "./edits.js";
import { save } from "./file.js";
import { redo, undo } from "./history.js";
import { togglePlaying } from "./transport.js";

const WITH_CONTROL = { s: save, z: undo, y: redo, enter: togglePlaying };

addEventListener("keydown", event => {
  const key = event.key?.toLowerCase();
  const hasControl = (event.ctrlKey || event.metaKey) && !event.altKey;

  // A field for a name keeps the browser's own undo.
  const action = key === "z" && event.shiftKey ? redo : WITH_CONTROL[key];
  const isOwnUndo = (action === undo || action === redo) && event.target.type === "text";
  if (hasControl && action && !isOwnUndo) {
    event.preventDefault();
    allEdits().then(action);
  } else if (key === " " && !event.target.closest("button, select, summary, textarea, dialog, input:not([type=range])")) {
    event.preventDefault();
    togglePlaying();
  }
});
byId("help-open").addEventListener("click", () => byId("help").showModal());
