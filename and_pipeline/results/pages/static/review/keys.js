// The keyboard, and the sheet that lists its keys.
import { html } from "../dom.js";
import { choose, dialog } from "./dialog.js";
import { isEcho } from "./pace.js";

const SHEET = {
  Anywhere: [["/", "find a person"], ["Q", "back to the queue"], ["D", "the list of decisions"], ["U", "undo what the button says (also Ctrl+Z)"], ["?", "this sheet"]],
  Questions: [["Y", "yes, one person"], ["N", "no, different people"], ["L", "cannot tell"], ["T", "take up this name's next question"]],
  Looking: [["↑ ↓", "move (also K, J)"], ["← →", "change column"], ["Enter", "open"], ["[ ]", "other profiles, in this column"], ["O", "compare with another name"], ["R", "show or hide the ring"], ["1 – 4", "switch its links"]],
  Selecting: [["Space", "this paper"], ["Shift ↑ ↓", "several"], ["G", "its group"], ["E", "every paper in the column"], ["Esc", "none"]],
  Correcting: [["M", "merge the two profiles"], ["S", "separate into a new profile"], ["C", "create from unassigned papers"],
    ["A", "assign to the other column"], ["X", "exclude from the profile"], ["F", "finish the name, or the step"]],
};
// These may be held down, since they decide nothing.
const MOVES = /^(arrow.*|[jkt[\]])$/;
let everywhere = {}, onThisPage = {};

export const bindEverywhere = (actions) => (everywhere = actions);
export const bindPage = (actions) => (onThisPage = actions);

export const showKeys = () => choose(html("div", { class: "sheet" }, Object.entries(SHEET).map(([heading, keys]) =>
  html("section", {}, html("h3", {}, heading), keys.map(([key, action]) => html("p", {}, html("kbd", {}, key), ` ${action}`))))), "Close");

document.addEventListener("keydown", (event) => {
  const control = event.ctrlKey || event.metaKey;
  if (event.altKey || event.key === "Shift" || (control && event.key !== "z")) return;
  const key = control ? "u" : event.key.toLowerCase();
  // A finger that slips from one answer to another has not read the next question either.
  const isRepeated = isEcho(/^[ynl]$/.test(key) ? "answer" : key) || event.repeat;
  if (event.target.matches("input[type=search], input[type=text]")) return;
  // These press a button or follow a link that has the focus.
  const presses = ["enter", " "].includes(key) && event.target.matches("button, a, summary");
  const action = !presses && !dialog.open && (onThisPage[key] ?? everywhere[key]);
  if (presses ? isRepeated : action) event.preventDefault();
  if (action && (!isRepeated || MOVES.test(key))) action(event);
});
