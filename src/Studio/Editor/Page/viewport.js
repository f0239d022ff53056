import { clamp, degrees, radians } from "./numbers.js";

const MARGIN_PIXELS = { left: 44, right: 30, top: 22, bottom: 32 };

/** Maps two of the scene's axes to the pixels of a view, with one scale for both. */
export class Viewport {
  width = 0;
  height = 0;
  pixelsPerMetre = 1;

  /** The pixel of the scene's origin. */
  #origin = [0, 0];

  /** @param across The axis that runs to the right, 0 for x, and `up` the one that runs up. */
  constructor(across, up) {
    this.across = across;
    this.up = up;
  }

  get isPlan() {
    return this.up === 1;
  }

  toPixel = point => [this.#origin[0] + point[this.across] * this.pixelsPerMetre, this.#origin[1] - point[this.up] * this.pixelsPerMetre];

  /** The metres along the two axes. */
  fromPixel = ([x, y]) => [(x - this.#origin[0]) / this.pixelsPerMetre, (this.#origin[1] - y) / this.pixelsPerMetre];

  /** A move in the scene, from one along the view's own two axes. */
  inSpace = (right, up) => [0, 1, 2].map(axis => axis === this.across ? right : axis === this.up ? up : 0);

  shows(point) {
    const [x, y] = this.toPixel(point);
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /** The degrees, counter-clockwise from the right, at which a pose is drawn facing: its yaw in the plan, and else its pitch. */
  angleOf(pose) {
    return this.isPlan ? pose[3] : this.#facesRight(pose) ? pose[4] : 180 - pose[4];
  }

  /** The turn by which a pose comes to face a pixel, in whole steps of some degrees. */
  turnToward(pose, [x, y], stepDegrees) {
    const [fromX, fromY] = this.toPixel(pose);
    const angleOver = right => stepDegrees * Math.round(degrees(Math.atan2(fromY - y, right)) / stepDegrees);
    return this.isPlan ? { yaw: angleOver(x - fromX) } : { pitch: angleOver(Math.abs(x - fromX)) };
  }

  fit({ low, high }) {
    const { left, right, top, bottom } = MARGIN_PIXELS;
    const [width, height] = [Math.max(this.width - left - right, 10), Math.max(this.height - top - bottom, 10)];
    const span = axis => Math.max(high[axis] - low[axis], 1);
    const middle = axis => (high[axis] + low[axis]) / 2;
    this.pixelsPerMetre = Math.min(width / span(this.across), height / span(this.up));
    this.#origin = [left + width / 2 - middle(this.across) * this.pixelsPerMetre, top + height / 2 + middle(this.up) * this.pixelsPerMetre];
  }

  pan(x, y) {
    this.#origin = [this.#origin[0] + x, this.#origin[1] + y];
  }

  /** @param fixed The pixel that stays where it is. */
  zoom(factor, fixed) {
    const scale = clamp(this.pixelsPerMetre * factor, 1e-4, 5000);
    this.#origin = this.#origin.map((origin, axis) => fixed[axis] + (origin - fixed[axis]) * scale / this.pixelsPerMetre);
    this.pixelsPerMetre = scale;
  }

  #facesRight(pose) {
    return (this.across === 0 ? Math.cos : Math.sin)(radians(pose[3])) > -1e-6;
  }
}
