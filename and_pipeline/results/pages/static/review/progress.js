// What has been reviewed, by whom, and its export.
import { html, number, show } from "../dom.js";
import { call, get, linkTo } from "./api.js";
import { complain } from "./toast.js";

async function download() {
  const address = URL.createObjectURL(await (await call("labels")).blob());
  html("a", { href: address, download: "labels.parquet" }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

const ratio = (value) => (value == null ? "–" : `${(100 * value).toFixed(1)}%`);
const table = (id, headings, rows) =>
  html("div", { class: "card", id }, html("table", {}, html("tr", {}, headings.map((heading) => html("th", {}, heading))),
    rows.map((cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell))))));

export async function openProgress(main, isCurrent) {
  const { names, reviewers } = await get("progress");
  if (!isCurrent()) return;
  const done = names.filter((name) => name.step === "done").length;
  show(main, html("div", { class: "page" },
    html("h1", {}, "Progress"),
    html("p", { class: "soft" }, "Finished names export as a labelled set for ", html("code", {}, "and-pipeline train"), "."),
    html("p", {}, html("button", { class: "primary", disabled: !done, onclick: () => download().catch(complain) }, `Export finished names (${number(done)})`)),
    names.length > 0 && table("names", ["Name", "Step", "Finished by"],
      names.map((name) => [html("a", { href: linkTo(name.block) }, name.name), name.step, name.finished.join(", ")])),
    reviewers.length > 0 && [
      html("h2", {}, "Reviewers"),
      html("p", { class: "soft" }, "Excluding ratio: the share of assigned papers excluded in verifying. ",
        "Conflict ratio: how often a reviewer and another grouped the same papers differently in adding."),
      table("reviewers", ["Reviewer", "Steps finished", "Excluding ratio", "Conflict ratio"],
        reviewers.map((each) => [each.reviewer, number(each.steps), ratio(each.excluding_ratio), ratio(each.conflict_ratio)])),
    ]));
}
