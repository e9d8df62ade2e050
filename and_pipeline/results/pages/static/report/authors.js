// The top authors, and what disambiguation changed against counting by name.
import { count, html, number, show, span } from "../dom.js";
import { checkColumns, wayToReview } from "./checks.js";
import { profileOf, report } from "./data.js";
import { described, impactColumns, known, placeOf, profileLink } from "./people.js";
import { card, table } from "./table.js";

const RANKED = 50;
const MEASURES = { papers: "Papers", citations: "Citations", h_index: "h-index", check: "Check first" };

function countedByName({ papers, by_name: counted, spelling }) {
  const gain = counted == null ? 0 : papers - counted;
  return html("span", { class: gain === 0 && "soft", title: spelling && `All papers under “${spelling}”` },
    known(counted), html("small", { class: "gain soft" }, gain !== 0 && `${gain > 0 ? "+" : "−"}${number(Math.abs(gain))}`));
}

export function topCard() {
  const has = (key) => report.top.some((row) => row[key] != null);
  const isCited = has("citations"), hasRange = has("papers_low");
  const ranking = html("div");
  const choices = Object.entries(MEASURES).filter(([key]) => has(key))
    .map(([key, label]) => html("button", { value: key, onclick: () => rankBy(key) }, label));
  const years = (profile) => profile && span(profile.first_year, profile.last_year);

  function rankBy(measure) {
    const sign = measure === "check" ? -1 : 1;
    const rows = report.top.filter((row) => row[measure] != null)
      .toSorted((a, b) => sign * (b[measure] - a[measure]) || b.citations - a.citations).slice(0, RANKED);
    for (const choice of choices) choice.setAttribute("aria-pressed", choice.value === measure);
    show(ranking, table([
      { heading: "#", numeric: true, cell: (row) => `${rows.findIndex((other) => other[measure] === row[measure]) + 1}` },
      { heading: "Author", cell: (row) => html("b", {}, profileLink(row.profile_id)) },
      { heading: "Organisation", cell: (row) => html("div", { class: "brief soft", title: placeOf(row.profile_id) }, placeOf(row.profile_id)) },
      { heading: "Years", numeric: true, cell: (row) => years(profileOf.get(row.profile_id)) },
      { heading: "Papers", numeric: true, cell: (row) => number(row.papers) },
      ...(hasRange ? [{ heading: "80% range", numeric: true, cell: (row) => span(row.papers_low, row.papers_high) }] : []),
      { heading: "Counting by name", numeric: true, cell: countedByName },
      ...(isCited ? impactColumns.map(({ key, ...unsorted }) => unsorted) : []),
      ...checkColumns,
    ], rows));
  }

  rankBy("papers");
  const scope = isCited ? " Citations and h-index are those of the papers here." : "";
  const range = hasRange ? "The model expects the true number of papers within the range, four times in five. " : "";
  return card("Top authors", `${range}Counting by name gives all papers under the person's commonest spelling, whoever wrote them; beside it is what disambiguation changed.${scope}`,
    choices.length > 1 && html("div", { class: "choices", role: "group", "aria-label": "Rank by" }, html("span", { class: "soft" }, "Rank by"), choices),
    ranking, wayToReview());
}

const further = (row, one, many) =>
  row.part_count > row.parts.length && html("div", { class: "soft" }, `and ${count(row.part_count - row.parts.length, one, many)}`);
const firstOf = ({ shown, divided }) => (shown.length < divided ? ` Here are the ${number(shown.length)} that move most papers.` : "");

export function joinedCard() {
  const { divided, parts_of_divided: parts, shown } = report.joined;
  const spellings = (row) => [
    row.parts.map((part) => html("div", {}, part.name, html("span", { class: "soft" }, ` ${count(part.papers, "paper")}`))),
    further(row, "more spelling"),
  ];
  const told = `${count(divided, "person was", "people were")} joined from ${number(parts)} spellings, case and punctuation aside.`;
  return card("One person, several spellings", divided > 0 && told + firstOf(report.joined), table([
    { heading: "Person", cell: (row) => profileLink(row.profile_id) },
    { heading: "Joined from", cell: spellings },
    { heading: "Papers", key: "papers", numeric: true },
  ], shown, { first: 5, none: "Everybody has one spelling." }));
}

export function splitCard() {
  const { divided, parts_of_divided: parts, shown } = report.split;
  const people = (row) => [row.parts.map((part) => described(part.profile_id, part.papers)), further(row, "more person", "more people")];
  const told = `${count(divided, "name")} ${divided === 1 ? "stands" : "stand"} for ${number(parts)} people.`;
  return card("One name, several people", divided > 0 && told + firstOf(report.split), table([
    { heading: "Name", key: "name" },
    { heading: "Told apart into", cell: people },
    { heading: "Papers", key: "papers", numeric: true },
  ], shown, { first: 4, none: "No two people share a name." }));
}
