// The circle on which a direction is marked. Azimuths are degrees counter-clockwise from straight ahead, as the server has them.

const headRadius = 48;
const tickStepDegrees = 45;
const turnsDegrees = { ArrowLeft: 5, ArrowRight: -5, PageUp: 45, PageDown: -45 };
const sliderTurnsDegrees = { ...turnsDegrees, ArrowDown: 5, ArrowUp: -5 };

const byId = id => document.getElementById(id);
const dial = byId("dial");
const insideHead = document.querySelector("[name=insideHead]");

let azimuth = null;

const signed = degrees => 180 - ((540 - degrees) % 360);

export function describe(degrees) {
  if (degrees === 0 || degrees === 180) {
    return degrees === 0 ? "straight ahead" : "straight behind";
  }

  const half = Math.abs(degrees) === 90 ? "" : Math.abs(degrees) < 90 ? ", in front" : ", behind";
  return `${Math.abs(degrees)}° to the ${degrees > 0 ? "left" : "right"}${half}`;
}

function place(element, degrees) {
  element.setAttribute("visibility", degrees === null ? "hidden" : "visible");
  element.setAttribute("transform", `rotate(${-(degrees ?? 0)})`);
}

function mark(degrees, isInside) {
  azimuth = degrees === null ? null : signed(Math.round(degrees));
  insideHead.checked = isInside;
  place(byId("mark"), azimuth);
  place(byId("pointer"), azimuth);
  byId("head").classList.toggle("marked", isInside);

  const words = isInside ? "inside the head" : azimuth === null ? "not marked yet" : describe(azimuth);
  byId("direction").textContent = words[0].toUpperCase() + words.slice(1);
  dial.setAttribute("aria-valuetext", words);
  dial.setAttribute("aria-valuenow", (360 - (azimuth ?? 0)) % 360);
}

const isLocked = () => insideHead.matches(":disabled") || !dial.checkVisibility();

function markAtPointer(event) {
  if (event.buttons !== 1 || isLocked()) {
    return;
  }

  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(dial.getScreenCTM().inverse());
  const isInside = Math.hypot(x, y) <= headRadius;
  mark(isInside ? null : (Math.atan2(-x, -y) * 180) / Math.PI, isInside);
}

/** The keys work wherever the focus is, except among radio buttons, which have their own use for arrows. */
function turnByKey(event) {
  const turn = (event.target === dial ? sliderTurnsDegrees : turnsDegrees)[event.key];
  if (!turn || isLocked() || event.target.type === "radio" || event.altKey || event.ctrlKey || event.metaKey) {
    return;
  }

  event.preventDefault();
  mark((azimuth ?? 0) + (event.shiftKey ? Math.sign(turn) : turn), false);
}

for (let degrees = 0; degrees < 360; degrees += tickStepDegrees) {
  const tick = document.createElementNS(dial.namespaceURI, "path");
  tick.setAttribute("d", "M0 -133v-14");
  place(tick, degrees);
  byId("ticks").append(tick);
}

dial.addEventListener("pointerdown", markAtPointer);
dial.addEventListener("pointermove", markAtPointer);
document.addEventListener("keydown", turnByKey);
insideHead.addEventListener("change", () => mark(null, insideHead.checked));

export const read = () => ({ azimuth, insideHead: insideHead.checked });

export const showPlayed = degrees => place(byId("played"), degrees);

export function reset() {
  mark(null, false);
  showPlayed(null);
}
