// The search box. It lists the people whom `and-pipeline show` would, and then those whose names start so.
import { count, html, show } from "../dom.js";
import { get, goTo, linkTo } from "./api.js";
import { complain } from "./toast.js";

export const searchBox = document.querySelector("#search input");
const list = document.getElementById("found");
const ownPage = (person) => linkTo(person.block, { profile: person.profile_id }), usualPrompt = searchBox.placeholder;
let people = [], isCutShort = false, cursor = 0, asking = null, leadsTo = ownPage;

const linkOf = (person) => person.block && leadsTo(person);

// Until the box is left, whoever is chosen leads to `link(person)`.
export function searchFor(prompt, link) {
  [searchBox.placeholder, searchBox.value, leadsTo] = [prompt, "", link];
  searchBox.focus();
}

function entry(person, index) {
  const about = [person.block ? count(person.papers, "paper") : "On the staff list, with no papers yet", person.org];
  return html(person.block ? "a" : "p", { href: linkOf(person), class: index === cursor && "cursor", onclick: person.block && close },
    html("b", {}, person.name), html("span", { class: "soft" }, about.filter(Boolean).join(" · ")));
}

function draw() {
  list.hidden = !searchBox.value.trim();
  show(list, people.map(entry), !people.length && html("p", { class: "soft" }, "Nobody fits."),
    isCutShort && html("p", { class: "soft" }, "More people fit. Type more of the name."));
  list.querySelector(".cursor")?.scrollIntoView({ block: "nearest" });
}

function close() {
  searchBox.value = "";
  searchBox.blur();
}

// One request at a time, so that quick typing does not queue up searches that nobody will see.
async function ask() {
  for (let asked; asked !== searchBox.value; ) {
    // If the search fails, Enter must not open what an earlier one found.
    people = [];
    const names = await get("names", { like: (asked = searchBox.value) });
    people = names.flatMap(({ block, people: found }) => found.map((person) => ({ ...person, block }))).sort((a, b) => a.rank - b.rank);
    [isCutShort, cursor] = [names.some((name) => name.is_cut_short), 0];
    draw();
  }
}

list.addEventListener("mousedown", (event) => event.preventDefault());
searchBox.addEventListener("input", () => (asking ??= ask().catch(complain).finally(() => (asking = null))));
searchBox.addEventListener("blur", () => {
  list.hidden = true;
  // Going to another window to copy a name is not leaving the box.
  if (document.activeElement !== searchBox) [searchBox.placeholder, leadsTo] = [usualPrompt, ownPage];
});
searchBox.addEventListener("keydown", async (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && people.length) {
    event.preventDefault();
    cursor = (cursor + step + people.length) % people.length;
    draw();
  } else if (event.key === "Escape") close();
  else if (event.key === "Enter") {
    await asking;
    if (!searchBox.value.trim() || !people[cursor]?.block) return;
    goTo(linkOf(people[cursor]));
    close();
  }
});
