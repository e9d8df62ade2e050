// Who is at work in this tab. A token comes in the link's fragment, which no server or log ever sees.
// A tab keeps its own. The browser remembers them all only so that a saved address opens in a new tab.
import { html } from "../dom.js";
import { call, useToken } from "./api.js";
import { choose } from "./dialog.js";

const nameOf = async (token) => (await (await call("reviewer", {}, token)).json()).reviewer;

// Gives the reviewer's name, or is refused.
export async function signIn() {
  const address = new URLSearchParams(location.hash.slice(1));
  const invited = address.get("token"), own = sessionStorage.getItem("token"), known = localStorage.getItem("token")?.split(" ") ?? [];
  const invitedName = invited && (await nameOf(invited));
  const tokenOf = new Map();
  // One that was revoked, or is another registry's, names nobody.
  for (const token of own ? [own] : invited ? [] : known) await nameOf(token).then((name) => tokenOf.set(name, token), () => {});
  if (invited) tokenOf.set(invitedName, invited);
  if (!tokenOf.size) return nameOf(null);

  const names = [...tokenOf.keys()];
  const why = invited ? `This link is for ${invitedName}, and this tab was ${names[0]}'s.` : "Several reviewers have used this browser.";
  let place = names.length > 1 ? null : 0;
  while (place == null) place = await choose(html("p", { class: "asked" }, `${why} Who are you?`), ...names);
  const token = tokenOf.get(names[place]);
  useToken(token);
  sessionStorage.setItem("token", token);
  localStorage.setItem("token", [...new Set([...known, token])].join(" "));
  address.delete("token");
  if (invited) history.replaceState(null, "", `#${address}`);
  return names[place];
}
