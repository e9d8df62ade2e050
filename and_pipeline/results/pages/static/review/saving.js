// Sends decisions one at a time, each with the revision that it was made on, and takes them back by name.
import { html } from "../dom.js";
import { goTo, linkTo, post } from "./api.js";
import { confirmed } from "./dialog.js";
import { hold } from "./pace.js";
import { complain, tell } from "./toast.js";

// The page on screen, with `isCurrent()`. A name's has a `view`, `changed(state)`, `refreshed(state)` and `reload()`.
let open = null, reviewer = null, busy = false;
// The decisions made since the reviewer last chose a page, the latest last. The queue leads from name to name.
let trail = [], inTheWay = null;

export const setOpen = (page) => (open = page);
export const setReviewer = (name) => (reviewer = name);

export function forgetTrail() {
  [trail, inTheWay] = [[], null];
}

function onOffer() {
  const view = open?.view, here = view?.state.undo;
  // Of the name on screen the server has the last word, since a step may have closed meanwhile.
  return inTheWay ?? trail.findLast(({ block, key }) => block !== view?.block || key === here?.key) ?? here;
}

export const isUndoOnOffer = () => Boolean(onOffer());

export function undoButton() {
  const decision = onOffer();
  return html("button", { class: "undo", disabled: !decision, title: decision && [decision.what, ...decision.titles].join("\n"), onclick: () => undo(decision) },
    html("span", {}, decision ? `Undo: ${decision.what}` : "Undo"), html("kbd", {}, "U"));
}

// U takes back what the Undo button on screen says, and nothing where there is none.
export function undoOnOffer() {
  const button = document.querySelector(".undo:enabled");
  if (button) button.click();
  else tell("Nothing here can be undone. Decisions lists them all.");
}

async function oneAtATime(page, work) {
  if (busy || !page?.isCurrent()) return null;
  busy = true;
  try {
    return await work();
  } catch (error) {
    const { inTheWay: other } = error;
    inTheWay = other && !other.bar && page.isCurrent() ? other : null;
    await page.reload?.().catch(complain);
    tell(other?.bar ? `${error.message} You cannot undo it here: ${other.bar}.` : error.message,
      { failed: true, undo: inTheWay && (() => undo(other)), hasKey: Boolean(page.view) });
    return null;
  } finally {
    busy = false;
    hold();
  }
}

export function save(route, body) {
  const page = open;
  return oneAtATime(page, async () => {
    const { block, state: { revision, guests } } = page.view, asked = { block, revision, guests, ...body };
    let outcome = await post(route, asked);
    if (outcome.to_confirm) {
      if (!(await confirmed(outcome.to_confirm, "Close the step"))) return null;
      outcome = await post(route, { ...asked, confirmed: true });
    }
    const made = outcome.state.undo;
    [trail, inTheWay] = [made && page.isCurrent() ? [...trail, made] : [], null];
    await page.changed(outcome.state);
    tell(outcome.told, { undo: made && (() => undo(made)), hasKey: page.isCurrent() });
    return outcome;
  });
}

export function undo(decision) {
  const page = open, wasInTheWay = decision.key === inTheWay?.key;
  return oneAtATime(page, async () => {
    if (decision.by !== reviewer && !(await confirmed(`This was somebody else's decision: ${decision.by} ${decision.what}.`, "Undo it"))) return;
    // If it is refused, it is no longer on offer either.
    [trail, inTheWay] = [trail.filter(({ key }) => key !== decision.key), null];
    const { told, undone, state } = await post("undo", { decision: decision.key, block: page.view?.block, guests: page.view?.state.guests });
    // One who clears the way, or goes through the list, stays. Otherwise the page returns to where it was decided.
    if (page.undone) page.undone(undone);
    else if (wasInTheWay && state) await page.refreshed(state);
    else if (!undone.question && undone.block === page.view?.block) await page.changed(state);
    else if (page.isCurrent()) goTo(linkTo(undone.block, undone.question ? { question: undone.question } : { profile: undone.profile }), true);
    tell(told);
  });
}
