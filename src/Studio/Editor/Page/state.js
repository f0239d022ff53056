// What the page's parts share. A part that changes something emits the event that is named beside it.

export const state = {
  /** "text": what is in the editor. */
  text: "",

  /** "scene": the last text that had no mistakes, and the server's description of it. */
  view: null,
  viewText: null,

  /** "messages": the mistakes and warnings of the text that was checked last. */
  messages: [],

  /** "selection": ids. */
  body: null,
  handle: null,

  /** "time". */
  seconds: 0,

  /** "transport": "paused", "starting" while there is no sound yet, "filling" while little is queued, or "playing". */
  transport: "paused",

  /** "mix": the id of what is listened to. */
  mix: null,

  /** "previews": moves and turns that are drawn, though the text does not have them yet. */
  previews: [],

  /** "reflections": the paths of the source that is studied. */
  reflections: [],
};

const events = new EventTarget();

/** @param names Split by spaces. */
export function on(names, listener) {
  for (const name of names.split(" ")) {
    events.addEventListener(name, event => listener(event.detail));
  }
}

export const emit = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

export const hasMistakes = () => state.messages.some(message => !message.isWarning);

/** While this holds, whatever else takes rendering waits. */
export const soundComesFirst = () => state.transport === "starting" || state.transport === "filling";

export const sceneSeconds = () => state.view.frames / state.view.sampleRate;

export const chosenMix = () => state.view.mixes.find(mix => mix.id === state.mix);
