// Lays out the report from the data in the page.
import { count, html, number, percent, trust } from "../dom.js";
import { joinedCard, splitCard, topCard } from "./authors.js";
import { barChart } from "./charts.js";
import { report } from "./data.js";
import { mapCard } from "./map.js";
import { doubtfulCard, duplicatesCard, profilesCard } from "./people.js";
import { collectionCard, figure, mistakeCards, scoresCard, tableCard } from "./scores.js";
import { anyTable, card } from "./table.js";

const TASKS = {
  snd: "Profiles from scratch", rnd: "New papers assigned to profiles", ind: "Papers in the wrong profile", registry: "The registry's profiles",
};
const pair = (...cards) => html("div", { class: "pair" }, cards);

const sizes = report.sizes.map((value, power) => {
  const name = power < 2 ? `${power + 1}` : `${2 ** (power - 1) + 1}–${2 ** power}`;
  return { value, name, tick: power < 6 ? name : `≤${2 ** power}` };
});
const confidences = report.confidences.map((value, index, all) => {
  const [low, high] = [index / all.length, (index + 1) / all.length];
  return { value, name: `${percent(low)} to ${percent(high)}`, tick: index % 2 ? "" : percent(low), tone: trust(low) };
});

const parts = {
  overview: [
    html("div", { class: "figures card" },
      figure(number(report.people), "people"), figure(number(report.split.count), "names"), figure(number(report.mentions), "mentions"),
      figure(number(report.papers), "papers"), report.merged > 0 && figure(number(report.merged), "records merged"),
      report.rejected > 0 && figure(number(report.rejected), "records rejected")),
    report.warnings.length > 0 && html("details", { class: "card warning", open: report.warnings.length <= 2 },
      html("summary", {}, count(report.warnings.length, "warning")), report.warnings.map(({ text }) => html("p", {}, text))),
    topCard(),
  ],
  changes: pair(joinedCard(), splitCard()),
  map: mapCard(),
  profiles: profilesCard(),
  doubts: [
    report.doubt_tables.map(tableCard),
    pair(doubtfulCard(), duplicatesCard()),
    pair(card("Profile sizes", "Profiles, by their number of papers.", barChart(sizes, "Profile sizes")),
      card("Confidence", "Mentions, by how surely they are in the right profile.", barChart(confidences, "Confidence"))),
  ],
  scores: report.metrics && [
    report.metrics.by_name && collectionCard(report.metrics),
    scoresCard(report.metrics),
    report.mistakes.mixed && pair(mistakeCards(report.mistakes)),
    report.score_tables.map(tableCard),
  ],
  input: report.files && [
    card("What was read", `${count(report.file_count, "file")}.`, anyTable(report.files)),
    card("What was rejected", report.rejects.length < report.rejected && "The first are here, and all in ingest/rejects.csv.",
      anyTable(report.rejects, { none: "Nothing." })),
  ],
};
const present = Object.entries(parts).filter(([, content]) => content);

document.body.append(
  html("nav", {}, html("b", {}, "and-pipeline"), present.map(([id]) => html("a", { href: `#${id}` }, id))),
  html("main", {},
    html("header", {}, html("h1", {}, TASKS[report.task]),
      html("p", { class: "soft" }, report.notes.map(({ text }) => `${text} `), `Method: ${report.method}. Version ${report.version}.`)),
    present.map(([id, content]) => html("div", { id, class: "part" }, content))));
