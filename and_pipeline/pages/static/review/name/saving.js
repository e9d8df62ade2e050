// Sends decisions one at a time, each with the revision that it was made on.
import { get, goTo, linkTo, post } from "../api.js";
import { complain, tell } from "../toast.js";

// The name on screen, as {view, changed(outcome), reload()}, and the names decided on so far, the latest last.
let open = null, busy = false;
const trail = [];

export const setOpen = (page) => (open = page);

export async function save(route, body, page = open) {
  if (busy) return null;
  busy = true;
  try {
    const { block, state } = page.view;
    const outcome = await post(route, { block, revision: state.revision, ...body });
    const undoable = route !== "undo" && outcome.state.can_undo;
    if (undoable) trail.push(block);
    tell(outcome.told, { undo: undoable && (() => undoLast()) });
    page.changed(outcome);
    return outcome;
  } catch (error) {
    if (error.stale) await page.reload().catch(complain);
    complain(error);
    return null;
  } finally {
    busy = false;
  }
}

// The queue moves on to other names, so the last decision need not be on screen.
export async function undoLast() {
  const here = open?.isCurrent() ? open : null;
  const block = trail.at(-1) ?? here?.view.block;
  if (block == null) return tell("Nothing to undo.");
  const outcome = await save("undo", {}, block === here?.view.block ? here : await offScreen(block));
  if (outcome || !busy) trail.pop();
  if (outcome && (outcome.question || block !== here?.view.block)) goTo(linkTo(block, outcome.question));
}

async function offScreen(block) {
  return { view: await get("name", { block }), changed() {}, async reload() {} };
}
