// The boxes that a view can be fitted to. Each has a `low` and a `high` corner.

import { state } from "./state.js";

/** In the open, at least this much is shown round the listener. */
const MIN_REACH_METRES = 2;

/** A source that passes the listener closer than this share of the scene's size cannot be told from it in the whole. */
const CROWDED_SHARE = 0.01;

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

const placedBodies = () => state.view.bodies.filter(body => !body.isDiffuse);

const roundListener = metres => [-1, 1].map(side => state.view.bodies[0].pose.map(coordinate => coordinate + side * metres));

function boxRound(points) {
  const extreme = choose => [0, 1, 2].map(axis => points.reduce((best, point) => choose(best, point[axis]), points[0][axis]));
  return { low: extreme(Math.min), high: extreme(Math.max) };
}

/** For each source, the least distance to the listener's first place. */
function closestApproaches() {
  const listener = state.view.bodies[0].pose;
  const closest = body => Math.min(...[body.pose, ...body.route].map(point => distance(point, listener)));
  return placedBodies().filter(body => body.source !== null).map(closest);
}

/** The room and all that is in the scene. */
export function wholeBounds() {
  const points = placedBodies().flatMap(body => [body.pose, ...body.route, ...body.handles.map(handle => handle.pose)]);
  return boxRound([...state.view.room?.faces.flat() ?? roundListener(MIN_REACH_METRES), ...points]);
}

/** The listener, and where each source passes it. */
export function nearBounds() {
  const { low, high } = boxRound(roundListener(Math.max(1.5 * Math.max(...closestApproaches()), MIN_REACH_METRES)));
  const whole = wholeBounds();
  return { low: [low[0], low[1], Math.max(low[2], whole.low[2])], high: [high[0], high[1], Math.min(high[2], whole.high[2])] };
}

export function isCrowdedInWhole() {
  const { low, high } = wholeBounds();
  return !state.view.room && Math.min(...closestApproaches()) < CROWDED_SHARE * distance(low, high);
}
