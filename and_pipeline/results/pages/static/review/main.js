// Picks the page for the address.
import { html, show } from "../dom.js";
import { openDecisions } from "./decisions.js";
import { bindEverywhere, bindPage, showKeys } from "./keys.js";
import { openName } from "./name/page.js";
import { hold } from "./pace.js";
import { openProgress } from "./progress.js";
import { openQueue } from "./queue.js";
import { signIn } from "./reviewer.js";
import { forgetTrail, setOpen, setReviewer, undoOnOffer } from "./saving.js";
import { searchBox } from "./search.js";
import { hush } from "./toast.js";

const PAGES = { name: openName, profile: openName, decisions: openDecisions, progress: openProgress };
const main = document.querySelector("main");
let visits = 0, signedIn;

async function route(event) {
  if (event && new URLSearchParams(location.hash.slice(1)).has("token")) return location.reload();
  const visit = ++visits;
  const isCurrent = () => visit === visits;
  if (!event?.isLed) {
    forgetTrail();
    hush();
  }
  bindPage({});
  setOpen({ isCurrent });
  main.ariaBusy = "true";
  try {
    await (signedIn ??= signIn().then(greet));
    const address = new URLSearchParams(location.hash.slice(1));
    await (PAGES[Object.keys(PAGES).find((key) => address.has(key))] ?? openQueue)(main, isCurrent, address);
  } catch (error) {
    if (isCurrent()) show(main, html("p", { class: "empty", role: "alert" }, error.message));
  }
  if (!isCurrent()) return;
  main.ariaBusy = "false";
  hold();
}

function greet(reviewer) {
  setReviewer(reviewer);
  show(document.getElementById("reviewer"), "Reviewing as ", html("b", {}, reviewer));
}

document.getElementById("help").addEventListener("click", showKeys);
bindEverywhere({
  "/": () => searchBox.focus(), "?": showKeys, q: () => (location.hash = ""), d: () => (location.hash = "decisions"), u: undoOnOffer,
});
addEventListener("hashchange", route);
route();
