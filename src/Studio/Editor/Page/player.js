// Queues the scene's blocks of samples end to end, and keeps the scene's time.

import { Voice } from "./audio-output.js";
import { delay } from "./latest.js";
import { chosenRouting } from "./monitor.js";
import { clamp } from "./numbers.js";
import { SampleFeed } from "./sample-feed.js";
import { emit, on, sceneSeconds, state } from "./state.js";

/** How much is queued before sound starts, before other rendering may start, and from then on. */
const START_SECONDS = 0.2;
const FILLED_SECONDS = 1;
const AHEAD_SECONDS = 1.2;

/** From queueing a first piece to its start. */
const LEAD_SECONDS = 0.03;

const POLL_MS = 30;

/** The flags are about what is heard now; `problem` is what ended the last run. */
export const playback = { hasFallenBehind: false, isDraft: false, isProvisional: false, problem: null };

let run = null;

/** One stretch of playing, from a frame until it is stopped or the scene ends. */
class Run {
  #stop = new AbortController();
  #view = state.view;
  #routing = chosenRouting();
  #voice = new Voice(state.view.sampleRate, this.#routing.deviceChannelCount);

  /** The scene's frames from `#first` up to `#queued` play without a gap, at `#offset` frames later on the voice's clock. */
  #first;
  #queued;
  #offset = null;

  constructor(frame) {
    this.#first = this.#queued = frame;
    this.feed = new SampleFeed(frame, this.#routing.channels, this.#stop.signal);
  }

  get frame() {
    const latency = (this.#voice.context.outputLatency || 0) * this.#view.sampleRate;
    return this.#offset === null ? this.#first : clamp(this.#voice.frame - latency - this.#offset, this.#first, this.#queued);
  }

  stop() {
    this.#stop.abort();
    this.#voice.stop();
  }

  /** Resolves to whether it has played to the end. */
  async play() {
    const { frames, sampleRate } = this.#view;
    try {
      await this.feed.prepare();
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
    while (this.feed.frame < Math.min(this.#queued + minFrames, this.#view.frames)) {
      pieces.push(await this.feed.next());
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

    const isFilled = this.#queued >= Math.min(this.frame + FILLED_SECONDS * this.#view.sampleRate, this.#view.frames);
    if (state.transport !== "playing" && (isFirst || isFilled)) {
      setTransport(isFilled ? "playing" : "filling");
    }
  }
}

export function play() {
  const { frames, sampleRate } = state.view;
  const frame = Math.round(state.seconds * sampleRate);
  Object.assign(playback, { hasFallenBehind: false, isDraft: false, isProvisional: false, problem: null });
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
    playback.isDraft = run.frame < run.feed.draftUntil;
    playback.isProvisional = run.frame < run.feed.provisionalUntil;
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
