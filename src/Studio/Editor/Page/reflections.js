// The studied source's paths at the present time: for the views, and as a reflectogram.

import { ask } from "./api.js";
import { byId, setText } from "./dom.js";
import { delay, LatestOnly } from "./latest.js";
import { Plot, showLegend } from "./plot.js";
import { studiedSource } from "./selection.js";
import { emit, on, state } from "./state.js";

const INTERVAL_MS = 40;
const RANGE_DECIBELS = 60;
const ORDER_NAMES = ["direct", "order 1", "2", "3", "4 and up"];

const plot = new Plot(byId("reflectogram"));

/** The axes only grow while one source is followed, so that what moves is the reflections. */
let extent = null;

const follow = new LatestOnly(async signal => {
  const source = studiedSource();
  if (!source) {
    show([], "needs a source that has a place");
    return;
  }

  const paths = await ask("reflections", { mix: state.mix, source: source.source, seconds: state.seconds }, signal);
  show(paths, `of ${source.name}, ${paths.length} ${paths.length === 1 ? "path" : "paths"}`);
  await delay(INTERVAL_MS);
}, error => show([], error.message));

function show(paths, note) {
  state.reflections = paths;
  emit("reflections");
  setText(byId("reflectogram-note"), note);
  extent = paths.reduce(
    (wide, path) => ({ last: Math.max(wide.last, path.milliseconds), top: Math.max(wide.top, 10 * Math.ceil((path.decibels + 1) / 10)) }),
    extent ?? { last: 1, top: -300 });
  const floor = extent.top - RANGE_DECIBELS;
  const series = ORDER_NAMES.map((name, colour) => ({
    name,
    colour,
    lines: paths.filter(path => Math.min(path.order, ORDER_NAMES.length - 1) === colour)
      .map(path => [[path.milliseconds, floor], [path.milliseconds, path.decibels]]),
  })).filter(order => order.lines.length > 0);
  plot.show(paths.length === 0 ? null : {
    x: { title: "Delay (ms)", low: 0, high: 1.05 * extent.last },
    y: { title: "dB at 1 kHz", low: floor, high: extent.top },
    series: series.toReversed(),
  });
  showLegend(byId("reflectogram-legend"), series);
}

on("scene selection mix", () => {
  extent = null;
  follow.abort();
  follow.request();
});
on("time", () => follow.request());
