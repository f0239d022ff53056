// Takes the listener from the briefing through the trials to the end.

import * as abx from "./abx.js";
import * as api from "./api.js";
import * as localization from "./localization.js";
import * as player from "./player.js";
import "./shortcuts.js";
import { runTrial } from "./trial.js";

const tests = { localization, abx };
const byId = id => document.getElementById(id);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function show(screen) {
  for (const id of ["briefing", "trial", "finished"]) {
    byId(id).hidden = id !== screen;
  }

  byId(screen).querySelector("h2").focus();
}

function showProblem(error) {
  byId("problem").textContent = api.explain(error);
}

function describeExtent({ trials, practiceTrials, answered }) {
  const practice = practiceTrials > 0 ? `, after ${practiceTrials} for practice in which you are told the right answer` : "";
  const earlier = answered > 0 ? ` You have given ${counted(answered, "answer")} already.` : "";
  return `The test has ${counted(trials - practiceTrials, "trial")}${practice}. Each answer is saved, so rest when you like.${earlier}`;
}

async function brief(state) {
  byId("extent").textContent = describeExtent(state);
  byId("start").textContent = state.answered > 0 ? "Carry on" : "Start";
  document.querySelectorAll("[data-test]").forEach(part => (part.hidden = part.dataset.test !== state.test));
  show("briefing");
  await new Promise(resolve => byId("start").addEventListener("click", resolve, { once: true }));
  byId("problem").textContent = "";
  player.stop();
}

async function playChannelCheck(button) {
  const buffer = await player.decode(await api.getChannelCheck(button.dataset.ear));
  if (button.checkVisibility()) {
    player.play(buffer, button);
  }
}

/** Whatever goes wrong between trials leads back to the briefing, from which the run carries on where the server has it. */
async function run() {
  let state = await api.getState();
  while (state.trial !== null) {
    await brief(state);
    show("trial");
    try {
      while (state.trial !== null) {
        state = await runTrial(tests[state.test], state);
      }
    } catch (error) {
      showProblem(error);
      state = await api.getState().catch(() => state);
    }
  }

  show("finished");
}

for (const button of document.querySelectorAll("[data-ear]")) {
  button.addEventListener("click", () => playChannelCheck(button).catch(showProblem));
}

run().catch(showProblem);
