// The searchable profiles, the doubtful ones and the likely duplicates.
import { count, html, number, percent, show, span, trust } from "../dom.js";
import { timeline } from "./charts.js";
import { profileOf, redirectOf, report } from "./data.js";
import { fitting, searchable } from "./search.js";
import { card, table } from "./table.js";

const search = html("input", { type: "search", placeholder: "Name, organisation, ORCID or id", "aria-label": "Search profiles" });
const sure = (row) => html("span", { class: trust(row.confidence) }, percent(row.confidence));

export const nameOf = (id) => profileOf.get(id)?.name ?? id;
export const placeOf = (id) => profileOf.get(id)?.organisations?.[0];
export const known = (value) => (value == null ? "–" : number(value));
export const impactColumns = [
  { heading: "Citations", key: "citations", numeric: true, cell: (row) => known(row.citations) },
  { heading: "h-index", key: "h_index", numeric: true, cell: (row) => known(row.h_index) },
];

// The attributes of a link that opens this profile in the list.
export const opening = (id) => ({
  href: "#profiles",
  onclick: () => {
    search.value = id;
    search.dispatchEvent(new Event("input"));
  },
});

export const profileLink = (id) => (profileOf.has(id) ? html("a", { ...opening(id), title: id }, nameOf(id)) : id);

// Namesakes stand side by side here, so each says what tells it from the others.
export function described(id, papers = profileOf.get(id)?.papers) {
  const profile = profileOf.get(id);
  const facts = [papers != null && count(papers, "paper"), placeOf(id), profile && span(profile.first_year, profile.last_year)];
  const told = facts.filter(Boolean).join(" · ");
  return html("div", { class: "brief" }, profileLink(id), " ", html("span", { class: "soft", title: told }, told));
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

export function profilesCard() {
  const profiles = report.profiles.toSorted((a, b) => b.papers - a.papers);
  const index = new Map(profiles.map((row) => [row, searchable(row)]));
  // One mistyped year must not squeeze every timeline.
  const years = profiles.flatMap((row) => row.years ?? []).sort((a, b) => a - b);
  const range = [years[Math.floor(years.length / 200)], years.at(-1 - Math.floor(years.length / 1000))];
  const results = html("div");
  const further = redirectOf.size < report.redirect_count ? " If this is an old id, redirects.csv says where it leads." : "";
  const isCited = profiles.some((row) => row.citations != null);

  function draw() {
    // An id fits only whole, or one that has ended would find whoever's begins like it. The CSV files put ' before some.
    const typed = search.value.trim();
    const id = [search.value, typed, typed.replace(/^'/, "")].find((each) => profileOf.has(each) || redirectOf.has(each));
    const current = redirectOf.get(id) ?? id;
    const found = id == null ? fitting(index, typed) : profiles.filter((row) => row.profile_id === current);
    const scope = profiles.length < report.people ? " among those listed here" : "";
    const told = id == null ? typed && found.length > 0 && `${count(found.length, "profile fits", "profiles fit")}${scope}.` : current !== id && `${id} is now ${current}.`;
    show(results, told && html("p", { role: "status" }, told), table([
      { heading: "Profile", key: "name", cell: (row) => details(row, found.length === 1) },
      { heading: "Organisation", cell: (row) => placeOf(row.profile_id) },
      { heading: `Timeline ${span(...range)}`, key: "first_year", isShort: true, cell: (row) => row.years && timeline(row.years, row.counts, range) },
      { heading: "Years", key: "last_year", numeric: true, cell: (row) => span(row.first_year, row.last_year) },
      { heading: "Papers", key: "papers", numeric: true },
      ...(isCited ? impactColumns : []),
      { heading: "Confidence", key: "confidence", numeric: true, cell: sure },
    ], found, { none: id == null ? `No profile matches.${further}` : "It is not among those listed here." }));
  }

  search.addEventListener("input", draw);
  draw();
  const partial = profiles.length < report.people
    && `The ${number(profiles.length)} largest and most doubtful of ${number(report.people)} are here. All are in profiles.csv.`;
  return card("Profiles", partial, search, results);
}

export const doubtfulCard = () =>
  card("Most doubtful profiles", "Ranked by how many of their papers are expected to be misplaced.", table([
    { heading: "Profile", key: "name", cell: (row) => described(row.profile_id, null) },
    { heading: "Papers", key: "papers", numeric: true },
    { heading: "Confidence", key: "confidence", numeric: true, cell: sure },
    { heading: "At risk", key: "at_risk", numeric: true, cell: (row) => row.at_risk.toFixed(1) },
  ], report.doubtful));

export function duplicatesCard() {
  const searched = report.searched_for_duplicates;
  const scope = searched != null && searched < report.mentions ? ` From the largest names, with ${count(searched, "mention")}.` : "";
  const shared = (row) => [
    row.coauthors.length > 0 && html("div", {}, html("span", { class: "soft" }, "co-authors "), row.coauthors.join(", ")),
    row.org.length > 0 && html("div", {}, html("span", { class: "soft" }, "organisation "), row.org[0]),
    row.venue.length > 0 && html("div", {}, html("span", { class: "soft" }, "venues "), row.venue.slice(0, 3).join("; ")),
  ];
  const scored = report.duplicates.some((row) => "score" in row);
  const why = scored ? "The model nearly joined them. Those with the most papers at stake come first." : "Kept apart, yet they share what few namesakes do.";
  return card("Likely duplicates", why + scope, table([
    { heading: "Profiles", cell: (row) => [row.left_id, row.right_id].map((id) => described(id)) },
    ...(scored ? [{ heading: "One person", key: "score", numeric: true, cell: (row) => `${Math.round(100 * row.score)}%` }] : []),
    { heading: "In common", cell: shared },
  ], report.duplicates, { first: 6 }));
}
