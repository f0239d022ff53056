// Fetches the scene's samples a block at a time, queues them end to end, and keeps the scene's time.

import { ask } from "./api.js";
import { Voice } from "./audio-output.js";
import { gains, usableGains } from "./gains.js";
import { delay } from "./latest.js";
import { chosenRouting } from "./monitor.js";
import { clamp } from "./numbers.js";
import { chosenMix, emit, on, sceneSeconds, state } from "./state.js";

/** Sound starts once this much has come, and is then kept this far ahead. */
const START_SECONDS = 0.2;
const AHEAD_SECONDS = 1.2;

/** From queueing a first piece to its start. */
const LEAD_SECONDS = 0.03;

const POLL_MS = 30;

/** By which the server tells this page's playback from another's. */
const page = Math.random().toString(36).slice(2);

/** `hasFallenBehind` and `isProvisional` are about the present run; `problem` is what ended the last one. */
export const playback = { hasFallenBehind: false, isProvisional: false, problem: null };

let run = null;

/** One stretch of playing, from a frame until it is stopped or the scene ends. */
class Run {
  #stop = new AbortController();
  #view = state.view;
  #channelCount = chosenMix().channels;
  #routing = chosenRouting();
  #voice = new Voice(state.view.sampleRate, this.#routing.deviceChannelCount);

  /** The scene's frames from `#first` up to `#queued` play without a gap, at `#offset` frames later on the voice's clock. */
  #first;
  #queued;
  #offset = null;

  #provisionalUntil = 0;

  /** Holds stand-in gains to full scale, since the scene may have become much louder than the one that they were for. */
  #attenuation = 1;

  constructor(frame) {
    this.#first = this.#queued = frame;
  }

  get frame() {
    const latency = (this.#voice.context.outputLatency || 0) * this.#view.sampleRate;
    return this.#offset === null ? this.#first : clamp(this.#voice.frame - latency - this.#offset, this.#first, this.#queued);
  }

  get isProvisional() {
    return this.frame < this.#provisionalUntil;
  }

  stop() {
    this.#stop.abort();
    this.#voice.stop();
  }

  /** Resolves to whether it has played to the end. */
  async play() {
    const { frames, sampleRate } = this.#view;
    try {
      await usableGains();
      while (this.#queued < frames) {
        await this.#until(() => this.#queued - this.frame < AHEAD_SECONDS * sampleRate);
        this.#queue(await this.#fetch(this.#offset === null ? START_SECONDS * sampleRate : 1));
      }

      await this.#until(() => this.frame >= frames);
      return true;
    } catch (error) {
      if (this.#stop.signal.aborted) {
        return false;
      }

      throw error;
    }
  }

  async #until(holds) {
    while (!this.#stop.signal.aborted && !holds()) {
      await delay(POLL_MS);
    }

    this.#stop.signal.throwIfAborted();
  }

  /** At least some frames unless the scene ends first, in pieces that each have an array for each channel. */
  async #fetch(minFrames) {
    const pieces = [];
    for (let frame = this.#queued; frame < Math.min(this.#queued + minFrames, this.#view.frames);) {
      const { values, areFinal, problem } = gains;
      if (problem) {
        throw new Error(problem);
      }

      const samples = new Float32Array(await ask("samples", { mix: state.mix, page, frame, gains: values }, this.#stop.signal));
      const length = samples.length / this.#channelCount;
      frame += length;
      if (!areFinal) {
        this.#provisionalUntil = frame;
        this.#attenuation = Math.min(this.#attenuation, 1 / samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1));
      }

      const scale = areFinal ? 1 : this.#attenuation;
      const take = channel => new Float32Array(length).map((_, index) => samples[index * this.#channelCount + channel] * scale);
      pieces.push(this.#routing.channels.map(take));
    }

    return pieces;
  }

  #queue(pieces) {
    const isFirst = this.#offset === null;
    if (isFirst || this.#queued + this.#offset < this.#voice.frame) {
      playback.hasFallenBehind = !isFirst;
      this.#first = this.#queued;
      this.#offset = this.#voice.frame + Math.round(LEAD_SECONDS * this.#view.sampleRate) - this.#queued;
    }

    for (const channels of pieces) {
      this.#voice.queue(channels, this.#queued + this.#offset);
      this.#queued += channels[0].length;
    }

    if (isFirst) {
      setTransport("playing");
    }
  }
}

export function play() {
  const { frames, sampleRate } = state.view;
  const frame = Math.round(state.seconds * sampleRate);
  Object.assign(playback, { hasFallenBehind: false, isProvisional: false, problem: null });
  run?.stop();
  run = null;
  setTransport("starting");
  playFrom(frame < frames ? frame : 0);
}

export function pause() {
  run?.stop();
  run = null;
  setTransport("paused");
}

/** Sound goes on from there once `play` is called. */
export function hold(seconds) {
  run?.stop();
  run = null;
  state.seconds = clamp(seconds, 0, sceneSeconds());
  emit("time");
}

async function playFrom(frame) {
  try {
    run = new Run(frame);
    followClock(run);
    if (await run.play()) {
      hold(sceneSeconds());
      pause();
      emit("ended");
    }
  } catch (error) {
    playback.problem = error.message;
    pause();
  }
}

function followClock(followed) {
  if (run === followed) {
    const seconds = run.frame / state.view.sampleRate;
    playback.isProvisional = run.isProvisional;
    if (seconds !== state.seconds) {
      state.seconds = seconds;
      emit("time");
    }

    requestAnimationFrame(() => followClock(followed));
  }
}

function setTransport(transport) {
  state.transport = transport;
  emit("transport");
}

// A hidden page draws no frames, but goes on playing while the scene is edited elsewhere.
setInterval(() => {
  if (run && document.hidden) {
    state.seconds = run.frame / state.view.sampleRate;
  }
}, POLL_MS);
on("scene mix routing", () => state.transport === "paused" || play());
