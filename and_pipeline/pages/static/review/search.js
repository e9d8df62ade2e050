// The search box. It lists the people whom `and-pipeline show` would, and then those whose names start so.
import { count, html, show } from "../dom.js";
import { get, goTo, linkTo } from "./api.js";
import { complain } from "./toast.js";

export const searchBox = document.querySelector("#search input");
const list = document.getElementById("found");
let people = [], isCutShort = false, cursor = 0, asking = null;

const linkOf = (person) => person.block && linkTo(person.block, null, person.profile_id);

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
    const names = await get("names", { like: (asked = searchBox.value) });
    people = names.flatMap(({ block, people: found }) => found.map((person) => ({ ...person, block }))).sort((a, b) => a.rank - b.rank);
    [isCutShort, cursor] = [names.some((name) => name.is_cut_short), 0];
    draw();
  }
}

list.addEventListener("mousedown", (event) => event.preventDefault());
searchBox.addEventListener("input", () => (asking ??= ask().catch(complain).finally(() => (asking = null))));
searchBox.addEventListener("blur", () => (list.hidden = true));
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
