// What the page knows of one name, and what the reviewer has opened and selected. Papers are known by their row.

export const KINDS = { coauthor: "Co-author", org: "Organisation", venue: "Venue", keyword: "Keyword" };
export const UNASSIGNED = "";
const AT_A_GLANCE = 12;
// Kept from one name to the next.
export const linksOn = new Set(["coauthor", "org"]);

export class NameView {
  constructor(loaded) {
    // A side is {profile, rows}, with `part` if it is not the whole profile.
    this.sides = [null, null];
    this.selected = new Set();
    this.column = 0;
    this.cursor = null;
    this.question = null;
    this.questions = [];
    this.load(loaded);
  }

  load({ block, name, papers, clues, state }) {
    const selected = this.ids(this.selected);
    Object.assign(this, { block, name, papers, clues, cursor: null, rowOf: new Map(papers.map((paper, row) => [paper.id, row])) });
    this.selected = new Set(this.rowsOf(selected));
    this.update(state);
  }

  update(state) {
    this.state = state;
    const rows = Map.groupBy(this.papers.keys(), (row) => this.profileOf(row));
    const bySize = [...rows].sort(([a, first], [b, second]) => (a === UNASSIGNED) - (b === UNASSIGNED) || second.length - first.length);
    this.profiles = new Map(bySize.map(([id, members]) => [id, this.describe(id, members)]));
    this.open(this.sides[0]?.profile, this.sides[1]?.profile);
  }

  profileOf = (row) => this.state.profile[row] ?? UNASSIGNED;
  ids = (rows) => [...rows].map((row) => this.papers[row].id);
  rowsOf = (ids) => ids.map((id) => this.rowOf.get(id)).filter((row) => row != null);
  homeOf = (id) => (this.rowOf.has(id) ? this.profileOf(this.rowOf.get(id)) : null);
  // Two rows may be two authors of one paper.
  papersIn = (rows) => new Set(rows.map((row) => this.papers[row].paper)).size;
  elsewhere = (rows) => rows.filter((row) => this.papers[row].is_elsewhere);
  // The profiles that have a paper under this name, the largest first.
  residents = () => [...this.profiles.values()].filter(({ id, rows }) => id !== UNASSIGNED && this.elsewhere(rows).length < rows.length);

  describe(id, rows) {
    const years = rows.map((row) => this.papers[row].year).filter((year) => year != null).sort((a, b) => a - b);
    const orgs = Map.groupBy(rows.filter((row) => this.papers[row].org), (row) => this.papers[row].org);
    const person = id === UNASSIGNED ? null : this.state.people[id];
    return {
      id, rows, size: this.papersIn(rows), label: person?.name ?? "Unassigned", orcid: person?.orcid, years: [years[0], years.at(-1)],
      org: [...orgs].sort((a, b) => b[1].length - a[1].length)[0]?.[0],
      confidence: rows.reduce((sum, row) => sum + (this.state.confidence[row] ?? 0), 0) / rows.length,
      groups: this.groupsOf(rows),
    };
  }

  groupsOf = (rows) => [...Map.groupBy(rows, (row) => this.state.group[row]).values()].sort((a, b) => b.length - a.length);

  open(first, second) {
    const side = (profile) => (this.profiles.has(profile) ? { profile, rows: this.profiles.get(profile).rows } : null);
    this.show([side(first), second === first ? null : side(second)]);
    this.question = null;
  }

  openIn(column, profile) {
    const [here, other] = [this.sides[column]?.profile, this.sides[1 - column]?.profile];
    const opened = [profile, profile === other ? here : other];
    this.open(...(column ? opened.reverse() : opened));
  }

  ask(question) {
    this.selected.clear();
    this.show(question.sides.map(({ mentions }) => {
      const rows = this.rowsOf(mentions);
      const profile = this.profileOf(rows[0]);
      return { profile, rows, part: rows.length < this.profiles.get(profile)?.rows.length };
    }));
    this.question = question;
  }

  show(sides) {
    this.sides = sides[0] ? sides : [sides[1], null];
    const visible = new Set(this.sides.flatMap((side) => side?.rows ?? []));
    this.selected = new Set([...this.selected].filter((row) => visible.has(row)));
    if (!visible.has(this.cursor)) this.cursor = null;
    this.held = this.sides.map((side) => this.holders(side?.rows ?? []));
  }

  // For each clue, the rows among these that hold it. One that nearly every paper has is no clue.
  holders(rows) {
    const found = new Map();
    for (const row of rows) for (const clue of this.papers[row].clues) {
      if (!this.clues[clue].common) (found.get(clue) ?? found.set(clue, []).get(clue)).push(row);
    }
    return found;
  }

  // With two sides open, what they have in common. With one, what the papers in hand share with the others.
  highlighted() {
    const [first, second] = this.held;
    if (this.sides[1]) return new Set([...first.keys()].filter((clue) => second.has(clue)));
    const inHand = this.selected.size ? this.selected : this.cursor == null ? [] : [this.cursor];
    const mine = this.holders(inHand);
    return new Set([...mine.keys()].filter((clue) => first.get(clue).length > (inHand.size === this.sides[0].rows.length ? 1 : mine.get(clue).length)));
  }

  // A few papers are seen at a glance in the columns, and a ring of one piece shows nothing.
  ringTells() {
    const pieces = [...this.profiles.values()].reduce((sum, profile) => sum + profile.groups.length, 0);
    return this.papers.length > AT_A_GLANCE && pieces > 1;
  }

  // The other profiles, those that share the most with the first side first.
  related() {
    const others = [...this.profiles.values()].filter((profile) => profile.id !== this.sides[0]?.profile);
    return others.map((profile) => {
      const shared = [...this.holders(profile.rows).keys()].filter((clue) => this.held[0].has(clue) && this.clues[clue].weight);
      shared.sort((a, b) => this.clues[b].weight - this.clues[a].weight);
      return { profile, shared, weight: shared.reduce((sum, clue) => sum + this.clues[clue].weight, 0) };
    }).sort((a, b) => b.weight - a.weight);
  }

  select(rows, wanted = !rows.every((row) => this.selected.has(row))) {
    for (const row of rows) wanted ? this.selected.add(row) : this.selected.delete(row);
  }
}
