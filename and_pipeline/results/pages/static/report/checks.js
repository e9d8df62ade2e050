// Who to check first, and the way to the review page.
import { count, html, percent } from "../dom.js";
import { report } from "./data.js";
import { nameOf } from "./people.js";

const REVIEW_PAGE = "http://127.0.0.1:8765/";

// The file holds no path, so that it is the same wherever it was written. The browser knows where it lies now.
function ownFolder() {
  try {
    return location.protocol === "file:" ? decodeURIComponent(location.pathname).replace(/\/[^/]*$/, "") : "";
  } catch {
    return "";
  }
}

function quoted(path) {
  if (/^\/[A-Za-z]:\//.test(path)) return `"${path.slice(1)}"`;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function commands(folder) {
  const here = quoted(folder || "."), beside = quoted(folder ? `${folder}-registry` : "../registry");
  if (report.task === "registry") return [`and-pipeline review --registry ${here}`];
  return [`and-pipeline update --from-run ${here} --registry ${beside}`, `and-pipeline review --registry ${beside}`];
}

export function wayToReview() {
  if (!report.can_review) return null;
  const folder = ownFolder(), isRun = report.task !== "registry";
  const unweighed = report.top.filter((row) => row.kind === "unweighed").length;
  return html("div", { id: "review" },
    html("p", { class: "soft" },
      report.top.some((row) => row.check) && "The numbered marks say who to check first, in the order of the review queue. ",
      unweighed > 0 && `${count(unweighed, "person was", "people were")} not weighed here, and may have questions too. `,
      `The links work once the review page runs. To start it, ${isRun ? "make a registry of the run (once), and serve that" : "run this"}`,
      folder ? `, provided that this file is still in the ${isRun ? "run" : "registry"}'s folder:` : `, in the ${isRun ? "run" : "registry"}'s folder:`),
    html("pre", {}, commands(folder).map((command) => html("code", {}, command))));
}

function check(row) {
  const link = { href: `${REVIEW_PAGE}#${new URLSearchParams({ profile: row.profile_id })}`, target: "_blank", rel: "noreferrer" };
  const title = `Open ${nameOf(row.profile_id)} on the review page`;
  if (row.check == null) return html("a", { ...link, title }, row.kind ? "Review (not weighed)" : "Review");
  const doubt = row.kind === "merge" ? `May lack ${count(row.at_stake, "paper")}` : `May have ${count(row.at_stake, "wrong paper")}`;
  return html("a", { ...link, title, class: "check" }, html("b", {}, `${row.check}`), " ",
    `${doubt} (${percent(Math.min(row.chance, 0.99))})`);
}

export const checkColumns = report.can_review ? [{ heading: "Check", cell: check, isShort: true }] : [];
