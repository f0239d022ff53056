// What is particular to a trial of the localisation test.

import * as dial from "./dial.js";

export const sounds = ["sound"];
export const playsAtOnce = true;

export const reset = dial.reset;

export const focus = () => document.getElementById("dial").focus();

export const read = form => ({ ...dial.read(), elevation: form.elements.elevation.value });

/** What the listener still has to do, if anything. */
export function lacking(answer) {
  if (answer.azimuth === null && !answer.insideHead) {
    return "Mark a direction, or the middle.";
  }

  return answer.elevation ? null : "Say whether it was above, level or below.";
}

export function showFeedback(feedback) {
  dial.showPlayed(feedback.azimuth);
  return `The green ring shows where it was: ${dial.describe(feedback.azimuth)}; ${feedback.elevation}.`;
}
