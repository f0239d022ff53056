// The routes of the command that serves this page.

const conflictStatus = 409;

/** The server answered, and said no. */
class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

async function request(route, options) {
  const response = await fetch(route, options);
  if (response.ok) {
    return response;
  }

  const problem = await response.json().catch(() => ({}));
  throw new Refusal(problem.detail ?? `The server answered ${response.status}.`, response.status);
}

const trialRoute = state => `runs/${encodeURIComponent(state.run)}/trials/${state.trial}`;

export const getState = async () => (await request("state")).json();

export const getChannelCheck = async ear => (await request(`channel-checks/${ear}`)).arrayBuffer();

export const getSound = async (state, name) => (await request(`${trialRoute(state)}/sounds/${name}`)).arrayBuffer();

export async function postAnswer(state, answer) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(answer) };
  return (await request(`${trialRoute(state)}/answer`, options)).json();
}

/** Whether the run has moved on without this page, as when another tab has answered. */
export const isOutOfStep = error => error.status === conflictStatus;

export function explain(error) {
  if (error instanceof TypeError) {
    return "The test's command does not answer. Your earlier answers are saved: run it again, and open the address that it prints.";
  }

  return error.message;
}
