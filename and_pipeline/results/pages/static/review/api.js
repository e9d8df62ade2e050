// Calls to the server, and the page's own addresses.

let ownToken = null;
export const useToken = (token) => (ownToken = token);

export class Refusal extends Error {
  constructor(status, message, inTheWay) {
    super(message);
    Object.assign(this, { stale: status === 412, inTheWay });
  }
}

export async function call(route, options = {}, token = ownToken) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`api/${route}`, { ...options, headers }).catch(() => {
    throw new Refusal(0, "The server does not answer. Start it again, then reload this page.");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: `The server failed (${response.status}).` }));
  throw new Refusal(response.status, refusal.error, refusal.in_the_way);
}

// A list gives its key once for each item, and null not at all.
const queryOf = (values) => new URLSearchParams(Object.entries(values).flatMap(([key, value]) => [value ?? []].flat().map((item) => [key, item])));

export const get = async (route, query = {}) => (await call(`${route}?${queryOf(query)}`)).json();
export const post = async (route, body) => (await call(route, { method: "POST", body: JSON.stringify(body) })).json();
// `opened` may have a `question`, or a `profile` and the one to compare it `with`.
export const linkTo = (block, opened = {}) => `#${queryOf({ name: block, ...opened })}`;

// Also loads the page afresh when it is the one on screen. `isLed` says that the reviewer did not ask for it.
export function goTo(link, isLed = false) {
  history.pushState(null, "", link);
  dispatchEvent(Object.assign(new Event("hashchange"), { isLed }));
}
