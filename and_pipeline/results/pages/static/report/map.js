// The co-author map of the largest profiles, as SVG.
import { count, html, number, svg } from "../dom.js";
import { fitted } from "./charts.js";
import { profileOf, report } from "./data.js";
import { groupsOf, placesOf } from "./layout.js";
import { nameOf, opening, placeOf } from "./people.js";
import { card } from "./table.js";

const MAP_WIDTH = 1160;
// Shrunk further than to this width, its names could not be read.
const LEAST_WIDTH = 940;
const LABEL = { size: 12, height: 15, letters: 30, margin: 8 };
const COLOURS = 10;
// Each person's strongest links are always drawn, and the others when the person is pointed at.
const STRONGEST = 4;
// Pixels of width for each of those, or a narrow map would be all lines.
const LINK_ROOM = 200;

function shortened(name) {
  const letters = [...name];
  return letters.length > LABEL.letters ? `${letters.slice(0, LABEL.letters - 1).join("")}…` : name;
}

function mapPeople(ids) {
  const ruler = html("canvas").getContext("2d");
  ruler.font = `${LABEL.size}px ${getComputedStyle(document.body).fontFamily}`;
  const papersOf = (id) => profileOf.get(id)?.papers ?? 1;
  const most = Math.max(10, ...ids.map(papersOf));
  return ids.map((id) => {
    const [label, radius] = [shortened(nameOf(id)), 3 + 13 * Math.sqrt(papersOf(id) / most)];
    const width = Math.max(ruler.measureText(label).width, 2 * radius) + LABEL.margin;
    return { id, label, radius, papers: papersOf(id), width, height: 2 * radius + LABEL.height + LABEL.margin / 2 };
  });
}

function drawMap(ids, links, room) {
  const groups = groupsOf(ids.length, links);
  const boxes = mapPeople(ids), width = Math.max(room, ...boxes.map((box) => box.width + LABEL.margin));
  const people = placesOf(boxes, groups, links, width, Math.max(160, 82 * Math.sqrt((ids.length * MAP_WIDTH) / width)));
  const centre = (person) => person.y - LABEL.height / 2;
  const colour = (node) => (groups[node] < COLOURS ? `group-${groups[node]}` : "");
  const linksOf = ids.map((_, node) => links.filter(([source, target]) => source === node || target === node).sort((a, b) => b[2] - a[2]));
  const heaviest = Math.max(4, ...links.map(([, , weight]) => weight));

  const lines = new Map(links.map((link) => {
    const [source, target, weight] = link, [from, to] = [people[source], people[target]];
    const isStrong = [source, target].some((node) => linksOf[node].indexOf(link) < Math.min(STRONGEST, width / LINK_ROOM));
    return [link, svg("line", {
      class: `${groups[source] === groups[target] ? colour(source) : ""} ${isStrong ? "" : "weak"}`,
      x1: from.x, y1: centre(from), x2: to.x, y2: centre(to), "stroke-width": 0.5 + 5 * Math.sqrt(weight / heaviest),
    })];
  }));

  function light(node, isOn) {
    map.classList.toggle("pointed", isOn);
    for (const link of linksOf[node]) {
      for (const element of [lines.get(link), marks[link[0]], marks[link[1]]]) element.classList.toggle("lit", isOn);
    }
  }

  const marks = people.map((person, node) => {
    const partners = linksOf[node].slice(0, 8).map(([source, target, weight]) => `${weight} with ${nameOf(ids[source + target - node])}`);
    const [on, off] = [() => light(node, true), () => light(node, false)];
    return svg("a", { ...opening(person.id), class: colour(node), onmouseenter: on, onfocus: on, onmouseleave: off, onblur: off },
      svg("title", {}, [`${nameOf(person.id)}: ${count(person.papers, "paper")}`, placeOf(person.id), ...partners].filter(Boolean).join("\n")),
      svg("circle", { cx: person.x, cy: centre(person), r: person.radius }),
      svg("text", { x: person.x, y: centre(person) + person.radius + LABEL.size, "font-size": LABEL.size }, person.label));
  });
  const height = Math.max(...people.map((person) => person.y + person.height / 2)) + LABEL.margin;
  const map = svg("svg", { class: "map", viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "Co-author map" },
    [...lines.values()], marks);
  return map;
}

export function mapCard() {
  const { people, considered, max_authors: cap, crowded_papers: crowded } = report.map;
  const ids = people.map((row) => row.profile_id);
  // The page's budget may have cut the list of people short.
  const links = report.map.links.filter(([source, target]) => Math.max(source, target) < ids.length);
  const capped = crowded > 0 ? ` Left out: ${count(crowded, "shared paper")} with more than ${cap} authors.` : "";
  const among = `the ${count(considered, "largest profile")}`;
  const listed = report.is_listed ? " A WhoIsWho task resolves only the names that it lists, and not their co-authors." : "";
  if (!links.length) return considered > 1 && card("Co-author map", `No two of ${among} are linked by a paper.${capped}${listed}`);
  const who = ids.length < considered ? `Of ${among}, the ${number(ids.length)} who wrote with another of them.` : `All of ${among}.`;
  const how = "Size shows papers, line width shared papers, and colour who works together. Point at a person for all their links.";
  return card("Co-author map", `${who} ${how}${capped}${listed}`, fitted(LEAST_WIDTH, (room) => drawMap(ids, links, room ?? MAP_WIDTH)));
}
