// The one line that says what just happened.
import { html, show } from "../dom.js";

const element = document.getElementById("toast");
let timer;

export const hush = () => (element.hidden = true);

// `undo` takes back the decision that the message speaks of, and `hasKey` says that U does the same.
export function tell(message, { undo, hasKey = false, failed = false } = {}) {
  clearTimeout(timer);
  element.className = failed ? "failed" : "";
  show(element, html("span", {}, message),
    undo && html("button", { onclick: undo }, failed ? "Undo that " : "Undo ", hasKey && html("kbd", {}, "U")),
    failed && html("button", { onclick: hush }, "Close"));
  element.hidden = false;
  // A refusal stays until it has been read.
  if (!failed) timer = setTimeout(hush, 5000);
}

export const complain = (error) => tell(error.message, { failed: true });
