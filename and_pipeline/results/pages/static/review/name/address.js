// What an address opens. It never opens a profile other than the one that it named, or that this one went into.
import { get, linkTo } from "../api.js";
import { complain, tell } from "../toast.js";
import { UNASSIGNED } from "./view.js";

// Gives the name to load, its `guests`, the profile to ask `about`, and a way to `open` the columns once it has been loaded.
export async function followAddress(address) {
  const [name, question, profile, other] = ["name", "question", "profile", "with"].map((key) => address.get(key));
  const first = profile ? await locateProfile(profile, name) : null;
  const block = first?.block ?? name;
  const second = other ? await locateProfile(other, block).catch(complain) : null;

  function open(view) {
    // An unassigned paper, or a profile that the reviewer has voted to merge, goes by another id on the page.
    const shownAs = (found) => found && (view.profiles.has(found.profile) ? found.profile : view.homeOf(found.mention));
    // A question's key ends with a mention of its larger side.
    const unnamed = question ? view.homeOf(question.slice(question.indexOf(".") + 1)) : (profile ?? view.residents()[0]?.id ?? UNASSIGNED);
    view.open(first ? shownAs(first) : unnamed, shownAs(second));
    // The unassigned papers are shown together, and are not one person's.
    if (first && view.sides[0]?.profile === UNASSIGNED) view.cursor = view.rowOf.get(first.mention);
  }
  // The page's own addresses have a name. One without comes from outside, as from the report, to have that person checked.
  return { block, question, about: name || other ? null : first?.profile, guests: second ? [second.profile] : [], open };
}

async function locateProfile(profile, block) {
  const found = await get("locate-profile", { profile, block });
  if (found.profile !== profile) tell(`${profile} is now ${found.profile}.`);
  return found;
}

// `other` is a profile to put in the second column.
export function addressOf(view, other) {
  if (view.question && !other) return linkTo(view.block, { question: view.question.key });
  const [first, second] = view.sides.map((side) => (side && !view.state.people[side.profile]?.is_voted ? side.profile : UNASSIGNED));
  return linkTo(view.block, { profile: first, with: other ?? (second || null) });
}
