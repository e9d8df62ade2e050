// The one line that says what just happened.
import { html, show } from "../dom.js";

const element = document.getElementById("toast");
let timer;

export function tell(message, { undo, failed = false } = {}) {
  clearTimeout(timer);
  element.className = failed ? "failed" : "";
  show(element, html("span", {}, message),
    undo && html("button", { onclick: undo }, "Undo ", html("kbd", {}, "U")),
    failed && html("button", { onclick: () => (element.hidden = true) }, "Close"));
  element.hidden = false;
  // A refusal stays until it has been read.
  if (!failed) timer = setTimeout(() => (element.hidden = true), 5000);
}

export const complain = (error) => tell(error.message, { failed: true });
