// The decay from the studied source to the listener's place, with both held still at the present time.

import { ask } from "./api.js";
import { byId, setText } from "./dom.js";
import { delay, LatestOnly } from "./latest.js";
import { Plot, showLegend } from "./plot.js";
import { studiedSource } from "./selection.js";
import { on, soundComesFirst, state } from "./state.js";

const FLOOR_DECIBELS = -60;

const plot = new Plot(byId("decay"));

/** What the plot shows, so that the same is not rendered twice. */
let shown = null;

const follow = new LatestOnly(async signal => {
  const source = studiedSource();
  const { seconds, mix, view } = state;
  const isStill = source?.isStill && view.bodies.every(body => body.source !== null || body.isStill);
  const subject = JSON.stringify([view.id, mix, source?.id, isStill || seconds]);
  if (!source) {
    show(null, "needs a source that has a place");
  } else if (subject !== shown && !soundComesFirst()) {
    const startedMs = performance.now();
    const decay = await ask("decay", { mix, source: source.source, seconds }, signal);
    show(decay, `of ${source.name}${isStill ? "" : ` at ${seconds.toFixed(1)} s`}${decay.bands.length > 0 ? "" : ": no sound arrives"}`);
    shown = subject;

    // Resting for as long as it took leaves the sound half of a core more.
    await delay(state.transport === "playing" ? performance.now() - startedMs : 0);
  }
}, error => show(null, error.message));

function nameOf({ hertz, t30 }) {
  const band = hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`;
  return t30 === null ? band : `${band} ${t30.toFixed(2)} s`;
}

function show(decay, note) {
  const series = (decay?.bands ?? []).map((band, colour) => {
    const end = band.decibels.findIndex(level => level < FLOOR_DECIBELS);
    const levels = end < 0 ? band.decibels : band.decibels.slice(0, end + 1);
    return { name: nameOf(band), colour, lines: [levels.map((level, step) => [step * decay.stepSeconds, level])] };
  });
  const seconds = Math.max(...series.map(band => band.lines[0].at(-1)[0]), 0.01);
  shown = null;
  setText(byId("decay-note"), note);
  plot.show(series.length === 0 ? null : {
    x: { title: "Time (s)", low: 0, high: 1.05 * seconds },
    y: { title: "Energy left (dB)", low: FLOOR_DECIBELS, high: 0 },
    series,
  });
  showLegend(byId("decay-legend"), series);
  byId("decay-legend").prepend(decay?.bands.some(band => band.t30 !== null) ? "T30" : "");
}

on("scene mix", () => follow.abort());
on("transport", () => state.transport === "starting" && follow.abort());
on("scene selection mix time transport", () => follow.request());
