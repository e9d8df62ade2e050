// A name's page: loads it, and ties the screen, the keys and the server together.
import { get, goTo, linkTo, post } from "../api.js";
import { bindPage } from "../keys.js";
import { complain, tell } from "../toast.js";
import { browsing } from "./browsing.js";
import { OPERATIONS, editFor } from "./operations.js";
import { save, setOpen, undoLast } from "./saving.js";
import { Screen } from "./screen.js";
import { KINDS, NameView } from "./view.js";

const PATIENCE = 400;

export async function openName(main, isCurrent, block, questionKey, profile) {
  const loaded = await get("name", { block });
  // A large name is shown before the model has finished with it.
  const soon = questionKey && [get("questions", { block, first: questionKey }), new Promise((resolve) => setTimeout(resolve, PATIENCE))];
  const questions = soon && (await Promise.race(soon));
  if (!isCurrent()) return;
  const view = new NameView(loaded);
  const actions = { ...browsing(view, () => screen, opened), operate, answer, takeUp, finish, undo: undoLast };
  const screen = new Screen(main, view, actions);

  function opened() {
    const sides = view.sides;
    screen.why = null;
    screen.draw();
    history.replaceState(null, "", linkTo(block, view.question?.key, !view.question && sides[0]?.profile));
    if (!sides[1]) return;
    post("why", { block, sides: sides.map((side) => view.ids(side.rows)) }).then((why) => {
      if (view.sides !== sides) return;
      screen.why = why;
      screen.drawReasons();
    }, complain);
  }

  function loadQuestions(wanted) {
    const { state, sides } = view;
    view.questions = [];
    get("questions", { block, ...(wanted && { first: wanted }) }).then((found) => {
      if (view.state !== state || !isCurrent()) return;
      view.questions = found;
      if (wanted && found[0]?.key !== wanted) tell("That question has been settled.");
      else if (wanted && view.sides === sides) takeUp();
      screen.drawQuestion();
    }, complain);
  }

  function changed({ state }) {
    if (!isCurrent()) return;
    const before = view.state.profile, anchors = view.sides.map((side) => side?.rows ?? []);
    view.update(state);
    // The first side stays with its papers. Papers that moved to a profile not on screen are shown beside it.
    const first = view.sides[0]?.profile === (before[anchors[0][0]] ?? "") ? view.sides[0].profile : view.profileOf(anchors[0][0] ?? 0);
    const moved = state.profile.findIndex((profile, row) => profile !== before[row] && view.profileOf(row) !== first);
    const second = moved >= 0 ? view.profileOf(moved) : view.sides.find((side) => side && side.profile !== first)?.profile;
    view.selected.clear();
    view.cursor = null;
    view.open(first, second);
    if (!view.sides[1]) view.column = 0;
    loadQuestions();
    opened();
  }

  // The selection survives, so a refused edit can be made again with one key.
  async function reload() {
    const fresh = await get("name", { block });
    if (!isCurrent() || JSON.stringify(fresh.state) === JSON.stringify(view.state)) return;
    if (fresh.papers.some((paper, row) => paper.id !== view.papers[row]?.id) || fresh.papers.length !== view.papers.length) {
      return openName(main, isCurrent, block);
    }
    const anchor = view.sides[0]?.rows[0] ?? 0;
    view.update(fresh.state);
    if (!view.sides[0]) view.open(view.profileOf(anchor));
    loadQuestions();
    opened();
  }

  function operate(operation) {
    const edit = editFor(view, operation);
    if (typeof edit === "string") tell(edit);
    else save("edit", { operation, ...edit });
  }

  // Closing a team's step cannot be undone, so a stray key must not do it.
  let warnedAt;
  function finish() {
    const { team, step, can_finish: canFinish, waiting_for: waitingFor, revision } = view.state;
    if (!team || !canFinish || waitingFor.length > 1 || warnedAt === revision) return save("finish", {});
    warnedAt = revision;
    tell(`This closes the step “${step}” for everyone. Finish again to confirm.`);
  }

  // One who waits for the others sees the next step begin.
  const watching = view.state.team && setInterval(async () => {
    if (!isCurrent()) clearInterval(watching);
    else if (!view.state.can_finish && view.state.step !== "done") await reload().catch(complain);
  }, 10000);

  function takeUp() {
    if (!view.questions.length) return;
    view.ask(view.questions[(view.questions.indexOf(view.question) + 1) % view.questions.length]);
    opened();
  }

  // One who came from the queue goes on with the queue; one who came for this name stays with it.
  async function answer(same) {
    if (!view.question || !(await save("answer", { question: view.question.key, same }))) return;
    const [next] = await (questionKey ? get("queue", { read_more: false }).then((queue) => queue.questions) : get("questions", { block })).catch(complain) ?? [];
    if (!isCurrent()) return;
    if (questionKey) goTo(next ? linkTo(next.block, next.key) : "#");
    else if (next) {
      view.ask(next);
      opened();
    }
  }

  const asked = questions?.find((question) => question.key === questionKey);
  view.questions = questions ?? [];
  if (asked) view.ask(asked);
  else view.open(profile && view.profiles.has(profile) ? profile : view.profiles.keys().next().value);
  opened();
  if (!asked) loadQuestions(questionKey);
  setOpen({ view, changed, reload, isCurrent });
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
    r: actions.switchRing, t: actions.takeUp, f: actions.finish,
  };
}
