// The searchable profiles, the doubtful ones and the likely duplicates.
import { count, folded, html, number, percent, show, span, trust } from "../dom.js";
import { timeline } from "./charts.js";
import { card, table } from "./table.js";

const search = html("input", { type: "search", placeholder: "Name, organisation, ORCID or id", "aria-label": "Search profiles" });
const sure = (row) => html("span", { class: trust(row.confidence) }, percent(row.confidence));

export function profileLink(id) {
  const reveal = () => {
    search.value = id;
    search.dispatchEvent(new Event("input"));
  };
  return html("a", { href: "#profiles", onclick: reveal }, id);
}

function details(profile, open) {
  const others = (profile.variants ?? []).filter((variant) => variant !== profile.name);
  const papers = (profile.weakest ?? []).map((paper) =>
    html("li", {}, sure(paper), " ", paper.title ?? "Untitled", html("span", { class: "soft" }, ` ${paper.year ?? ""} `, html("code", {}, paper.mention_id))));
  return html("details", { open },
    html("summary", {}, html("b", {}, profile.name ?? "Unnamed"), " ", html("code", { class: "soft" }, profile.profile_id),
      others.length > 0 && html("div", { class: "soft" }, `also ${others.join(" · ")}`)),
    profile.orcid && html("p", {}, `ORCID ${profile.orcid}`),
    (profile.organisations ?? []).slice(1).map((organisation) => html("p", { class: "soft" }, organisation)),
    html("h3", {}, profile.papers > papers.length ? "Least certain papers" : "Papers"),
    html("ul", {}, papers));
}

export function profilesCard(report) {
  const profiles = report.profiles.toSorted((a, b) => b.papers - a.papers);
  const texts = profiles.map((row) => folded([row.profile_id, row.orcid, row.variants, row.organisations].flat().join(" ")));
  // One mistyped year must not squeeze every timeline.
  const years = profiles.flatMap((row) => row.years ?? []).sort((a, b) => a - b);
  const range = [years[Math.floor(years.length / 200)], years.at(-1 - Math.floor(years.length / 1000))];
  const results = html("div");

  function draw() {
    const words = folded(search.value).split(/[\s,]+/);
    const exact = profiles.filter((row) => row.profile_id === search.value);
    const found = exact.length ? exact : profiles.filter((_, index) => words.every((word) => texts[index].includes(word)));
    show(results, table([
      { heading: "Profile", key: "name", cell: (row) => details(row, found.length === 1) },
      { heading: "Organisation", cell: (row) => row.organisations?.[0] },
      { heading: `Timeline ${span(...range)}`, key: "first_year", cell: (row) => row.years && timeline(row.years, row.counts, range) },
      { heading: "Years", key: "last_year", numeric: true, cell: (row) => span(row.first_year, row.last_year) },
      { heading: "Papers", key: "papers", numeric: true },
      { heading: "Confidence", key: "confidence", numeric: true, cell: sure },
    ], found, { none: "No profile matches." }));
  }

  search.addEventListener("input", draw);
  draw();
  const partial = profiles.length < report.people
    && `The ${number(profiles.length)} largest and most doubtful of ${number(report.people)} are here. All are in profiles.csv.`;
  return card("Profiles", partial, search, results);
}

export const doubtfulCard = (report) =>
  card("Most doubtful profiles", "Ranked by how many of their papers are expected to be misplaced.", table([
    { heading: "Profile", key: "name", cell: (row) => [row.name, " ", profileLink(row.profile_id)] },
    { heading: "Papers", key: "papers", numeric: true },
    { heading: "Confidence", key: "confidence", numeric: true, cell: sure },
    { heading: "At risk", key: "at_risk", numeric: true, cell: (row) => row.at_risk.toFixed(1) },
  ], report.doubtful));

export function duplicatesCard(report) {
  const searched = report.searched_for_duplicates;
  const scope = searched && searched < report.mentions ? ` From the largest names, with ${count(searched, "mention")}.` : "";
  const shared = (row) => [
    row.coauthors.length > 0 && html("div", {}, html("span", { class: "soft" }, "co-authors "), row.coauthors.join(", ")),
    row.org.length > 0 && html("div", {}, html("span", { class: "soft" }, "organisation "), row.org[0]),
    row.venue.length > 0 && html("div", {}, html("span", { class: "soft" }, "venues "), row.venue.slice(0, 3).join("; ")),
  ];
  const scored = report.duplicates.some((row) => "score" in row);
  const why = scored ? "The model nearly joined them. Those with the most papers at stake come first." : "Kept apart, yet they share what few namesakes do.";
  return card("Likely duplicates", why + scope, table([
    { heading: "Profiles", cell: (row) => [row.left_id, row.right_id].map((id) => html("div", { class: "id" }, profileLink(id))) },
    ...(scored ? [{ heading: "One person", key: "score", numeric: true, cell: (row) => `${Math.round(100 * row.score)}%` }] : []),
    { heading: "In common", cell: shared },
  ], report.duplicates, { first: 6 }));
}
