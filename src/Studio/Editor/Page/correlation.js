// A test sound at a chosen angle, beside the normalised correlation of the two ears.

import { ask } from "./api.js";
import { Voice } from "./audio-output.js";
import { byId, setAttributes, setText } from "./dom.js";
import { LatestOnly } from "./latest.js";
import { degrees, wrapDegrees } from "./numbers.js";
import { pause } from "./player.js";
import { Plot } from "./plot.js";
import { on, soundComesFirst, state } from "./state.js";

const form = byId("probe");
const dial = byId("dial");
const plot = new Plot(byId("correlation"));

let isWantedAloud = false;
let isOutOfDate = true;
let voice = null;

const update = new LatestOnly(async signal => {
  const { azimuth, elevation, metres, sound, inScene } = form.elements;
  const wrong = form.querySelector(":invalid");
  if (wrong) {
    throw new Error(`${wrong.ariaLabel}: ${wrong.validationMessage}`);
  }

  const probe = {
    azimuth: azimuth.valueAsNumber,
    elevation: elevation.valueAsNumber,
    metres: metres.valueAsNumber,
    sound: sound.value,
    inScene: inScene.checked,
    seconds: state.seconds,
  };
  const isAloud = isWantedAloud;
  isWantedAloud = false;
  const reply = await ask("correlation", { probe }, signal);
  show(reply.correlation);
  if (isAloud) {
    hear(reply);
  }
}, error => {
  isWantedAloud = false;
  plot.show(null);
  say(error.message, true);
});

function say(text, isTrouble) {
  setText(byId("correlation-figures"), text);
  byId("correlation-figures").classList.toggle("trouble", isTrouble);
}

function show({ values, iacc, itdMicroseconds }) {
  const reach = (values.length - 1) / 2;
  const itd = Math.round(itdMicroseconds);
  const peak = [itdMicroseconds / 1000, Math.max(...values)];
  plot.show({
    x: { title: "Lead of the left ear (ms)", low: -1, high: 1 },
    y: { title: "Correlation", low: -1, high: 1 },
    series: [
      { colour: 0, lines: [values.map((value, index) => [index / reach - 1, value])] },
      { colour: 1, lines: [[[peak[0], -1], peak]], dot: peak },
    ],
  });
  say(`IACC ${iacc.toFixed(2)}, ITD ${itd} µs`, false);
}

function hear({ sampleRate, ears }) {
  const samplesOf = base64 => new Float32Array(Uint8Array.from(atob(base64), letter => letter.charCodeAt(0)).buffer);
  pause();
  voice?.stop();
  voice = new Voice(sampleRate);
  voice.queue(ears.map(samplesOf), voice.frame);
}

function refresh(isAloud) {
  setAttributes(byId("dial-sound"), { transform: `rotate(${-form.elements.azimuth.valueAsNumber || 0})` });
  isWantedAloud ||= isAloud;
  if (state.view) {
    update.request();
  }
}

function pointAt(event) {
  const { left, top, width, height } = dial.getBoundingClientRect();
  const angle = degrees(Math.atan2(left + width / 2 - event.clientX, top + height / 2 - event.clientY));
  form.elements.azimuth.value = wrapDegrees(5 * Math.round(angle / 5));
  refresh(false);
}

dial.addEventListener("pointerdown", event => {
  dial.setPointerCapture(event.pointerId);
  pointAt(event);
});
dial.addEventListener("pointermove", event => dial.hasPointerCapture(event.pointerId) && pointAt(event));
dial.addEventListener("pointerup", () => refresh(true));
form.addEventListener("input", () => refresh(false));
form.addEventListener("submit", event => {
  event.preventDefault();
  refresh(true);
});
on("scene", () => isOutOfDate = true);
on("scene transport", () => {
  if (soundComesFirst()) {
    voice?.stop();
  } else if (isOutOfDate) {
    isOutOfDate = false;
    refresh(false);
  }
});
