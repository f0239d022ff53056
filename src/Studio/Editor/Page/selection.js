import { emit, on, state } from "./state.js";

/** The id of the source that was selected last, whose paths are shown even while the listener is selected. */
let studied = null;

const hasPaths = body => body.source !== null && !body.isDiffuse;

export const selectedBody = () => state.view?.bodies.find(body => body.id === state.body);

export const selectedHandle = () => selectedBody()?.handles.find(handle => handle.id === state.handle);

/** Undefined if all sources are diffuse. */
export const studiedSource = () =>
  state.view.bodies.find(body => body.id === studied && hasPaths(body)) ?? state.view.bodies.find(hasPaths);

export function select(body, handle = null) {
  if (body !== state.body || handle !== state.handle) {
    Object.assign(state, { body, handle });
    studied = hasPaths(selectedBody()) ? body : studied;
    emit("selection");
  }
}

// This module is loaded before those that draw, so they never see a selection that the new scene lacks.
on("scene", () => {
  state.body = (selectedBody() ?? studiedSource() ?? state.view.bodies[0]).id;
  state.handle = selectedHandle()?.id ?? null;
  studied = hasPaths(selectedBody()) ? state.body : studied;
});
