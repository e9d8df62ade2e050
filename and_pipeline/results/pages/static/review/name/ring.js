// The ring: profiles outside, their groups inside them, and the open papers in the middle with their links.
import { count, percent, svg } from "../../dom.js";
import { arc, placePapers, point, spread } from "./layout.js";
import { UNASSIGNED, linksOn } from "./view.js";

const [ROOM, GROUPS, PROFILES, RIM] = [196, 222, 238, 264];
const MAX_LINKS = 500, MAX_OUTWARD_LINKS = 30;
const SIDES = ["first", "second"];

// A profile's length grows more slowly than its size, so that one-paper profiles can still be hit.
function segments(view) {
  const all = [...view.profiles.values()].flatMap((profile) =>
    profile.id === UNASSIGNED ? profile.groups.map((rows) => ({ profile, rows, groups: [] })) : [{ profile, rows: profile.rows, groups: profile.groups }]);
  const turns = spread(all.map(({ rows }) => rows.length ** 0.7), 0.002, 0.998, 0.004);
  return all.map((segment, index) => ({ ...segment, turns: turns[index] }));
}

function drawSegment(view, { profile, rows, groups, turns }, actions) {
  const side = SIDES[view.sides.findIndex((open) => open?.profile === profile.id)] ?? "";
  const unassigned = profile.id === UNASSIGNED, size = view.papersIn(rows);
  const middle = point((turns[0] + turns[1]) / 2, (PROFILES + RIM) / 2);
  const onclick = (event) => (unassigned ? actions.openGroup(profile.id, rows) : actions.openProfile(profile.id, event.shiftKey));
  return svg("g", { class: `${side} ${unassigned ? "unassigned" : ""}` },
    svg("path", { class: "profile", "data-profile": profile.id, d: arc(...turns, PROFILES, RIM), onclick,
      style: { "--strength": unassigned ? 1 : 0.15 + 0.45 * profile.confidence ** 2 } },
    svg("title", {}, [profile.label, count(size, "paper"), !unassigned && `${percent(profile.confidence)} sure`, !unassigned && profile.org].filter(Boolean).join(" · "))),
    turns[1] - turns[0] > 0.004 + 0.0055 * `${size}`.length && svg("text", { x: middle[0], y: middle[1] }, `${size}`),
    groups.length > 1 && spread(groups.map((group) => group.length), ...turns, 0.002).map((part, index) =>
      svg("path", { class: "group", d: arc(...part, GROUPS, PROFILES - 3), onclick: () => actions.openGroup(profile.id, groups[index]) },
        svg("title", {}, `A group of ${count(view.papersIn(groups[index]), "paper")}`))));
}

// A clue chains its holders rather than joining every two, which would hide the papers under the lines.
function paperLinks(view, places) {
  const links = new Map();
  const add = (clue, from, to, across) => links.set(`${view.clues[clue].kind} ${from} ${to}`, { clue, from, to, across });
  const drawn = (clue) => view.clues[clue].weight > 0 && linksOn.has(view.clues[clue].kind);
  for (const held of view.held) for (const [clue, rows] of held) {
    if (!drawn(clue)) continue;
    const ordered = rows.toSorted((a, b) => view.state.group[a] - view.state.group[b]);
    ordered.slice(1).forEach((row, index) => add(clue, ordered[index], row, false));
  }
  for (const [clue, rows] of view.held[1]) {
    const others = drawn(clue) && view.held[0].get(clue);
    if (others) rows.forEach((row, index) => add(clue, others[index % others.length], row, true));
  }
  const strongest = [...links.values()].sort((a, b) => b.across - a.across || view.clues[b.clue].weight - view.clues[a.clue].weight);
  return strongest.slice(0, MAX_LINKS).reverse().map(({ clue, from, to, across }) =>
    svg("path", { class: `link ${view.clues[clue].kind} ${across ? "across" : ""}`, d: `M${places.get(from)}L${places.get(to)}` }));
}

function outwardLinks(view, places, all) {
  const links = [];
  for (const { profile, rows, turns } of all) {
    if (view.sides.some((side) => side?.profile === profile.id)) continue;
    const shared = [...view.holders(rows).keys()].filter((clue) => view.clues[clue].weight && view.held.some((held) => held.has(clue)));
    for (const [kind, clues] of Map.groupBy(shared, (clue) => view.clues[clue].kind)) {
      const weight = clues.reduce((sum, clue) => sum + view.clues[clue].weight, 0);
      if (linksOn.has(kind)) links.push({ kind, weight, turns, row: (view.held[0].get(clues[0]) ?? view.held[1].get(clues[0]))[0] });
    }
  }
  return links.sort((a, b) => b.weight - a.weight).slice(0, MAX_OUTWARD_LINKS).map(({ kind, turns, row }) => {
    const turn = (turns[0] + turns[1]) / 2;
    return svg("path", { class: `link outward ${kind}`, d: `M${places.get(row)}Q${point(turn, ROOM * 0.8)} ${point(turn, PROFILES)}` });
  });
}

export function drawRing(view, actions) {
  const all = segments(view);
  const { places, discs, dot } = placePapers(view.sides.filter(Boolean).map((side) => view.groupsOf(side.rows)), ROOM);
  return svg("svg", { viewBox: `${-RIM - 2} ${-RIM - 2} ${2 * RIM + 4} ${2 * RIM + 4}`, role: "img", "aria-label": `Profiles of ${view.name}` },
    discs.map(({ rows, column, x, y, radius }) =>
      svg("circle", { class: `disc ${SIDES[column]}`, cx: x, cy: y, r: radius, onclick: () => actions.select(rows) },
        svg("title", {}, `A group of ${count(view.papersIn(rows), "paper")}`))),
    outwardLinks(view, places, all),
    paperLinks(view, places),
    all.map((segment) => drawSegment(view, segment, actions)),
    discs.map(({ rows, column }) => rows.map((row) =>
      svg("circle", { class: `dot ${SIDES[column]}`, "data-row": row, cx: places.get(row)[0], cy: places.get(row)[1], r: dot, onclick: () => actions.pick(row, column) },
        svg("title", {}, view.papers[row].title ?? "Untitled")))));
}
