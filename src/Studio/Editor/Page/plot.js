import { make, makeSvg, pathThrough } from "./dom.js";
import { clamp, multiplesWithin, roundStep } from "./numbers.js";

const MARGIN_PIXELS = { left: 44, right: 10, top: 8, bottom: 30 };

/** Lines and dots on two linear axes, drawn again whenever its size changes. */
export class Plot {
  #svg;
  #content = null;

  constructor(svg) {
    this.#svg = svg;
    new ResizeObserver(() => this.#draw()).observe(svg);
  }

  /**
   * @param content Null for none. Its `x` and `y` each have a `title`, a `low` and a `high`.
   *   Each of its `series` has a `colour` from 0 to 4, `lines` of points, and perhaps a `dot`.
   */
  show(content) {
    this.#content = content;
    this.#draw();
  }

  #draw() {
    const { width, height } = this.#svg.getBoundingClientRect();
    const [left, right] = [MARGIN_PIXELS.left, width - MARGIN_PIXELS.right];
    const [top, bottom] = [MARGIN_PIXELS.top, height - MARGIN_PIXELS.bottom];
    if (!this.#content || right <= left || bottom <= top) {
      this.#svg.replaceChildren();
      return;
    }

    const { x, y, series } = this.#content;
    const share = (axis, value) => clamp((value - axis.low) / (axis.high - axis.low), 0, 1);
    const across = value => left + (right - left) * share(x, value);
    const up = value => bottom - (bottom - top) * share(y, value);
    const ticks = (axis, count) => multiplesWithin(axis.low, axis.high, roundStep((axis.high - axis.low) / Math.max(count, 2)));
    const [columns, rows] = [ticks(x, (right - left) / 44), ticks(y, (bottom - top) / 18)];
    const grid = [...columns.map(across).map(at => [[at, top], [at, bottom]]), ...rows.map(up).map(at => [[left, at], [right, at]])];
    const label = (place, anchor, text) => makeSvg("text", { ...place, "text-anchor": anchor }, String(text));
    const pixelsOf = line => line.map(point => [across(point[0]), up(point[1])]);
    this.#svg.replaceChildren(
      makeSvg("path", { class: "grid", d: pathThrough(grid) }),
      ...columns.map(value => label({ x: across(value), y: bottom + 13 }, "middle", value)),
      ...rows.map(value => label({ x: left - 5, y: up(value) + 4 }, "end", value)),
      label({ x: (left + right) / 2, y: height - 3 }, "middle", x.title),
      label({ transform: `translate(10 ${(top + bottom) / 2}) rotate(-90)` }, "middle", y.title),
      ...series.map(({ colour, lines }) => makeSvg("path", { class: `curve series${colour}`, d: pathThrough(lines.map(pixelsOf)) })),
      ...series.filter(each => each.dot)
        .map(({ colour, dot }) => makeSvg("circle", { class: `peak series${colour}`, cx: across(dot[0]), cy: up(dot[1]), r: 4 })));
  }
}

export function showLegend(element, series) {
  element.replaceChildren(...series.map(({ colour, name }) => make("span", { className: `series${colour}` }, name)));
}
