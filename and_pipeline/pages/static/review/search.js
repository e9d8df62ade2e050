// The search box.
import { count, html, show } from "../dom.js";
import { get, linkTo } from "./api.js";
import { complain } from "./toast.js";

export const searchBox = document.querySelector("#search input");
const list = document.getElementById("found");
let names = [], cursor = 0, latest = Promise.resolve();

function draw() {
  list.hidden = !searchBox.value.trim();
  show(list, names.length ? names.map((name, index) =>
    html("a", { href: linkTo(name.block), class: index === cursor && "cursor", onclick: close, onmousedown: (event) => event.preventDefault() },
      html("b", {}, name.name), html("span", { class: "soft" }, `${count(name.mentions, "paper")}, ${count(name.profiles, "profile")}`)))
    : html("p", { class: "soft" }, "No such name."));
}

function close() {
  searchBox.value = "";
  searchBox.blur();
}

searchBox.addEventListener("input", () => {
  const asked = searchBox.value;
  latest = get("names", { like: asked }).then((found) => {
    if (asked !== searchBox.value) return;
    [names, cursor] = [found, 0];
    draw();
  }, complain);
});
searchBox.addEventListener("blur", () => (list.hidden = true));
searchBox.addEventListener("keydown", async (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && names.length) {
    event.preventDefault();
    cursor = (cursor + step + names.length) % names.length;
    draw();
  } else if (event.key === "Escape") close();
  else if (event.key === "Enter") {
    await latest;
    if (!names[cursor]) return;
    location.hash = linkTo(names[cursor].block);
    close();
  }
});
