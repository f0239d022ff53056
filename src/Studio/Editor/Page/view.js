import { isCrowdedInWhole, nearBounds, wholeBounds } from "./bounds.js";
import { makeSvg } from "./dom.js";
import { Markers } from "./markers.js";
import { drawReflections, drawRoutes, drawSurroundings } from "./scenery.js";
import { on, state } from "./state.js";
import { Viewport } from "./viewport.js";

/** The plan or the side view. It fits the scene until the user pans or zooms. */
export class View {
  #layers = { surroundings: makeSvg("g"), reflections: makeSvg("g"), routes: makeSvg("g") };
  #fittedRoom;

  /** Gives the box that the view is fitted to; null once the user has panned or zoomed. */
  #fitsTo = null;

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
      this.#bringSelectedIntoSight();
    });
    on("previews", () => {
      this.markers.place();
      this.#drawRoutes();
    });
    on("time poses", () => this.markers.place(true));
    on("reflections", () => this.#drawReflections());
  }

  fit(bounds = isCrowdedInWhole() ? nearBounds : wholeBounds) {
    this.#fitsTo = bounds;
    this.viewport.fit(bounds());
    this.#draw();
  }

  pan(x, y) {
    this.#fitsTo = null;
    this.viewport.pan(x, y);
    this.#draw();
  }

  zoom(factor, fixedPixel) {
    this.#fitsTo = null;
    this.viewport.zoom(factor, fixedPixel);
    this.#draw();
  }

  /** A view that shifted after each drag would be hard to work in, so it is fitted anew only for another room or what has left it. */
  #showScene() {
    const room = JSON.stringify(state.view.room?.faces ?? null);
    const hasOutgrown = this.#fitsTo === wholeBounds && !Object.values(wholeBounds()).every(corner => this.viewport.shows(corner));
    const needsFitting = room !== this.#fittedRoom || hasOutgrown;
    this.#fittedRoom = room;
    this.markers.rebuild();
    if (needsFitting) {
      this.fit();
    } else {
      this.#draw();
    }
  }

  #bringSelectedIntoSight() {
    const { width, height } = this.viewport;
    const [x, y] = this.markers.selected()?.pixel ?? [0, 0];
    if (x < 0 || x > width || y < 0 || y > height) {
      this.pan(width / 2 - x, height / 2 - y);
    }
  }

  #resize() {
    const { width, height } = this.svg.getBoundingClientRect();
    Object.assign(this.viewport, { width, height });
    if (this.#fitsTo) {
      this.fit(this.#fitsTo);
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
