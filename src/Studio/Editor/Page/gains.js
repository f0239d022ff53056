// `normalize` and `level` depend on the whole scene. Until that has been rendered, the last gains of the same output stand in.

import { ask } from "./api.js";
import { delay } from "./latest.js";
import { chosenMix, emit, on, soundComesFirst, state } from "./state.js";

/** How long sound waits for the gains when there are none to stand in. After that it plays at its physical level. */
const MAX_WAIT_MS = 3000;

const NONE = { sourceDecibels: {}, scale: null };

const lastByMix = new Map();
let measuring = null;

/** `values` go with each request for samples. They are those of `render` if `areFinal`. */
export const gains = { values: NONE, areFinal: true, problem: null };

/** Resolves when there are gains that are fit to play with. */
export async function usableGains() {
  const { sourceDecibels } = gains.values;
  const canStandIn = lastByMix.has(state.mix) && state.view.levelledSources.every(name => Object.hasOwn(sourceDecibels, name));
  if (!gains.areFinal && !canStandIn) {
    await Promise.race([measure(), delay(MAX_WAIT_MS)]);
  }
}

function measure() {
  if (!gains.areFinal && !measuring) {
    const controller = new AbortController();
    measuring = { controller, done: fetchGains(controller.signal) };
  }

  return measuring?.done;
}

async function fetchGains(signal) {
  try {
    const values = await ask("gains", { mix: state.mix }, signal);
    lastByMix.set(state.mix, values);
    Object.assign(gains, { values, areFinal: true });
  } catch (error) {
    gains.problem = signal.aborted ? gains.problem : error.message;
  }

  emit("gains");
}

on("scene mix", () => {
  const { needsMeasuring } = chosenMix();
  measuring?.controller.abort();
  measuring = null;
  Object.assign(gains, { values: needsMeasuring ? lastByMix.get(state.mix) ?? NONE : NONE, areFinal: !needsMeasuring, problem: null });
  emit("gains");

  // While something plays, the first of the new sound has all the cores.
  if (state.transport === "paused") {
    measure();
  }
});
on("transport", () => soundComesFirst() || measure());
