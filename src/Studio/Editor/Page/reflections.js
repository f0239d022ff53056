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

/** The axes stay as they are while the paths fit them fairly, so that what moves is the reflections. */
function extentFor(paths) {
  const last = paths.reduce((latest, path) => Math.max(latest, path.milliseconds), 1);
  const top = 10 * Math.ceil((paths.reduce((loudest, path) => Math.max(loudest, path.decibels), -300) + 1) / 10);
  return {
    last: extent?.last >= last && extent.last < 2.5 * last ? extent.last : 1.15 * last,
    top: extent?.top >= top && extent.top <= top + 20 ? extent.top : top,
  };
}

function show(paths, note) {
  state.reflections = paths;
  emit("reflections");
  setText(byId("reflectogram-note"), note);
  extent = extentFor(paths);
  const floor = extent.top - RANGE_DECIBELS;
  const series = ORDER_NAMES.map((name, colour) => ({
    name,
    colour,
    lines: paths.filter(path => Math.min(path.order, ORDER_NAMES.length - 1) === colour)
      .map(path => [[path.milliseconds, floor], [path.milliseconds, path.decibels]]),
  })).filter(order => order.lines.length > 0);
  plot.show(paths.length === 0 ? null : {
    x: { title: "Delay (ms)", low: 0, high: extent.last },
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
