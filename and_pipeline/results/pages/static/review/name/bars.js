// The strips around the ring and the columns: the name and its step, the question, the reasons, the operations.
import { capitalised, count, html, percent } from "../../dom.js";
import { chanceOfYes, wording } from "../questions.js";
import { undoButton } from "../saving.js";
import { chip } from "./columns.js";
import { OPERATIONS, editFor } from "./operations.js";
import { KINDS, UNASSIGNED, linksOn } from "./view.js";

const STEPS = {
  clean: "One reviewer separates or excludes whatever may not belong.",
  verify: "Everyone excludes what still does not belong. One vote is enough.",
  add: "Everyone assigns unassigned papers, or creates profiles of them, only when sure.",
  merge: "Everyone merges the profiles of one person. The majority decides.",
};
const keyed = (label, key, attributes) => html("button", attributes, `${label} `, html("kbd", {}, key.toUpperCase()));

export function nameBar(view, actions, hasRing) {
  const { step, team, can_finish: canFinish, waiting_for: waitingFor, decided } = view.state;
  const own = [...view.papers.keys()].filter((row) => !view.papers[row].is_elsewhere), residents = view.residents();
  const loose = view.papersIn(own.filter((row) => view.profileOf(row) === UNASSIGNED));
  const further = view.papersIn(view.elsewhere(residents.flatMap(({ rows }) => rows)));
  const totals = [count(view.papersIn(own), "paper"), count(residents.length, "profile"), loose && `${loose} unassigned`,
    further && `${count(further, "more paper")} under other names`];
  return [
    html("div", { class: "line" },
      html("div", {}, html("h1", {}, view.name), html("p", { class: "soft", id: "totals" }, totals.filter(Boolean).join(" · "))),
      keyed("Ring", "r", { "aria-pressed": `${hasRing}`, onclick: actions.switchRing, title: hasRing ? "Hide the ring" : "Show the ring" }),
      step === "done" && html("b", { class: "good" }, "✓ Finished"),
      canFinish && keyed(team ? `Finish ${step}` : "Finish", "f", { onclick: actions.finish, title: "Finished names are exported as labels" })),
    team && step !== "done" && [
      html("ol", { class: "steps" }, Object.keys(STEPS).map((each) => html("li", { "aria-current": each === step && "step" }, each))),
      html("p", { class: "soft" }, canFinish ? STEPS[step] : `Waiting for ${waitingFor.join(", ")}.`),
    ],
    decided && html("div", { class: "card decided" }, html("b", {}, `The vote at “${decided.step}”`), decided.told.map((told) => html("p", {}, told))),
  ];
}

export const linkSwitches = (actions) => Object.entries(KINDS).map(([kind, label], index) =>
  keyed(label, `${index + 1}`, { class: kind, "aria-pressed": `${linksOn.has(kind)}`, onclick: () => actions.switchLinks(kind) }));

export const legend = () => html("p", { class: "soft" },
  "Around: profiles, the fainter the more doubtful. Within: the open papers, in groups. Dashed lines lead to other profiles.");

export function questionBar(view, actions) {
  const { question, questions } = view;
  if (!question) {
    return questions.length > 0 && html("div", { class: "line" },
      html("span", { class: "soft" }, `${questions.length < 50 ? count(questions.length, "open question") : "Many open questions"} on this name`),
      keyed("Take up", "t", { onclick: actions.takeUp }));
  }
  const { asks, yes, no } = wording(question);
  return html("div", { class: "line asking" },
    html("div", {}, html("h2", {}, asks), html("p", { class: "soft" }, `${percent(chanceOfYes(question))} likely yes, by the model`)),
    keyed(`Yes, ${yes}`, "y", { class: "primary", onclick: () => actions.answer(true) }),
    keyed(`No, ${no}`, "n", { class: "primary", onclick: () => actions.answer(false) }),
    keyed("Cannot tell", "l", { onclick: () => actions.answer(null) }));
}

export function reasonsBar(view, why) {
  if (!view.sides[1]) return html("p", { class: "soft" }, view.profiles.size > 1 ? "Pick a paper to see what it shares with the others, or a second profile to compare."
    : view.papers.length > 1 ? "This name has one profile. Pick a paper to see what it shares with the others." : "This name has one paper.");
  const telling = (clue) => view.clues[clue].weight * Math.sqrt(Math.min(...view.held.map((held) => held.get(clue).length)));
  const shared = [...view.highlighted()].sort((a, b) => telling(b) - telling(a));
  const listed = (label, tone, reasons = []) => reasons.length > 0 && html("p", { class: "told" }, html("b", { class: tone }, label),
    html("span", {}, reasons.map((reason) => html("span", { class: "reason" }, reason))));
  const chips = shared.slice(0, 8).map((clue) => chip(view, clue));
  return [
    html("p", {}, html("b", {}, "In common"), chips,
      html("span", { class: "soft" }, !chips.length && "no co-author, and no telling organisation, venue or keyword")),
    why?.rules.map((rule) => listed("Rule", "", [rule])),
    listed("One person", "good", why?.for),
    listed("Two people", "bad", why?.against),
  ];
}

export const operationsBar = (view, actions) => [
  Object.entries(OPERATIONS).map(([operation, { key, does }]) => {
    const edit = editFor(view, operation);
    const missing = typeof edit === "string" && edit;
    return keyed(capitalised(operation), key, { disabled: Boolean(missing), title: missing || does, onclick: () => actions.operate(operation) });
  }),
  keyed("Other name", "o", { title: "Find a profile under another name, to compare or merge it with this one", onclick: actions.fetchOther }),
  html("span", { class: "soft" }, view.selected.size > 0 && `${view.selected.size} selected`),
  undoButton(),
];
