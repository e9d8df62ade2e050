// The keyboard, and the sheet that lists its keys.
import { html, show } from "../dom.js";

const SHEET = {
  Anywhere: [["/", "find a person"], ["Q", "back to the queue"], ["U", "undo (also Ctrl+Z)"], ["?", "this sheet"]],
  Questions: [["Y", "yes, one person"], ["N", "no, different people"], ["L", "cannot tell"], ["T", "take up this name's next question"]],
  Looking: [["↑ ↓", "move (also K, J)"], ["← →", "change column"], ["Enter", "open"], ["[ ]", "other profiles, in this column"], ["R", "show or hide the ring"], ["1 – 4", "switch its links"]],
  Selecting: [["Space", "this paper"], ["Shift ↑ ↓", "several"], ["G", "its group"], ["E", "every paper in the column"], ["Esc", "none"]],
  Correcting: [["M", "merge the two profiles"], ["S", "separate into a new profile"], ["C", "create from unassigned papers"],
    ["A", "assign to the other column"], ["X", "exclude from the profile"], ["F", "finish the name, or the step"]],
};
const dialog = document.querySelector("dialog");
let everywhere = {}, onThisPage = {};

export const bindEverywhere = (actions) => (everywhere = actions);
export const bindPage = (actions) => (onThisPage = actions);

export function showKeys() {
  show(dialog, html("div", { class: "sheet" }, Object.entries(SHEET).map(([heading, keys]) =>
    html("section", {}, html("h3", {}, heading), keys.map(([key, action]) => html("p", {}, html("kbd", {}, key), ` ${action}`))))),
  html("button", { onclick: () => dialog.close() }, "Close"));
  dialog.showModal();
}

document.addEventListener("keydown", (event) => {
  if (dialog.open || event.altKey || event.target.matches("input[type=search], input[type=text]")) return;
  const control = event.ctrlKey || event.metaKey;
  if (control && event.key !== "z") return;
  const key = control ? "u" : event.key.toLowerCase();
  // These press a button or follow a link that has the focus.
  if (["enter", " "].includes(key) && event.target.matches("button, a, summary")) return;
  const action = onThisPage[key] ?? everywhere[key];
  if (!action) return;
  event.preventDefault();
  // A held key may move, but must not decide again and again.
  if (!event.repeat || /^(arrow.*|j|k|\[|\])$/.test(key)) action(event);
});
