// What is particular to a trial of the ABX test.

export const sounds = ["a", "b", "x"];
export const playsAtOnce = false;

export const focus = () => document.getElementById("position").focus();

export const read = form => ({ choice: form.elements.choice.value });

/** What the listener still has to do, if anything. */
export function lacking(answer, played) {
  const unheard = sounds.filter(name => !played.includes(name));
  if (unheard.length > 0) {
    return `Play ${new Intl.ListFormat("en-GB").format(unheard.map(name => name.toUpperCase()))} first.`;
  }

  return answer.choice ? null : "Say which one X is. If you cannot tell, guess.";
}

export const showFeedback = (feedback, answer) => `${answer.choice === feedback.x ? "Right" : "Wrong"}: X was ${feedback.x.toUpperCase()}.`;
