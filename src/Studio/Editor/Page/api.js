import { state } from "./state.js";

const GONE = 410;

/** Resolves to JSON or to an ArrayBuffer. An error has words for the user, and a `status` if the server gave one. */
export async function post(route, body, signal) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), signal };
  const response = await fetch(`/api/${route}`, request).catch(error => {
    throw signal?.aborted ? error : new Error("The studio's server does not answer; see the terminal that runs it.");
  });
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const reply = await (isJson ? response.json() : response.arrayBuffer());
  signal?.throwIfAborted();
  if (!response.ok) {
    throw Object.assign(new Error(reply.detail ?? `The server answered with status ${response.status}.`), { status: response.status });
  }

  return reply;
}

/** Asks about the scene that is shown. A server that has let go of it, or has been restarted, is sent its text again. */
export async function ask(route, body, signal) {
  const { view, viewText } = state;
  try {
    return await post(route, { scene: view.id, ...body }, signal);
  } catch (error) {
    const again = error.status === GONE ? await post("scene", { text: viewText }, signal) : null;
    if (!again?.view) {
      throw error;
    }

    view.id = again.view.id;
    return post(route, { scene: view.id, ...body }, signal);
  }
}
