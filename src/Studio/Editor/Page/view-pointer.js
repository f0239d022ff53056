// Dragging, turning, panning and zooming with a mouse, a pen or a finger.

import { beginPreview, commit, endPreview } from "./edits.js";
import { notify } from "./notice.js";
import { poseOf } from "./poses.js";
import { select } from "./selection.js";
import { emit, state } from "./state.js";

/** A press that moves less than this only selects. */
const MIN_DRAG_PIXELS = 3;

export function listenToPointer(view) {
  const { svg } = view;
  const pixelOf = event => [event.clientX - svg.getBoundingClientRect().left, event.clientY - svg.getBoundingClientRect().top];

  /** It has a `start` pixel and `move(pixel, event)`, and a `preview` once it has changed something. */
  let drag = null;

  function finish(isKept) {
    const preview = drag?.preview;
    drag = null;
    if (preview && isKept) {
      commit(preview);
    } else if (preview) {
      endPreview(preview);
    }
  }

  svg.addEventListener("pointerdown", event => {
    if (state.view && event.button === 0 && !drag) {
      drag = beginDrag(view, event.target, pixelOf(event));
      svg.setPointerCapture(event.pointerId);
    }
  });
  svg.addEventListener("pointermove", event => {
    const pixel = pixelOf(event);
    if (drag && event.isPrimary && (drag.hasMoved || Math.hypot(pixel[0] - drag.start[0], pixel[1] - drag.start[1]) >= MIN_DRAG_PIXELS)) {
      drag.hasMoved = true;
      drag.move(pixel, event);
    }
  });
  svg.addEventListener("pointerup", () => finish(true));
  svg.addEventListener("pointercancel", () => finish(false));
  addEventListener("keydown", event => event.key === "Escape" && finish(false));

  // The ring cannot have the focus, and pressing it must not take that from the marker.
  svg.addEventListener("mousedown", event => event.target.closest(".turn") && event.preventDefault());
  svg.addEventListener("wheel", event => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    if (state.view && !drag) {
      view.zoom(Math.exp(-pixels / 400), pixelOf(event));
    }
  }, { passive: false });
}

function beginDrag(view, element, start) {
  if (element.closest(".turn")) {
    view.markers.focusSelected();
    return turning(view, view.markers.selected(), start);
  }

  const item = view.markers.itemAt(element);
  if (!item) {
    return panning(view, start);
  }

  select(item.body.id, item.handle?.id);
  view.markers.focusSelected();
  return item.body.whyNotMovable ? { start, move: () => notify(item.body.whyNotMovable, true) } : moving(view, item, start);
}

function panning(view, start) {
  let last = start;
  return {
    start,
    move(pixel) {
      view.pan(pixel[0] - last[0], pixel[1] - last[1]);
      last = pixel;
    },
  };
}

function moving({ viewport }, item, start) {
  // The power of ten that is nearest to a pixel, so the text gets no digits that the hand did not mean.
  const step = Math.max(10 ** Math.round(-Math.log10(viewport.pixelsPerMetre)), 0.001);
  const metresOf = pixels => step * Math.round(pixels / viewport.pixelsPerMetre / step);
  return {
    start,
    move([x, y]) {
      const isLevel = item.handle?.kind === "radius" && !viewport.isPlan;
      this.preview ??= beginPreview({ target: item.id, metres: [0, 0, 0] });
      this.preview.metres = viewport.inSpace(metresOf(x - start[0]), isLevel ? 0 : metresOf(start[1] - y));
      emit("previews");
    },
  };
}

function turning({ viewport }, item, start) {
  return {
    start,
    move(pixel, event) {
      this.preview ??= beginPreview({ target: item.id });
      Object.assign(this.preview, viewport.turnToward(poseOf(item.body, item.handle), pixel, event.shiftKey ? 15 : 1));
      emit("previews");
    },
  };
}
