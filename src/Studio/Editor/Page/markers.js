// The things in a view that can be taken hold of: bodies, the handles of their trajectories, and the ring that turns one.

import { makeSvg, mirror, setAttributes, setText } from "./dom.js";
import { round } from "./numbers.js";
import { poseOf } from "./poses.js";
import { kindOf } from "./scenery.js";
import { state } from "./state.js";

/** In a scene with more, only what is selected has its name and its handles shown. */
const MAX_NAMED_BODIES = 8;
const MAX_HANDLES = 60;

/** In a scene with more, Tab stops only at what is selected, and the list of bodies leads to the others. */
const MAX_TAB_STOPS = 20;

const MAX_NAME_CHARACTERS = 28;
const RING_PIXELS = 34;

export class Markers {
  #viewport;
  #handles = makeSvg("g");
  #bodies = makeSvg("g");
  #ring = makeSvg("g", { class: "turn" }, makeSvg("line", { x1: 14, x2: RING_PIXELS - 5 }), makeSvg("circle", { cx: RING_PIXELS, r: 5 }));

  /** By element: the body, and the handle if it is one. */
  #items = new Map();

  element = makeSvg("g", {}, this.#handles, this.#bodies, this.#ring);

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

  /** After a change of the scene or of the selection. */
  rebuild() {
    const bodies = state.view.bodies.filter(body => !body.isDiffuse);
    const showsAll = bodies.reduce((count, body) => count + body.handles.length, 0) <= MAX_HANDLES;
    const handles = bodies.filter(body => showsAll || body.id === state.body)
      .flatMap(body => body.handles.map(handle => ({ id: handle.id, body, handle })));
    const update = (element, item) => this.#update(element, item, bodies.length);
    this.#items.clear();
    mirror(this.#bodies, bodies.map(body => ({ id: body.id, body })), createMarker, update);
    mirror(this.#handles, handles, createMarker, update);
    this.place();
  }

  place(onlyMoving = false) {
    for (const { element, body, handle } of this.#items.values()) {
      if (!onlyMoving || (!handle && !body.isStill)) {
        const pose = poseOf(body, handle);
        setAttributes(element, { transform: this.#translation(pose) });
        setAttributes(element.querySelector(".nose"), { transform: this.#rotation(pose) });
      }
    }

    const item = this.selected();
    const canTurn = item && !(item.handle ?? item.body).whyNotTurnable;
    const pose = canTurn && poseOf(item.body, item.handle);
    setAttributes(this.#ring, canTurn ? { display: "inline", transform: this.#translation(pose) + this.#rotation(pose) } : { display: "none" });
  }

  #translation = pose => `translate(${this.#viewport.toPixel(pose).map(pixel => round(pixel, 1))})`;

  #rotation = pose => `rotate(${pose.length > 3 ? round(-this.#viewport.angleOf(pose), 1) : 0})`;

  #update(element, item, bodyCount) {
    const { body, handle } = item;
    const isOfSelected = body.id === state.body;
    const isSelected = item.id === (state.handle ?? state.body);
    const classes = ["marker", kindOf(body), handle && "handle", isSelected && "selected", body.whyNotMovable && "fixed"];
    const name = handle ? `${body.name}, ${handle.label}` : body.name;
    setAttributes(element, {
      class: classes.filter(Boolean).join(" "),
      tabindex: isOfSelected || (!handle && bodyCount <= MAX_TAB_STOPS) ? 0 : -1,
      "aria-label": `${name} in the ${this.#viewport.isPlan ? "plan" : "side view"}`,
    });
    setText(element.querySelector("title"), body.whyNotMovable ?? name);
    const isNamed = handle ? isOfSelected && body.handles.length <= MAX_HANDLES : isOfSelected || body.source === null || bodyCount <= MAX_NAMED_BODIES;
    setText(element.querySelector("text"), isNamed ? captionOf(item) : "");
    setAttributes(element.querySelector(".nose"), { display: handle && (handle.whyNotTurnable || !isSelected) ? "none" : "inline" });
    this.#items.set(element, { ...item, element });
  }
}

function captionOf({ body, handle }) {
  if (handle) {
    return handle.kind === "keyframe" ? handle.label.replace("keyframe at ", "") : "";
  }

  const letters = [...body.name];
  return letters.length > MAX_NAME_CHARACTERS ? `${letters.slice(0, MAX_NAME_CHARACTERS).join("")}…` : body.name;
}

function createMarker({ body, handle }) {
  const shape = handle ? makeSvg("path", { class: "shape", d: "M0 -5L5 0L0 5L-5 0Z" }) : makeSvg("circle", { class: "shape", r: 7 });

  // A listener's name goes below it, so that it stays clear of the names of sources nearby.
  const captionY = handle ? 17 : body.source === null ? 23 : -14;
  return makeSvg("g", { role: "button", "aria-describedby": "help" },
    makeSvg("title"),
    makeSvg("circle", { class: "halo", r: handle ? 9 : 13 }),
    shape,
    makeSvg("path", { class: "nose", d: "M5 -4.5L14 0L5 4.5Z" }),
    makeSvg("text", { y: captionY, "text-anchor": "middle" }));
}
