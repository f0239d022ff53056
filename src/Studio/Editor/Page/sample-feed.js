import { ask } from "./api.js";
import { gains, usableGains } from "./gains.js";
import { delay } from "./latest.js";
import { chosenMix, state } from "./state.js";

/** How long sound waits for the room's trace. After that it starts as a draft, with the reverberation estimated. */
const MAX_TRACE_WAIT_MS = 450;

/** By which the server tells this page's playback from another's. */
const page = Math.random().toString(36).slice(2);

/** The chosen output's samples from a frame onward, a block at a time. */
export class SampleFeed {
  #signal;
  #channels;
  #channelCount = chosenMix().channels;
  #isTraced = !state.view.isTraced;
  #wasDraft = false;

  /** Holds stand-in gains to full scale, since the scene may have become much louder than the one that they were for. */
  #attenuation = 1;

  /** The frames from which the reverberation, and the level, are those of `render`. */
  draftUntil = 0;
  provisionalUntil = 0;

  /** @param channels Those to take, counted from 0. */
  constructor(frame, channels, signal) {
    this.frame = frame;
    this.#channels = channels;
    this.#signal = signal;
  }

  /** Resolves when the first block can be asked for. */
  async prepare() {
    if (!this.#isTraced) {
      // Whatever makes the trace fail makes the samples fail too, and is reported then.
      const traced = ask("trace", { mix: state.mix }, this.#signal).catch(() => null).then(() => this.#isTraced = true);
      await Promise.race([traced, delay(MAX_TRACE_WAIT_MS)]);
    }

    this.#signal.throwIfAborted();
    await usableGains();
  }

  /** An array for each channel. */
  async next() {
    const { values, areFinal, problem } = gains;
    if (problem) {
      throw new Error(problem);
    }

    const isDraft = !this.#isTraced;
    const request = { mix: state.mix, page, frame: this.frame, gains: values, isDraft };
    const samples = new Float32Array(await ask("samples", request, this.#signal));
    const length = samples.length / this.#channelCount;
    this.frame += length;
    this.draftUntil = isDraft || this.#wasDraft ? this.frame : this.draftUntil;
    this.#wasDraft = isDraft;
    if (!areFinal) {
      this.provisionalUntil = this.frame;
      this.#attenuation = Math.min(this.#attenuation, 1 / samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1));
    }

    const scale = areFinal ? 1 : this.#attenuation;
    return this.#channels.map(channel => new Float32Array(length).map((_, index) => samples[index * this.#channelCount + channel] * scale));
  }
}
