// The numbers of what is selected, and the controls that add and remove.

import { byId, make, setOptions, setText } from "./dom.js";
import { beginPreview, commit, edit } from "./edits.js";
import { round } from "./numbers.js";
import { poseOf } from "./poses.js";
import { select, selectedBody, selectedHandle } from "./selection.js";
import { hasMistakes, on, state } from "./state.js";

/** In the order of a pose. */
const fields = [...byId("pose").querySelectorAll("input")];

/** The field that is being typed in, which the moving scene must not overwrite. */
let typedField = null;

export async function removeSelected() {
  const { body, handle } = state;
  if (await edit("remove", { target: handle ?? body }) && handle) {
    select(body);
  }
}

function noteOn(body, handle) {
  const leftOut = body.handlesLeftOut ? `Its last ${body.handlesLeftOut} keyframes are not drawn; edit those in the text.` : null;
  const whole = !handle && body.handles.length > 0 ? "Moving it moves its whole trajectory." : null;
  const unturned = handle && handle.kind !== "keyframe" ? null : (handle ?? body).whyNotTurnable;
  return [...new Set([body.whyNotMovable, whole, unturned, leftOut])].filter(Boolean).join(" ");
}

function show() {
  const [body, handle] = [selectedBody(), selectedHandle()];
  setOptions(byId("body"), state.view.bodies.map(({ id, name }) => ({ id, label: name })), body.id);
  setOptions(byId("handle"), [{ id: "", label: "whole trajectory" }, ...body.handles], handle?.id ?? "");
  byId("handle").hidden = body.handles.length === 0;
  byId("pose").hidden = body.isDiffuse;
  fields.forEach((field, part) => field.disabled = Boolean(part < 3 ? body.whyNotMovable : (handle ?? body).whyNotTurnable));
  setText(byId("body-note"), noteOn(body, handle));
  byId("add-keyframe").disabled = !body.takesKeyframes;
  byId("remove").disabled = handle ? handle.kind !== "keyframe" : body.source === null;
  showPose();
}

function showPose() {
  const pose = poseOf(selectedBody(), selectedHandle());
  fields.forEach((field, part) => {
    if (field !== typedField) {
      field.value = part < pose.length ? round(pose[part], part < 3 ? 3 : 1) : "";
    }
  });
}

function setPart(part, value) {
  const [body, handle] = [selectedBody(), selectedHandle()];
  const target = (handle ?? body).id;
  const metres = [0, 1, 2].map(axis => axis === part ? round(value - poseOf(body, handle)[part], 4) : 0);
  commit(beginPreview(part < 3 ? { target, metres } : part === 3 ? { target, yaw: value } : { target, pitch: value }));
}

async function addSource(event) {
  const { name, sound } = event.target.elements;
  event.preventDefault();
  if (await edit("add-source", { name: name.value.trim(), sound: sound.value.trim() || "pink" })) {
    event.target.reset();
    select(state.view.bodies.at(-1).id);
  }
}

async function addKeyframe() {
  const { body, seconds } = state;
  if (await edit("add-keyframe", { target: body, seconds })) {
    select(body, state.view.bodies.find(each => each.id === body).handles.find(handle => handle.seconds === round(seconds, 2))?.id);
  }
}

fields.forEach((field, part) => {
  field.addEventListener("input", () => typedField = field);
  field.addEventListener("blur", () => typedField = null);
  field.addEventListener("change", () => {
    typedField = null;
    if (Number.isFinite(field.valueAsNumber)) {
      setPart(part, field.valueAsNumber);
    } else {
      showPose();
    }
  });
});
byId("body").addEventListener("change", event => select(event.target.value));
byId("handle").addEventListener("change", event => select(state.body, event.target.value || null));
byId("add-keyframe").addEventListener("click", addKeyframe);
byId("remove").addEventListener("click", removeSelected);
byId("add-source").addEventListener("submit", addSource);
on("scene selection", show);
on("scene", () => byId("sounds").replaceChildren(...state.view.sounds.map(value => make("option", { value }))));
on("time poses previews", () => state.view && showPose());
on("messages", () => byId("properties").disabled = hasMistakes());
