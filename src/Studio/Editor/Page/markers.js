// The things in a view that can be taken hold of: bodies, the handles of their trajectories, and the ring that turns one.

import { captionOf, captionOffsetOf, captionsThatFit } from "./captions.js";
import { makeSvg, mirror, setAttributes, setText } from "./dom.js";
import { round } from "./numbers.js";
import { poseOf } from "./poses.js";
import { kindOf } from "./scenery.js";
import { state } from "./state.js";

/** In a scene with more, only what is selected has its handles shown. */
const MAX_HANDLES = 60;

/** In a scene with more, Tab stops only at what is selected, and the list of bodies leads to the others. */
const MAX_TAB_STOPS = 20;

/** In a scene with more, only the listeners and what is selected have their names shown. */
const MAX_NAMED_BODIES = 8;

const RING_PIXELS = 34;

export class Markers {
  #viewport;
  #markers = makeSvg("g");
  #ring = makeSvg("g", { class: "turn" }, makeSvg("line", { x1: 14, x2: RING_PIXELS - 5 }), makeSvg("circle", { cx: RING_PIXELS, r: 5 }));

  /** By element: its `id`, its `body`, its `handle` if it is one, and the `pixel` where it is. */
  #items = new Map();

  /** The items that may have a caption, the most important first. */
  #captioned = [];

  element = makeSvg("g", {}, this.#markers, this.#ring);

  constructor(viewport) {
    this.#viewport = viewport;
  }

  itemAt(element) {
    return this.#items.get(element.closest(".marker"));
  }

  selected() {
    return [...this.#items.values()].find(item => item.id === (state.handle ?? state.body));
  }

  focusSelected() {
    this.selected()?.element.focus({ preventScroll: true });
  }

  /** After a change of the scene or of the selection. Each body comes before its handles, and the listeners lie on top. */
  rebuild() {
    const bodies = state.view.bodies.filter(body => !body.isDiffuse).toSorted((a, b) => (a.source === null) - (b.source === null));
    const showsAll = bodies.reduce((count, body) => count + body.handles.length, 0) <= MAX_HANDLES;
    const handlesOf = body => showsAll || body.id === state.body ? body.handles : [];
    const items = bodies.flatMap(body => [{ id: body.id, body }, ...handlesOf(body).map(handle => ({ id: handle.id, body, handle }))]);
    this.#items.clear();
    mirror(this.#markers, items, createMarker, (element, item) => this.#update(element, item, bodies.length <= MAX_TAB_STOPS));
    this.#captioned = [...new Set([
      ...items.filter(({ id }) => id === state.body || id === state.handle),
      ...items.filter(({ body, handle }) => !handle && body.source === null),
      ...items.filter(({ body, handle }) => handle ? body.id === state.body : bodies.length <= MAX_NAMED_BODIES),
    ])];
    this.place();
  }

  place(onlyMoving = false) {
    for (const item of this.#items.values()) {
      if (!onlyMoving || (!item.handle && !item.body.isStill)) {
        const pose = poseOf(item.body, item.handle);
        item.pixel = this.#viewport.toPixel(pose).map(pixel => round(pixel, 1));
        item.rotation = `rotate(${pose.length > 3 ? round(-this.#viewport.angleOf(pose), 1) : 0})`;
        setAttributes(item.element, { transform: `translate(${item.pixel})` });
        setAttributes(item.element.querySelector(".nose"), { transform: item.rotation });
      }
    }

    const shown = captionsThatFit(this.#captioned);
    this.#captioned.forEach(item => setText(item.element.querySelector("text"), shown.has(item) ? captionOf(item) : ""));
    this.#placeRing(this.selected());
  }

  #placeRing(item) {
    const canTurn = item && !(item.handle ?? item.body).whyNotTurnable;
    const transform = canTurn ? `translate(${item.pixel}) ${item.rotation}` : "translate(0)";
    setAttributes(this.#ring, { display: canTurn ? "inline" : "none", transform });
  }

  #update(element, item, isEachBodyTabStop) {
    const { body, handle } = item;
    const isSelected = item.id === (state.handle ?? state.body);
    const classes = ["marker", kindOf(body), handle && "handle", isSelected && "selected", body.whyNotMovable && "fixed"];
    const name = handle ? `${body.name}, ${handle.label}` : body.name;
    setAttributes(element, {
      class: classes.filter(Boolean).join(" "),
      tabindex: body.id === state.body || (!handle && isEachBodyTabStop) ? 0 : -1,
      "aria-label": `${name} in the ${this.#viewport.isPlan ? "plan" : "side view"}`,
    });
    setText(element.querySelector("title"), body.whyNotMovable ?? name);
    setText(element.querySelector("text"), "");
    setAttributes(element.querySelector(".nose"), { display: handle && (handle.whyNotTurnable || !isSelected) ? "none" : "inline" });
    this.#items.set(element, Object.assign(item, { element }));
  }
}

function createMarker(item) {
  const shape = item.handle ? makeSvg("path", { class: "shape", d: "M0 -5L5 0L0 5L-5 0Z" }) : makeSvg("circle", { class: "shape", r: 7 });
  return makeSvg("g", { role: "button", "aria-keyshortcuts": "ArrowLeft ArrowRight ArrowUp ArrowDown Q E Delete" },
    makeSvg("title"),
    makeSvg("circle", { class: "halo", r: item.handle ? 8 : 14 }),
    shape,
    makeSvg("path", { class: "nose", d: "M5 -4.5L14 0L5 4.5Z" }),
    makeSvg("text", { y: captionOffsetOf(item), "text-anchor": "middle" }));
}
