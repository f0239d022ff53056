// The controls that play and seek, and the line that says what is heard.

import { byId, setText } from "./dom.js";
import { gains } from "./gains.js";
import { chosenRouting } from "./monitor.js";
import { hold, pause, play, playback } from "./player.js";
import { chosenMix, on, sceneSeconds, state } from "./state.js";

const STEP_SECONDS = { ArrowLeft: -0.1, ArrowDown: -0.1, ArrowRight: 0.1, ArrowUp: 0.1 };

const slider = byId("time");
let isScrubbing = false;

export function togglePlaying() {
  if (state.view) {
    (state.transport === "paused" ? play : pause)();
  }
}

function resume() {
  if (state.transport !== "paused") {
    (state.seconds < sceneSeconds() ? play : pause)();
  }
}

function describeSound() {
  const mix = chosenMix();
  const isPlaying = state.transport === "filling" || state.transport === "playing";
  return [
    state.transport === "starting" && "Rendering…",
    isPlaying && playback.hasFallenBehind && "Rendering has fallen behind, so the sound has gaps.",
    isPlaying && playback.isDraft && "The reverberation is a draft until the room has been traced.",
    (!gains.areFinal || (isPlaying && playback.isProvisional)) && "The level is provisional.",
    mix.isPreview && "This preview is not one of the scene's outputs.",
    mix.channels > 2 && `Channels: ${chosenRouting().label}.`,
  ].filter(Boolean).join(" ");
}

function showStatus() {
  const problem = gains.problem ?? playback.problem;
  setText(byId("sound-status"), problem ?? describeSound());
  byId("sound-status").classList.toggle("trouble", Boolean(problem));
}

function show() {
  slider.max = sceneSeconds();
  slider.value = state.seconds;
  slider.ariaValueText = `${state.seconds.toFixed(1)} seconds`;
  setText(byId("clock"), `${state.seconds.toFixed(2)} / ${sceneSeconds().toFixed(2)} s`);
  setText(byId("play"), state.transport === "paused" ? "Play" : "Pause");
  byId("play").disabled = false;
  showStatus();
}

function endScrubbing() {
  if (isScrubbing) {
    isScrubbing = false;
    resume();
  }
}

byId("play").addEventListener("click", togglePlaying);
slider.addEventListener("pointerdown", () => {
  if (state.view) {
    isScrubbing = true;
    hold(state.seconds);
  }
});
addEventListener("pointerup", endScrubbing);
addEventListener("pointercancel", endScrubbing);
slider.addEventListener("input", () => {
  if (state.view) {
    hold(slider.valueAsNumber);
    if (!isScrubbing) {
      resume();
    }
  }
});
slider.addEventListener("keydown", event => {
  if (state.view && event.key in STEP_SECONDS) {
    event.preventDefault();
    hold(Math.round(10 * state.seconds) / 10 + STEP_SECONDS[event.key] * (event.shiftKey ? 10 : 1));
    resume();
  }
});
on("scene", () => playback.problem = null);
on("scene time transport mix routing gains", show);
on("ended", () => byId("loop").checked && play());
