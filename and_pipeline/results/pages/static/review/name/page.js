// A name's page: loads it, and ties the screen, the keys and the server together.
import { get, goTo, linkTo, post } from "../api.js";
import { bindPage } from "../keys.js";
import { hold } from "../pace.js";
import { save, setOpen } from "../saving.js";
import { searchFor } from "../search.js";
import { complain, tell } from "../toast.js";
import { addressOf, followAddress } from "./address.js";
import { browsing } from "./browsing.js";
import { OPERATIONS, editFor } from "./operations.js";
import { Screen } from "./screen.js";
import { KINDS, NameView } from "./view.js";

const PATIENCE = 400;

export async function openName(main, isCurrent, address) {
  const { block, question: questionKey, about, guests, open } = await followAddress(address);
  const loaded = await get("name", { block, guests });
  // A large name is shown before the model has finished with it.
  const soon = questionKey && [get("questions", { block, first: questionKey }), new Promise((resolve) => setTimeout(resolve, PATIENCE))];
  const questions = soon && (await Promise.race(soon));
  if (!isCurrent()) return;
  const view = new NameView(loaded);
  const actions = { ...browsing(view, () => screen, opened), operate, answer, takeUp, fetchOther, finish: () => save("finish", {}) };
  const screen = new Screen(main, view, actions);

  function opened() {
    const sides = view.sides;
    screen.why = null;
    screen.draw();
    history.replaceState(null, "", addressOf(view));
    if (!sides[1]) return;
    post("why", { block, sides: sides.map((side) => view.ids(side.rows)) }).then((why) => {
      if (view.sides !== sides) return;
      screen.why = why;
      screen.drawReasons();
    }, complain);
  }

  function ask(question) {
    view.ask(question);
    opened();
    hold();
  }

  function loadQuestions(wanted, ifSettled, asksAbout) {
    const { state, sides } = view;
    view.questions = [];
    get("questions", { block, first: wanted, about }).then((found) => {
      if (view.state !== state || !isCurrent()) return;
      view.questions = found;
      if (wanted && found[0]?.key !== wanted) ifSettled?.();
      else if (view.sides === sides && (wanted || (asksAbout && !view.selected.size && found[0]?.sides.some((side) => side.profile === about)))) ask(found[0]);
      screen.drawQuestion();
    }, complain);
  }

  // Each side keeps its profile or, where that has ended, goes where its papers went.
  async function take(state, fresh) {
    // Papers under other names come and go with their profiles.
    fresh ??= state.rows === view.state.rows ? null : await get("name", { block, guests: state.guests });
    const sides = view.sides.map((side) => side && { profile: side.profile, anchor: view.papers[side.rows[0]].id });
    if (fresh) view.load(fresh);
    else view.update(state);
    view.open(...sides.map((side) => side && (view.profiles.has(side.profile) ? side.profile : view.homeOf(side.anchor))));
  }

  function drawAfresh(wanted) {
    if (!isCurrent()) return;
    if (!view.sides[1]) view.column = 0;
    loadQuestions(wanted);
    opened();
  }

  // Papers that moved to a profile not on screen are shown beside the first.
  async function changed(state) {
    const before = new Map(view.papers.map(({ id }, row) => [id, view.profileOf(row)]));
    await take(state);
    const [first, second] = view.sides.map((side) => side?.profile);
    const homes = [...before].map(([id, was]) => [was, view.homeOf(id)]);
    view.selected.clear();
    view.cursor = null;
    view.open(first, homes.find(([was, now]) => now != null && now !== was && now !== first)?.[1] ?? second);
    drawAfresh();
  }

  // The selection and the question survive, so what was refused can be done again with one key.
  async function refreshed(state, fresh) {
    const wanted = view.question?.key;
    await take(state, fresh);
    drawAfresh(wanted);
  }

  async function reload() {
    const { state } = view, fresh = await get("name", { block, guests: state.guests });
    if (!isCurrent() || view.state !== state) return;
    if (JSON.stringify(fresh.state) === JSON.stringify(state)) screen.mark();
    else await refreshed(fresh.state, fresh);
  }

  function operate(operation) {
    const edit = editFor(view, operation);
    if (typeof edit === "string") tell(edit);
    else save("edit", { operation, ...edit });
  }

  function fetchOther() {
    searchFor("Find the other name, or its ORCID or id", (person) => addressOf(view, person.profile_id));
  }

  // One who waits for the others sees what the vote decided, and the next step begin.
  const watching = view.state.team && setInterval(async () => {
    if (!isCurrent()) clearInterval(watching);
    else if (!view.state.can_finish && view.state.step !== "done") await reload().catch(complain);
  }, 10000);

  function takeUp() {
    if (view.questions.length) ask(view.questions[(view.questions.indexOf(view.question) + 1) % view.questions.length]);
  }

  // One who came from the queue goes on with the queue; one who came for this name stays with it.
  async function answer(same) {
    if (!view.question || !(await save("answer", { question: view.question.key, same }))) return;
    const [next] = await (questionKey ? get("queue", { read_more: false }).then((queue) => queue.questions) : get("questions", { block, about })).catch(complain) ?? [];
    if (!isCurrent()) return;
    if (questionKey) goTo(next ? linkTo(next.block, { question: next.key }) : "#", true);
    else if (next) ask(next);
  }

  const asked = questions?.find((question) => question.key === questionKey);
  view.questions = questions ?? [];
  setOpen({ view, changed, refreshed, reload, isCurrent });
  if (asked) view.ask(asked);
  else open(view);
  opened();
  if (view.cursor != null) screen.reveal(view.cursor, 0);
  if (!asked) loadQuestions(questionKey, () => tell("That question has been settled."), about);
  bindPage(keysFor(actions));
}

function keysFor(actions) {
  const down = (event) => actions.move(1, event.shiftKey), up = (event) => actions.move(-1, event.shiftKey);
  return {
    ...Object.fromEntries(Object.entries(OPERATIONS).map(([operation, { key }]) => [key, () => actions.operate(operation)])),
    ...Object.fromEntries(Object.keys(KINDS).map((kind, index) => [index + 1, () => actions.switchLinks(kind)])),
    arrowdown: down, j: down, arrowup: up, k: up,
    arrowleft: () => actions.enterColumn(0), arrowright: () => actions.enterColumn(1),
    "[": () => actions.turnProfile(-1), "]": () => actions.turnProfile(1),
    " ": () => actions.selectHere("paper"), g: () => actions.selectHere("group"), e: () => actions.selectHere("column"),
    escape: actions.selectNone,
    y: () => actions.answer(true), n: () => actions.answer(false), l: () => actions.answer(null),
    r: actions.switchRing, o: actions.fetchOther, t: actions.takeUp, f: actions.finish,
  };
}
