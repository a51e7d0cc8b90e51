// The REST routes, relative to the page.

// Longer than the server itself waits for the scheduler.
const PATIENCE_MILLIS = 7000;

class Failure extends Error {
  // The status is HTTP's, or 0 if nothing answered.
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const request = (url, credentials) => fetch(url, { credentials, signal: AbortSignal.timeout(PATIENCE_MILLIS) });

export async function get(route, parameters = {}) {
  // Not relative to the whole address, which fetch refuses if it holds a login.
  const url = new URL(`v1/${route}`, location.origin + location.pathname);
  url.search = new URLSearchParams(parameters);
  const response = await request(url, 'same-origin').catch(async (failure) => {
    // The browser holds a refused request while it asks for a login. One that may carry none is not held.
    const bare = failure.name === 'TimeoutError' ? await request(url, 'omit').catch(() => null) : null;
    throw new Failure(bare?.status === 401 ? 401 : 0, 'the controller does not answer');
  });
  const body = await response.json().catch(() => null);
  if (!response.ok || body === null) {
    throw new Failure(response.status, body?.error ?? `the controller answers with HTTP ${response.status}`);
  }
  return body;
}

// Null in place of what has ceased to exist, as a flow may at any moment.
export const unlessGone = (answer) => answer.catch((failure) => {
  if (failure.status === 404) {
    return null;
  }
  throw failure;
});
