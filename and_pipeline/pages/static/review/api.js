// Calls to the server. A reviewer's token comes in the link's fragment, which no server or log ever sees.

const invited = new URLSearchParams(location.hash.slice(1)).get("token");
if (invited) {
  localStorage.setItem("token", invited);
  history.replaceState(null, "", location.pathname);
}
const token = invited ?? localStorage.getItem("token");

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.stale = status === 412;
  }
}

export async function call(route, options = {}) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`api/${route}`, { ...options, headers }).catch(() => {
    throw new Refusal(0, "The server does not answer. Start it again, then reload this page.");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: `The server failed (${response.status}).` }));
  throw new Refusal(response.status, error);
}

export const get = async (route, query = {}) => (await call(`${route}?${new URLSearchParams(query)}`)).json();
export const post = async (route, body) => (await call(route, { method: "POST", body: JSON.stringify(body) })).json();
export const linkTo = (block, question, profile) =>
  `#${new URLSearchParams({ name: block, ...(question && { question }), ...(profile && { profile }) })}`;

// Also loads the page afresh when it is the one on screen.
export function goTo(link) {
  history.pushState(null, "", link);
  dispatchEvent(new Event("hashchange"));
}
