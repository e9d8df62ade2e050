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
};

export const figure = (value, label, note) =>
  html("div", { class: "figure" }, html("b", {}, value), html("span", {}, label), note && html("small", { class: "soft" }, note));

export function scoresCard(metrics) {
  const scores = Object.entries(metrics).filter(([key, value]) =>
    !COUNTS.includes(key) && !(key in OF_COLLECTION) && typeof value === "number");
  return scores.length > 0 && card("Scores against ground truth", null, html("div", { class: "figures" }, scores.map(([key, value]) => {
    const interval = metrics.interval?.[key];
    return figure(value.toFixed(3), plainWords(key), interval && `interval ${interval.low.toFixed(3)}–${interval.high.toFixed(3)}`);
  })));
}

export function collectionCard(metrics) {
  const column = (heading, scores) =>
    ({ heading, numeric: true, cell: (key) => scores[key]?.toFixed(key.startsWith("top_") ? 0 : 4) ?? "" });
  return card("The whole collection", "Over all labelled mentions. Lower is better.", table([
    { heading: "Measure", cell: plainWords },
    column("This run", metrics),
    column("Matching by name", metrics.by_name),
    { heading: "Meaning", cell: (key) => OF_COLLECTION[key] },
  ], Object.keys(OF_COLLECTION)));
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
