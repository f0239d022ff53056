// Where each thing is at the present time. A pose is [x, y, z, yaw, pitch], in metres and degrees.

import { ask, post } from "./api.js";
import { LatestOnly } from "./latest.js";
import { notify } from "./notice.js";
import { clamp, wrapDegrees } from "./numbers.js";
import { emit, on, state } from "./state.js";

/** The server gives 4 s at a time, and the next are asked for halfway through. */
const REFRESH_SECONDS = 2;

let known = null;

const refresh = new LatestOnly(async signal => {
  if (!isCovered()) {
    known = await ask("poses", { seconds: state.seconds }, signal);
    emit("poses");
  }
}, error => notify(error.message, true));

/** Null if nothing moves. */
export async function posesFor(view) {
  const seconds = Math.min(state.seconds, view.frames / view.sampleRate);
  return view.bodies.every(body => body.isStill) ? null : post("poses", { scene: view.id, seconds });
}

export function usePoses(poses) {
  refresh.abort();
  known = poses;
}

/** How far something has been moved by what the text does not have yet. */
export function previewedShift(...ids) {
  const moves = state.previews.filter(preview => preview.metres && ids.includes(preview.target));
  return [0, 1, 2].map(axis => moves.reduce((sum, move) => sum + move.metres[axis], 0));
}

/** The pose of a body or of one of its handles, as it is to be drawn. */
export function poseOf(body, handle) {
  const pose = [...handle?.pose ?? poseNow(body)];
  previewedShift(body.id, handle?.id).forEach((metres, axis) => pose[axis] += metres);
  for (const turn of state.previews.filter(preview => !preview.metres && preview.target === (handle ?? body).id)) {
    pose[3] = turn.yaw ?? pose[3];
    pose[4] = turn.pitch ?? pose[4];
  }

  return pose;
}

function poseNow(body) {
  const poses = body.isStill ? null : known.poses[body.id];
  if (!poses) {
    return body.pose;
  }

  const steps = clamp((state.seconds - known.fromSeconds) / known.stepSeconds, 0, poses.length - 1);
  const index = Math.min(Math.floor(steps), poses.length - 2);
  const [from, to] = [poses[index], poses[index + 1]];
  return from.map((value, part) => value + (steps - index) * (part === 3 ? wrapDegrees(to[part] - value) : to[part] - value));
}

const isCovered = () => !known || (state.seconds >= known.fromSeconds && state.seconds < known.fromSeconds + REFRESH_SECONDS);

on("time", () => isCovered() || refresh.request());
