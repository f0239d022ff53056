// Sets up the plan and the side view, with the controls above each.

import { nearBounds, wholeBounds } from "./bounds.js";
import { byId, setText } from "./dom.js";
import { poseOf } from "./poses.js";
import { hasMistakes, on, state } from "./state.js";
import { listenToKeys } from "./view-keys.js";
import { listenToPointer } from "./view-pointer.js";
import { View } from "./view.js";

const plan = new View(byId("plan"), 0, 1);
const side = new View(byId("side"), 0, 2);
let hasChosenSideAxis = false;

function lookAlong(axis) {
  hasChosenSideAxis = true;
  byId("side-axis").value = axis;
  side.viewport.across = axis;
  side.fit();
}

/** The buttons zoom toward what is selected, if that is in sight. */
function zoomCentre({ viewport, markers }) {
  const item = markers.selected();
  const pose = item && poseOf(item.body, item.handle);
  return pose && viewport.shows(pose) ? viewport.toPixel(pose) : [viewport.width / 2, viewport.height / 2];
}

function noteOnViews() {
  if (hasMistakes()) {
    return state.view ? "This is the last text that had no mistakes." : "Nothing can be drawn until the text's mistakes are mended.";
  }

  const leftOut = state.view.room?.facesLeftOut;
  return leftOut ? `The ${leftOut} smallest faces are not drawn.` : "";
}

for (const view of [plan, side]) {
  listenToPointer(view);
  listenToKeys(view);
  view.container.querySelector("[data-fit]").addEventListener("click", () => state.view && view.fit(wholeBounds));
  view.container.querySelector("[data-near]").addEventListener("click", () => view.fit(nearBounds));
  on("scene", () => view.container.querySelector("[data-near]").hidden = Boolean(state.view.room));
  for (const button of view.container.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => state.view && view.zoom(Number(button.dataset.zoom), zoomCentre(view)));
  }
}

byId("side-axis").addEventListener("change", event => state.view && lookAlong(Number(event.target.value)));
on("scene", () => {
  if (!hasChosenSideAxis) {
    const { low, high } = wholeBounds();
    lookAlong(high[1] - low[1] > 1.5 * (high[0] - low[0]) ? 1 : 0);
  }
});
on("messages", () => setText(byId("view-note"), noteOnViews()));
