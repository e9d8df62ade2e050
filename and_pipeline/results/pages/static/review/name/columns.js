// The two columns beside the ring: an open profile's papers, or the profiles to choose from.
import { count, html, number, percent, span, trust } from "../../dom.js";
import { byline, identifiers, orcidLink } from "./byline.js";
import { KINDS } from "./view.js";

const MAX_CLUES = { org: 6, venue: 1, keyword: 5 };
export const PAGE = 120;

export const chip = (view, clue) => html("mark", { class: view.clues[clue].kind, title: KINDS[view.clues[clue].kind] }, view.clues[clue].text);

// Group by group; those that share the most with the other side, or else the largest, come first.
export function orderedGroups(view, column) {
  const other = view.held[1 - column];
  // The three best only, or a journal's long list of keywords would outweigh a co-author.
  const tie = (row) => view.papers[row].clues.filter((clue) => other.has(clue)).map((clue) => view.clues[clue].weight)
    .sort((a, b) => b - a).slice(0, 3).reduce((sum, weight) => sum + weight, 0);
  const groups = view.groupsOf(view.sides[column].rows).map((rows) =>
    rows.map((row) => [row, tie(row), view.papers[row].year ?? 0]).sort((a, b) => b[1] - a[1] || b[2] - a[2]));
  return groups.sort((a, b) => b[0][1] - a[0][1]).map((rows) => rows.map(([row]) => row));
}

function clueLine(view, paper, kind, highlighted, after) {
  const all = paper.clues.filter((clue) => view.clues[clue].kind === kind);
  const rank = (clue) => highlighted.has(clue) - view.clues[clue].common;
  const kept = new Set(all.toSorted((a, b) => rank(b) - rank(a)).slice(0, MAX_CLUES[kind]));
  const shown = all.filter((clue) => kept.has(clue));
  const parts = shown.map((clue) => html("span", { "data-clue": clue, class: kind }, view.clues[clue].text));
  if (all.length > shown.length) parts.push(`+${all.length - shown.length}`);
  if (after) parts.push(after);
  return parts.length > 0 && html("p", { class: `clues of-${kind}`, title: `${KINDS[kind]}: ${all.map((clue) => view.clues[clue].text).join(", ")}` }, parts.map((part, index) => [index > 0 && (kind === "keyword" ? "; " : ", "), part]));
}

function paperRow(view, row, column, highlighted, actions) {
  const paper = view.papers[row], confidence = view.state.confidence[row];
  return html("div", { class: "paper", role: "option", "data-row": row, onclick: (event) => actions.pick(row, column, event.shiftKey) },
    html("i", { class: "tick" }),
    html("div", {},
      html("p", { class: "title", title: `Mention ${paper.id}` },
        view.state.profile[row] && confidence < 0.8 && html("small", { class: trust(confidence), title: "How sure it is that this paper is in the right profile" }, `${percent(confidence)} sure`),
        paper.title ?? "Untitled"),
      byline(paper, highlighted),
      Object.keys(MAX_CLUES).map((kind) => clueLine(view, paper, kind, highlighted, kind === "venue" && paper.year && `${paper.year}`)),
      identifiers(paper)));
}

export function papersColumn(view, column, groups, limit, actions) {
  const side = view.sides[column], highlighted = view.highlighted();
  const { label, size, years, org } = view.describe(side.profile, side.rows);
  // A part of a profile must not pass for the holder of an ORCID that only the rest has.
  const orcid = side.part ? side.rows.map((row) => view.papers[row].orcid).find(Boolean) : view.profiles.get(side.profile).orcid;
  const elsewhere = view.papersIn(view.elsewhere(side.rows));
  const whereFrom = elsewhere > 0 && `${elsewhere < size ? number(elsewhere) : "all"} under another name`;
  let room = limit;
  return [
    html("header", {},
      html("h2", {}, html("span", { title: label }, label, side.part && side.profile && (column ? ": in question" : ": the rest"),
        html("code", { class: "soft", title: "The profile's id" }, side.profile)),
        html("button", { "aria-label": `Close ${label}`, onclick: () => actions.close(column) }, "×")),
      html("p", { class: "soft", title: org }, [count(size, "paper"), whereFrom, span(...years), side.profile && org].filter(Boolean).join(" · ")),
      orcid && html("p", {}, orcidLink(orcid))),
    html("div", { class: "list", role: "listbox", "aria-multiselectable": "true", "aria-label": label },
      groups.map((rows, index) => {
        const shown = rows.slice(0, Math.max(room, 0));
        room -= rows.length;
        return shown.length > 0 && [
          side.rows.length > 1 && html("button", { class: "heading", onclick: () => actions.select(rows) },
            groups.length > 1 ? `Group ${index + 1} · ${count(view.papersIn(rows), "paper")}` : "All papers", html("span", {}, "select")),
          shown.map((row) => paperRow(view, row, column, highlighted, actions)),
        ];
      }),
      room < 0 && html("button", { class: "more", onclick: () => actions.showMore(column) }, `Show more (${-room} left)`)),
  ];
}

export function choicesColumn(view, column, limit, actions) {
  const choices = view.related();
  return [
    html("header", {}, html("h2", {}, column ? "Compare with" : "Open a profile"),
      html("p", { class: "soft" }, column ? "Those with the most in common first" : "The largest first")),
    html("div", { class: "list" },
      choices.slice(0, limit).map(({ profile, shared }) =>
        html("button", { class: "choice", "data-profile": profile.id, onclick: () => actions.openIn(column, profile.id) },
          html("p", {}, html("b", {}, profile.label), html("span", { class: "soft" }, ` ${[count(profile.size, "paper"), span(...profile.years), profile.orcid && `ORCID ${profile.orcid}`].filter(Boolean).join(" · ")}`)),
          html("p", { class: "soft" }, (profile.id && profile.org) || view.papers[profile.rows[0]].title),
          shared.length > 0 && html("p", {}, shared.slice(0, 4).map((clue) => chip(view, clue))))),
      choices.length > limit && html("button", { class: "more", onclick: () => actions.showMore(column) }, `Show more (${choices.length - limit} left)`)),
  ];
}
