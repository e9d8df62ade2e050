// The decisions made so far, each with its own Undo.
import { html, number, sentence, show } from "../dom.js";
import { get, linkTo } from "./api.js";
import { setOpen, undo } from "./saving.js";
import { complain } from "./toast.js";

const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

function row(decision) {
  const { what, titles, note, correction, block, profile, bar, undone } = decision;
  return html("tr", { class: undone && "undone" },
    html("td", {}, html(block ? "a" : "span", { href: block && linkTo(block, { profile }) }, sentence(what)),
      html("p", { class: "soft" }, titles.join(" · ")), note && html("p", { class: "soft" }, sentence(note))),
    html("td", {}, decision.by, html("p", { class: "soft" }, when(decision.time), correction && ` · correction ${correction}`)),
    html("td", {}, bar || undone ? html("span", { class: "soft" }, sentence(bar ?? "undone")) : html("button", { onclick: () => undo(decision) }, "Undo")));
}

export async function openDecisions(main, isCurrent) {
  // An undone row stays in its place, so that no other slides under the pointer.
  const listed = new Map();
  let asked = 0, left = 0;

  function draw() {
    show(main, html("div", { class: "page" },
      html("h1", {}, "Decisions"),
      html("p", { class: "soft" }, "Every correction, and your own votes, finishes and questions set aside. The latest comes first."),
      html("div", { class: "card", id: "decisions" },
        listed.size ? html("table", {}, [...listed.values()].map(row)) : html("p", { class: "empty" }, "Nothing has been decided yet.")),
      left > 0 && html("p", {}, html("button", { onclick: () => more().catch(complain) }, `Show more (${number(left)} left)`))));
  }

  async function more() {
    const skip = asked, found = await get("decisions", { skip });
    if (!isCurrent() || skip !== asked) return;
    for (const decision of found.decisions) listed.set(decision.key, decision);
    [asked, left] = [skip + found.decisions.length, found.left];
    draw();
  }

  function undone(decision) {
    // A correction stays in the log, and anything else is gone from it.
    if (listed.has(decision.key) && !decision.correction) asked--;
    if (listed.has(decision.key)) listed.set(decision.key, { ...decision, undone: true });
    if (isCurrent()) draw();
  }

  await more();
  if (isCurrent()) setOpen({ isCurrent, undone });
}
