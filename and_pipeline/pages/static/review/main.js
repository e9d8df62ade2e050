// Picks the page for the address.
import { html, show } from "../dom.js";
import { get } from "./api.js";
import { bindEverywhere, bindPage, showKeys } from "./keys.js";
import { openName } from "./name/page.js";
import { undoLast } from "./name/saving.js";
import { openProgress } from "./progress.js";
import { openQueue } from "./queue.js";
import { searchBox } from "./search.js";

const main = document.querySelector("main");
let visits = 0;

async function route() {
  const address = new URLSearchParams(location.hash.slice(1));
  if (address.has("token")) return location.reload();
  const visit = ++visits;
  const isCurrent = () => visit === visits;
  bindPage({});
  main.ariaBusy = "true";
  try {
    if (address.has("name")) await openName(main, isCurrent, address.get("name"), address.get("question"), address.get("profile"));
    else await (address.has("progress") ? openProgress : openQueue)(main, isCurrent);
  } catch (error) {
    if (isCurrent()) show(main, html("p", { class: "empty", role: "alert" }, error.message));
  }
  if (isCurrent()) main.ariaBusy = "false";
}

document.getElementById("help").addEventListener("click", showKeys);
bindEverywhere({ "/": () => searchBox.focus(), "?": showKeys, q: () => (location.hash = ""), u: () => undoLast() });
addEventListener("hashchange", route);
route();
// If this fails, so has the page's own call, which says why.
get("reviewer").then(({ reviewer }) => show(document.getElementById("reviewer"), reviewer), () => {});
