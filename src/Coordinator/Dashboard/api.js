// The coordinator's API. Addresses are relative, so that the page works behind a proxy that adds a prefix.

const tokenKey = "renderfarm-token";
const patienceMs = 15_000;

/** The farm answered, and said no. `code` is the problem's stable name. */
export class Refusal extends Error {
  constructor(message, code) {
    super(message);
    this.code = code;
  }
}

/** The token lasts as long as the tab, and goes to no other. */
export const token = {
  get: () => sessionStorage.getItem(tokenKey),
  set: text => sessionStorage.setItem(tokenKey, text),
  forget: () => sessionStorage.removeItem(tokenKey),
};

export async function call(route, method = "GET") {
  const response = await fetch(`v1/${route}`, {
    method,
    headers: token.get() ? { Authorization: `Bearer ${token.get()}` } : {},
    cache: "no-store",
    signal: AbortSignal.timeout(patienceMs),
  });
  if (response.ok) {
    return response.json();
  }

  const problem = await response.json().catch(() => ({}));
  throw new Refusal(problem.detail ?? `The farm answered ${response.status}.`, problem.code);
}

export const jobRoute = id => `jobs/${encodeURIComponent(id)}`;

export const explain = error => (error instanceof Refusal ? error.message : "The coordinator does not answer.");
