// What ground truth says: the scores and the worst errors.
import { html, number } from "../dom.js";
import { profileOf, report } from "./data.js";
import { nameOf, profileLink } from "./people.js";
import { anyTable, card, plainWords, table } from "./table.js";

const COUNTS = ["names", "profiles", "mentions", "new_mentions"];
const OF_COLLECTION = {
  split: "The share of a mention's person that is outside its profile",
  merged: "The share of a mention's profile that is somebody else",
  top_split: "Of the 100 most prolific people, those with under 95% in one profile",
  top_merged: "Of the same people, those whose main profile is under 95% theirs",
  sure_wrong: "Of the mentions with a confidence of 95% or more, the share in the wrong profile",
  miscalibration: "How far the confidence lies from the share that is in the right profile",
};
const OF_NAMESAKES = {
  namesake_split: "As split, for the people who write their name as another does",
  namesake_merged: "As merged, for the same people",
  namesake_sure_wrong: "As sure wrong, for the same people",
  namesake_miscalibration: "As miscalibration, for the same people",
};

export const figure = (value, label, note) =>
  html("div", { class: "figure" }, html("b", {}, value), html("span", {}, label), note && html("small", { class: "soft" }, note));

export function scoresCard(metrics) {
  const scores = Object.entries(metrics).filter(([key, value]) =>
    !COUNTS.includes(key) && !(key in OF_COLLECTION || key in OF_NAMESAKES) && typeof value === "number");
  return scores.length > 0 && card("Scores against ground truth", null, html("div", { class: "figures" }, scores.map(([key, value]) => {
    const interval = metrics.interval?.[key];
    return figure(value.toFixed(3), plainWords(key), interval && `interval ${interval.low.toFixed(3)}–${interval.high.toFixed(3)}`);
  })));
}

export function collectionCard(metrics) {
  const column = (heading, scores) =>
    ({ heading, numeric: true, cell: (key) => scores[key]?.toFixed(key.startsWith("top_") ? 0 : 4) ?? "" });
  const { coverage } = metrics;
  const meanings = coverage.namesakes ? { ...OF_COLLECTION, ...OF_NAMESAKES } : OF_COLLECTION;
  const covered = `The labels cover ${number(coverage.labelled)} of ${number(coverage.mentions)} mentions, `
    + `and ${number(coverage.labelled_under_shared_names)} of the ${number(coverage.under_shared_names)} whose name the answer gives to several people. `
    + `Of the ${number(coverage.people)} labelled people, ${number(coverage.namesakes)} are namesakes, with ${number(coverage.namesake_mentions)} mentions.`;
  return card("The whole collection", `${covered} Only labelled mentions count, and lower is better.`, table([
    { heading: "Measure", cell: plainWords },
    column("This run", metrics),
    column("Matching by name", metrics.by_name),
    { heading: "Meaning", cell: (key) => meanings[key] },
  ], Object.keys(meanings)));
}

const withNames = Object.fromEntries(report.id_columns.map((key) =>
  [key, (ids) => [ids].flat().map((id) => html("div", { class: "id" }, profileLink(id), profileOf.has(id) && html("code", { class: "soft" }, ` ${id}`)))]));

export const tableCard = ({ heading, total, rows }) =>
  card(heading, rows.length < total && `The first ${number(rows.length)} of ${number(total)}.`, anyTable(rows, { cells: withNames }));

function mistakesCard(heading, rows, [wholeHeading, whole], [partHeading, part]) {
  const parts = (row) => [
    row.parts.map((each, index) => [index > 0 && " + ", part(each)]),
    row.part_count > row.parts.length && ` and ${row.part_count - row.parts.length} more`,
  ];
  return card(heading, null, table([
    { heading: wholeHeading, key: "whole_id", cell: (row) => html("span", { class: "id" }, whole(row)) },
    { heading: partHeading, cell: parts },
    { heading: "Wrong pairs", key: "wrong_pairs", numeric: true, cell: (row) => number(row.wrong_pairs) },
  ], rows, { first: 6 }));
}

export const mistakeCards = ({ mixed, spread }) => [
  mistakesCard("Worst errors: profiles that mix people", mixed, ["Profile", (row) => profileLink(row.whole_id)],
    ["Papers of each person", (part) => html("span", { title: part.part_id }, number(part.papers))]),
  mistakesCard("Worst errors: people spread over profiles", spread, ["True author", (row) => html("span", { title: row.whole_id }, nameOf(row.parts[0].part_id))],
    ["Profiles (papers)", (part) => [profileLink(part.part_id), html("span", { class: "soft" }, `\u00a0(${number(part.papers)})`)]]),
];
