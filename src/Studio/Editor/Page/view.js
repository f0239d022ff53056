import { makeSvg } from "./dom.js";
import { Markers } from "./markers.js";
import { drawReflections, drawRoutes, drawSurroundings } from "./scenery.js";
import { on, state } from "./state.js";
import { Viewport } from "./viewport.js";

/** In the open, at least this much is shown round the listener. */
const MIN_REACH_METRES = 2;

/** The box round the room and all that is in the scene. */
export function sceneBounds() {
  const { room, bodies } = state.view;
  const placed = bodies.filter(body => !body.isDiffuse);
  const surroundings = room?.faces.flat() ?? [-1, 1].map(side => bodies[0].pose.map(metres => metres + side * MIN_REACH_METRES));
  const points = [...surroundings, ...placed.flatMap(body => [body.pose, ...body.route, ...body.handles.map(handle => handle.pose)])];
  const extreme = choose => [0, 1, 2].map(axis => points.reduce((best, point) => choose(best, point[axis]), points[0][axis]));
  return { low: extreme(Math.min), high: extreme(Math.max) };
}

/** The plan or the side view. It fits the scene until the user pans or zooms. */
export class View {
  #layers = { surroundings: makeSvg("g"), reflections: makeSvg("g"), routes: makeSvg("g") };
  #isFitted = true;
  #fittedRoom;

  constructor(container, across, up) {
    this.container = container;
    this.svg = container.querySelector("svg");
    this.viewport = new Viewport(across, up);
    this.markers = new Markers(this.viewport);
    this.svg.append(...Object.values(this.#layers), this.markers.element);
    new ResizeObserver(() => this.#resize()).observe(this.svg);
    on("scene", () => this.#showScene());
    on("selection", () => {
      this.markers.rebuild();
      this.#drawRoutes();
    });
    on("previews", () => {
      this.markers.place();
      this.#drawRoutes();
    });
    on("time poses", () => this.markers.place(true));
    on("reflections", () => this.#drawReflections());
  }

  fit() {
    this.#isFitted = true;
    this.viewport.fit(sceneBounds());
    this.#draw();
  }

  pan(x, y) {
    this.#isFitted = false;
    this.viewport.pan(x, y);
    this.#draw();
  }

  zoom(factor, fixedPixel) {
    this.#isFitted = false;
    this.viewport.zoom(factor, fixedPixel);
    this.#draw();
  }

  /** A view that shifted after each drag would be hard to work in, so it is fitted anew only for another room, or for what has left it. */
  #showScene() {
    const room = JSON.stringify(state.view.room?.faces ?? null);
    const { low, high } = sceneBounds();
    const needsFitting = room !== this.#fittedRoom || (this.#isFitted && !(this.viewport.shows(low) && this.viewport.shows(high)));
    this.#fittedRoom = room;
    this.markers.rebuild();
    if (needsFitting) {
      this.fit();
    } else {
      this.#draw();
    }
  }

  #resize() {
    const { width, height } = this.svg.getBoundingClientRect();
    Object.assign(this.viewport, { width, height });
    if (state.view && this.#isFitted) {
      this.fit();
    } else if (state.view) {
      this.#draw();
    }
  }

  #draw() {
    this.#layers.surroundings.replaceChildren(...drawSurroundings(this.viewport));
    this.#drawReflections();
    this.#drawRoutes();
    this.markers.place();
  }

  #drawReflections() {
    this.#layers.reflections.replaceChildren(...drawReflections(this.viewport));
  }

  #drawRoutes() {
    this.#layers.routes.replaceChildren(...drawRoutes(this.viewport));
  }
}
