// The first page: the decisions most worth a person's time.
import { count, html, percent, show } from "../dom.js";
import { get, linkTo } from "./api.js";
import { bindPage } from "./keys.js";
import { chanceOfYes, wording } from "./questions.js";
import { isUndoOnOffer, undoButton } from "./saving.js";

const side = ({ papers, org, title }) =>
  html("span", { class: "side" }, html("span", {}, html("b", {}, count(papers, "paper")), org && ` · ${org}`), html("span", { class: "soft" }, title ?? "Untitled"));

function row(question, best) {
  return html("a", { class: "entry", href: linkTo(question.block, { question: question.key }) },
    html("span", { class: "side" }, html("b", {}, [...new Set(question.sides.map(({ name }) => name))].join(" / ")), html("span", { class: question.kind }, wording(question).asks)),
    question.sides.map(side),
    html("span", { class: "worth", title: "The model's chance that the answer is yes. The bar shows how much an answer is expected to put right." },
      html("span", { class: "soft" }, `${percent(chanceOfYes(question))} likely yes`),
      html("span", { class: "bar" }, html("i", { style: { width: percent(question.worth / best) } }))));
}

export async function openQueue(main, isCurrent) {
  let cursor = 0;
  const entries = () => [...main.querySelectorAll(".entry")];
  function move(step) {
    cursor = Math.max(0, Math.min(cursor + step, entries().length - 1));
    entries().forEach((entry, index) => entry.classList.toggle("cursor", index === cursor));
    if (step) entries()[cursor]?.scrollIntoView({ block: "nearest" });
  }
  bindPage({ arrowdown: () => move(1), j: () => move(1), arrowup: () => move(-1), k: () => move(-1), enter: () => entries()[cursor]?.click() });

  for (let unread = true; unread && isCurrent(); ) {
    const queue = await get("queue");
    if (!isCurrent()) return;
    unread = queue.unread;
    show(main, html("div", { class: "page" },
      html("h1", {}, "Queue"),
      html("p", { class: "soft" }, unread ? `Still reading ${count(unread, "name")}…` : "The decision most worth your time comes first."),
      isUndoOnOffer() && html("p", {}, undoButton()),
      queue.decided.length > 0 && html("div", { class: "card decided" }, html("b", {}, "The latest votes"), queue.decided.map(({ block, name, step, told }) =>
        html("p", {}, html("a", { href: linkTo(block) }, `${name} (${step})`), ` ${told.join(" ")}`))),
      queue.waiting.length > 0 && html("p", { class: "waiting" }, "Waiting for you: ",
        queue.waiting.map((name) => html("a", { href: linkTo(name.block) }, `${name.name} (${name.step})`))),
      html("div", { class: "card" }, queue.questions.map((question) => row(question, queue.questions[0].worth)),
        !queue.questions.length && !unread && html("p", { class: "empty" }, "Nothing is left in doubt. Search finds any name."))));
    move(0);
  }
}
