// The search box. It lists the people whom `and-pipeline show` would, and then those whose names start so.
import { count, html, number, show } from "../dom.js";
import { get, goTo, linkTo } from "./api.js";
import { complain } from "./toast.js";

export const searchBox = document.querySelector("#search input");
const list = document.getElementById("found");
const ownPage = (person) => linkTo(person.block, { profile: person.profile_id }), usualPrompt = searchBox.placeholder;
const AT_ONCE = 50;
let found = { people: [] }, wanted = AT_ONCE, cursor = 0, asking = null, leadsTo = ownPage;

const linkOf = (person) => person.block && leadsTo(person);

// Until the box is left, whoever is chosen leads to `link(person)`.
export function searchFor(prompt, link) {
  [searchBox.placeholder, searchBox.value, leadsTo] = [prompt, "", link];
  searchBox.focus();
}

function entry(person, index) {
  // One who was found by a less common affiliation shows that one first.
  const places = new Set([person.affiliation, person.org].filter(Boolean));
  const about = [person.block ? count(person.papers, "paper") : "On the staff list, with no papers yet", ...places].join(" · ");
  return [
    person.is_part && !found.people[index - 1]?.is_part && html("div", { class: "heading" }, "Names that start so"),
    html(person.block ? "a" : "p", { href: linkOf(person), class: index === cursor && "cursor", onclick: person.block && close },
      html("b", {}, person.name), " ", html("code", {}, person.profile_id), html("span", { class: "soft", title: about }, about)),
  ];
}

function draw() {
  const { people, count: total, is_cut_short: isCutShort, has_more: hasMore, notes } = found;
  const fit = isCutShort ? `At least ${number(total)} people fit.` : `${count(total, "person fits", "people fit")}.`;
  const told = [total > 0 && fit, !people.length && "Nobody fits.", ...notes].filter(Boolean).join(" ");
  list.hidden = !searchBox.value.trim();
  show(list, told && html("div", { class: "heading", role: "status" }, told), people.map(entry),
    hasMore && html("button", { onclick: showMore }, "Show more"));
}

function showMore() {
  wanted = asking ? wanted : 2 * wanted;
  update();
}

function close() {
  searchBox.value = "";
  searchBox.blur();
}

// One request at a time, so that quick typing does not queue up searches that nobody will see.
async function ask() {
  for (let like, first; like !== searchBox.value || first !== wanted; ) {
    [like, first] = [searchBox.value, wanted];
    // If the search fails, Enter must not open what an earlier one found.
    if (first === AT_ONCE) found = { people: [] };
    found = await get("names", { like, first });
    draw();
  }
}

const update = () => (asking ??= ask().catch(complain).finally(() => (asking = null)));

list.addEventListener("mousedown", (event) => event.preventDefault());
searchBox.addEventListener("input", () => {
  [wanted, cursor, list.scrollTop] = [AT_ONCE, 0, 0];
  update();
});
searchBox.addEventListener("blur", () => {
  list.hidden = true;
  // Going to another window to copy a name is not leaving the box.
  if (document.activeElement !== searchBox) [searchBox.placeholder, leadsTo] = [usualPrompt, ownPage];
});
searchBox.addEventListener("keydown", async (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && found.people.length) {
    event.preventDefault();
    const { length } = found.people;
    cursor = found.has_more ? Math.max(0, Math.min(cursor + step, length - 1)) : (cursor + step + length) % length;
    draw();
    list.querySelector(".cursor").scrollIntoView({ block: "nearest" });
    if (found.has_more && cursor === length - 1) showMore();
  } else if (event.key === "Escape") close();
  else if (event.key === "Enter") {
    await asking;
    if (!searchBox.value.trim() || !found.people[cursor]?.block) return;
    goTo(linkOf(found.people[cursor]));
    close();
  }
});
