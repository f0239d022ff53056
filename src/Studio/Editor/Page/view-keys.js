// Moving, turning and removing the marker that has the focus.

import { nudge } from "./edits.js";
import { removeSelected } from "./inspector.js";
import { notify } from "./notice.js";
import { clamp, wrapDegrees } from "./numbers.js";
import { poseOf } from "./poses.js";
import { select } from "./selection.js";

const DIRECTIONS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };
const TURNS = { q: 1, e: -1 };

export function listenToKeys(view) {
  // Chromium would make an SVG element with a listener for the focus a stop for Tab.
  view.container.addEventListener("focusin", event => {
    const item = view.markers.itemAt(event.target);
    if (item) {
      select(item.body.id, item.handle?.id);
    }
  });
  view.svg.addEventListener("keydown", event => {
    const item = view.markers.itemAt(event.target);
    const key = event.key.toLowerCase();
    if (!item || event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }

    if (key in DIRECTIONS) {
      event.preventDefault();
      move(view.viewport, item, DIRECTIONS[key], event.shiftKey ? 1 : 0.1);
    } else if (key in TURNS) {
      turn(view.viewport, item, TURNS[key] * (event.shiftKey ? 45 : 5));
    } else if (key === "delete" || key === "backspace") {
      select(item.body.id, item.handle?.id);
      removeSelected().then(() => view.markers.focusSelected());
    }
  });
}

function move(viewport, item, [right, up], metres) {
  if (item.body.whyNotMovable) {
    notify(item.body.whyNotMovable, true);
  } else {
    nudge({ target: item.id, metres: viewport.inSpace(right * metres, up * metres) });
  }
}

function turn(viewport, { id, body, handle }, degrees) {
  const [, , , yaw, pitch] = poseOf(body, handle);
  const { whyNotTurnable } = handle ?? body;
  if (whyNotTurnable) {
    notify(whyNotTurnable, true);
  } else {
    nudge(viewport.isPlan ? { target: id, yaw: wrapDegrees(yaw + degrees) } : { target: id, pitch: clamp(pitch + degrees, -90, 90) });
  }
}
