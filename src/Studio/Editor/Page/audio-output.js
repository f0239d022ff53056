// The way to the sound card, with the page's volume.

import { byId, setText } from "./dom.js";

const FADE_SECONDS = 0.004;

/** By sample rate. At the sound's own rate, the browser resamples the whole stream and leaves no seams between its pieces. */
const outputs = new Map();

const amplitude = () => 10 ** (byId("volume").valueAsNumber / 20);

function outputAt(sampleRate) {
  if (!outputs.has(sampleRate)) {
    const context = new AudioContext({ sampleRate });
    const volume = new GainNode(context, { gain: amplitude(), channelInterpretation: "discrete" });
    volume.connect(context.destination);
    outputs.set(sampleRate, volume);
  }

  return outputs.get(sampleRate);
}

/** How many channels the sound card has; two until something has been played. */
export const deviceChannels = () => Math.max(2, ...[...outputs.values()].map(volume => volume.context.destination.maxChannelCount));

/** Sound that is queued piece by piece, and can be stopped as one. */
export class Voice {
  #fader;

  /** @param deviceChannelCount For each to go to a channel of its own; without it, the browser mixes the channels to two. */
  constructor(sampleRate, deviceChannelCount) {
    const volume = outputAt(sampleRate);
    const channelCount = deviceChannelCount ?? 2;
    this.context = volume.context;
    this.context.resume();
    Object.assign(this.context.destination, { channelCount, channelInterpretation: "discrete" });
    const channelInterpretation = deviceChannelCount ? "discrete" : "speakers";
    this.#fader = new GainNode(this.context, { channelCount, channelCountMode: "explicit", channelInterpretation });
    this.#fader.connect(volume);
  }

  /** The context's clock, in frames. */
  get frame() {
    return Math.round(this.context.currentTime * this.context.sampleRate);
  }

  /** @param channels A Float32Array for each. */
  queue(channels, atFrame) {
    const { sampleRate } = this.context;
    const buffer = new AudioBuffer({ sampleRate, length: channels[0].length, numberOfChannels: channels.length });
    channels.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
    const node = new AudioBufferSourceNode(this.context, { buffer });
    node.connect(this.#fader);
    node.start(atFrame / sampleRate);
  }

  stop() {
    this.#fader.gain.setTargetAtTime(0, this.context.currentTime, FADE_SECONDS);
    setTimeout(() => this.#fader.disconnect(), 200);
  }
}

byId("volume").addEventListener("input", event => {
  const decibels = event.target.valueAsNumber;
  setText(byId("volume-text"), `${decibels > 0 ? "+" : ""}${decibels} dB`);
  outputs.forEach(volume => volume.gain.setTargetAtTime(amplitude(), volume.context.currentTime, FADE_SECONDS));
});
