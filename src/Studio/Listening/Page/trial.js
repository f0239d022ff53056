// One trial of either test: its sounds, its answer, and the feedback of practice.

import * as api from "./api.js";
import * as player from "./player.js";

const byId = id => document.getElementById(id);
const form = byId("trial");
const soundButton = name => form.querySelector(`[data-sound=${name}]`);

let onSubmit = null;
let onPlay = null;

form.addEventListener("submit", event => {
  event.preventDefault();
  onSubmit?.();
});

for (const button of form.querySelectorAll("[data-sound]")) {
  button.addEventListener("click", () => onPlay?.(button.dataset.sound));
}

/** @param step "loading", "answering", "saving" or "reviewing". */
function enter(step, status = "") {
  form.dataset.step = step;
  byId("status").textContent = status;
  byId("action").textContent = step === "reviewing" ? "Next" : "Save the answer";
  form.querySelectorAll("fieldset").forEach(fieldset => (fieldset.disabled = step !== "answering"));
}

async function submitted() {
  await new Promise(resolve => (onSubmit = resolve));
  onSubmit = null;
}

function showPosition({ trial, trials, practiceTrials, answered }) {
  const isPractice = trial <= practiceTrials;
  const scored = `Trial ${trial - practiceTrials} of ${trials - practiceTrials}`;
  byId("position").textContent = isPractice ? `Practice ${trial} of ${practiceTrials}` : scored;
  Object.assign(byId("progress"), { max: trials, value: answered });
}

async function loadSounds(state, names) {
  const load = async name => [name, await player.decode(await api.getSound(state, name))];
  return Object.fromEntries(await Promise.all(names.map(load)));
}

/** Waits until an answer is whole and saved. One that cannot be saved stays on the page, to be sent again. */
async function collectAnswer(test, state, played) {
  const startMs = performance.now();
  let status = state.trial === state.practiceTrials + 1 && state.practiceTrials > 0 ? "Practice is over; answers count from here." : "";
  for (;;) {
    enter("answering", status);
    await submitted();
    const answer = test.read(form);
    status = test.lacking(answer, played) ?? "";
    if (status) {
      continue;
    }

    test.focus();
    enter("saving");
    try {
      const receipt = await api.postAnswer(state, { ...answer, plays: played.length, responseMs: Math.round(performance.now() - startMs) });
      byId("problem").textContent = "";
      return { answer, ...receipt };
    } catch (error) {
      if (api.isOutOfStep(error)) {
        throw error;
      }

      byId("problem").textContent = api.explain(error);
    }
  }
}

/**
 * @param test The module of the one test.
 * @returns The state after the trial.
 */
export async function runTrial(test, state) {
  form.reset();
  test.reset?.();
  showPosition(state);
  test.focus();
  enter("loading");
  try {
    const buffers = await loadSounds(state, test.sounds);
    const played = [];
    onPlay = name => {
      played.push(name);
      player.play(buffers[name], soundButton(name));
    };
    if (test.playsAtOnce) {
      onPlay(test.sounds[0]);
    }

    const saved = await collectAnswer(test, state, played);
    if (saved.feedback) {
      enter("reviewing", test.showFeedback(saved.feedback, saved.answer));
      await submitted();
    }

    return saved.state;
  } finally {
    onPlay = null;
    player.stop();
  }
}
