// The parts of a view that cannot be taken hold of: the grid, the room, the trajectories and the reflections.

import { makeSvg, pathThrough } from "./dom.js";
import { multiplesWithin, roundStep } from "./numbers.js";
import { previewedShift } from "./poses.js";
import { state } from "./state.js";

const AXES = "xyz";
const GRID_PIXELS = 44;
const MANY_FACES = 60;
const NAMED_WALL_PIXELS = 36;

export const kindOf = body => body.source === null ? "listener" : "source";

export function drawSurroundings(viewport) {
  const { room, hasGround } = state.view;
  const faces = room?.faces.map(face => face.map(viewport.toPixel)) ?? [];

  // Faces that overlap add up only if all are wound the same way.
  const air = makeSvg("path", { class: "air", d: pathThrough(faces.map(face => areaOf(face) < 0 ? face.toReversed() : face), "Z") });
  const walls = makeSvg("path", { class: faces.length > MANY_FACES ? "walls many" : "walls", d: pathThrough(faces, "Z") });
  const names = room && viewport.isPlan ? wallNames(viewport, room.walls) : [];
  return [air, ...hasGround && !viewport.isPlan ? [ground(viewport)] : [], ...grid(viewport), walls, ...names];
}

export function drawRoutes(viewport) {
  return state.view.bodies.filter(body => body.route.length > 0).map(body => {
    const shift = previewedShift(body.id);
    const pixels = body.route.map(point => viewport.toPixel(point.map((metres, axis) => metres + shift[axis])));
    return makeSvg("path", { class: `route ${kindOf(body)} ${body.id === state.body ? "selected" : ""}`, d: pathThrough([pixels]) });
  });
}

export function drawReflections(viewport) {
  return [2, 1, 0].map(order => {
    const paths = state.reflections.filter(path => path.order === order).map(path => path.corners.map(viewport.toPixel));
    return makeSvg("path", { class: `reflection series${order}`, d: pathThrough(paths) });
  });
}

function areaOf(corners) {
  return corners.reduce((sum, [x, y], index) => sum + corners.at(index - 1)[0] * y - x * corners.at(index - 1)[1], 0) / 2;
}

function ground(viewport) {
  const y = viewport.toPixel([0, 0, 0])[1];
  return makeSvg("rect", { class: "ground", x: -2, y, width: viewport.width + 4, height: Math.max(viewport.height - y, 0) + 2 });
}

function grid(viewport) {
  const { width, height } = viewport;
  const step = roundStep(GRID_PIXELS / viewport.pixelsPerMetre);
  const [[left, top], [right, bottom]] = [viewport.fromPixel([0, 0]), viewport.fromPixel([width, height])];
  const ticks = (low, high, side) =>
    multiplesWithin(low, high, step).map(metres => ({ metres, pixel: viewport.toPixel([metres, metres, metres])[side] }));
  const [columns, rows] = [ticks(left, right, 0), ticks(bottom, top, 1)];
  const lines = [...columns.map(({ pixel }) => [[pixel, 0], [pixel, height]]), ...rows.map(({ pixel }) => [[0, pixel], [width, pixel]])];
  const label = (x, y, anchor, text) => makeSvg("text", { x, y, "text-anchor": anchor, "aria-hidden": true }, String(text));
  return [
    makeSvg("path", { class: "grid", d: pathThrough(lines) }),
    ...columns.filter(({ pixel }) => pixel > 24 && pixel < width - 52).map(tick => label(tick.pixel, height - 4, "middle", tick.metres)),
    ...rows.filter(({ pixel }) => pixel > 24 && pixel < height - 16).map(tick => label(4, tick.pixel + 4, "start", tick.metres)),
    label(width - 4, height - 4, "end", `${AXES[viewport.across]} (m)`),
    label(4, 12, "start", `${AXES[viewport.up]} (m)`),
  ];
}

/** Each stands just outside the middle of its wall, if the wall is long enough. */
function wallNames(viewport, walls) {
  const outward = Math.sign(areaOf(walls.map(wall => viewport.toPixel(wall.from))));
  return walls.flatMap(wall => {
    const [[fromX, fromY], [toX, toY]] = [viewport.toPixel(wall.from), viewport.toPixel(wall.to)];
    const length = Math.hypot(toX - fromX, toY - fromY);
    const x = (fromX + toX) / 2 + 8 * outward * (toY - fromY) / length;
    const y = (fromY + toY) / 2 - 8 * outward * (toX - fromX) / length;
    const angle = Math.atan((toY - fromY) / (toX - fromX)) * 180 / Math.PI;
    const place = { transform: `translate(${x} ${y}) rotate(${angle})`, y: 3.5, "text-anchor": "middle" };
    return length < NAMED_WALL_PIXELS ? [] : [makeSvg("text", { class: "wall-name", "aria-hidden": true, ...place }, wall.name)];
  });
}
