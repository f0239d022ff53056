// Plays one sound at a time, always from its start.

const sampleRateHz = 48_000;
const fadeSeconds = 0.02;

let context;
let playing;

// A browser lets sound start only after a click or a key, so the context is made on first use.
const audioContext = () => (context ??= new AudioContext({ sampleRate: sampleRateHz }));

export const decode = wav => audioContext().decodeAudioData(wav);

/** @param button Is highlighted while the sound plays. */
export function play(buffer, button) {
  stop();
  audioContext().resume();
  const source = new AudioBufferSourceNode(context, { buffer });
  const fader = new GainNode(context);
  source.connect(fader).connect(context.destination);
  source.onended = () => playing?.source === source && stop();

  // Every start waits as long as a fade takes, so two sounds never overlap and interfere.
  source.start(context.currentTime + fadeSeconds);
  button.classList.add("playing");
  playing = { source, fader, button };
}

export function stop() {
  if (!playing) {
    return;
  }

  const now = context.currentTime;
  playing.fader.gain.setValueAtTime(1, now).linearRampToValueAtTime(0, now + fadeSeconds);
  playing.source.stop(now + fadeSeconds);
  playing.button.classList.remove("playing");
  playing = undefined;
}
