// What must be read, or answered, before the work goes on.
import { html, show } from "../dom.js";
import { hold } from "./pace.js";

export const dialog = document.querySelector("dialog");

// Gives the place of the label that was chosen, or null after Escape. Enter takes the first.
export function choose(content, ...labels) {
  show(dialog, content, html("p", { class: "choices" }, labels.map((label, place) =>
    html("button", { class: place === 0 && labels.length > 1 && "primary", onclick: () => dialog.close(`${place}`) }, label))));
  dialog.returnValue = "";
  dialog.showModal();
  hold();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue ? Number(dialog.returnValue) : null), { once: true }));
}

export const confirmed = async (question, label) => (await choose(html("p", { class: "asked" }, question), label, "Cancel")) === 0;
