// Draws a name's view. Moving and selecting only change marks, so they stay quick on thousands of papers.
import { html, show } from "../../dom.js";
import { legend, linkSwitches, nameBar, operationsBar, questionBar, reasonsBar } from "./bars.js";
import { PAGE, choicesColumn, orderedGroups, papersColumn } from "./columns.js";
import { drawRing } from "./ring.js";

// Once the reviewer has shown or hidden the ring, it stays so from one name to the next.
let ringWanted = null;
// Here the ring would push the question off the screen.
const NARROW = matchMedia("(max-width: 700px)");

export class Screen {
  constructor(main, view, actions) {
    Object.assign(this, { main, view, actions, why: null, opened: [], limits: [PAGE, PAGE], hasRing: ringWanted ?? (view.ringTells() && !NARROW.matches) });
    this.parts = Object.fromEntries(["heading", "ring", "switches", "question", "reasons", "first", "second", "operations"].map((id) => [id, html("div", { id })]));
    const { heading, ring, switches, question, reasons, first, second, operations } = this.parts;
    this.columns = [first, second];
    this.frame = html("div", { class: "name" },
      html("section", { class: "left" }, heading, ring, switches),
      html("section", { class: "right card" }, question, reasons, html("div", { class: "columns" }, first, second), operations));
    show(main, this.frame);
  }

  draw() {
    const { view } = this;
    this.drawHeading();
    this.drawQuestion();
    this.drawRing();
    this.groups = view.sides.map((side, column) => (side ? orderedGroups(view, column) : []));
    const opened = view.sides.map((side) => side?.profile);
    // After an edit the reviewer goes on where they were.
    const same = opened.every((profile, column) => profile === this.opened[column]) && !view.question;
    if (!same) this.limits = [PAGE, PAGE];
    this.opened = opened;
    for (const column of [0, 1]) this.drawColumn(column, same);
    this.mark();
  }

  drawHeading = () => show(this.parts.heading, nameBar(this.view, this.actions, this.hasRing));
  drawQuestion = () => show(this.parts.question, questionBar(this.view, this.actions));
  drawReasons = () => show(this.parts.reasons, reasonsBar(this.view, this.why));

  drawRing() {
    this.frame.classList.toggle("ringless", !this.hasRing);
    show(this.parts.ring, this.hasRing && drawRing(this.view, this.actions));
    show(this.parts.switches, this.hasRing && [legend(), linkSwitches(this.actions)]);
  }

  switchRing() {
    ringWanted = this.hasRing = !this.hasRing;
    this.drawHeading();
    this.drawRing();
    this.mark();
  }

  drawColumn(column, keepPlace = true) {
    const { view, actions } = this, element = this.columns[column], limit = this.limits[column];
    const place = keepPlace ? element.querySelector(".list")?.scrollTop : 0;
    element.hidden = column === 1 && (!view.sides[0] || (!view.sides[1] && view.profiles.size === 1));
    show(element, view.sides[column] ? papersColumn(view, column, this.groups[column], limit, actions) : choicesColumn(view, column, limit, actions));
    element.querySelector(".list").scrollTop = place;
  }

  showMore(column, atLeast = this.limits[column] + PAGE) {
    this.limits[column] = atLeast;
    this.drawColumn(column);
    this.mark();
  }

  reveal(row, column) {
    const index = this.groups[column].flat().indexOf(row);
    if (index >= this.limits[column]) this.showMore(column, index + PAGE);
    this.columns[column].querySelector(`[data-row="${row}"]`)?.scrollIntoView({ block: "nearest" });
  }

  mark() {
    const { view } = this, highlighted = view.highlighted();
    for (const element of this.main.querySelectorAll("[data-row]")) {
      const row = Number(element.dataset.row);
      element.ariaSelected = `${view.selected.has(row)}`;
      element.classList.toggle("cursor", row === view.cursor);
    }
    for (const element of this.main.querySelectorAll("[data-clue]")) element.classList.toggle("shared", highlighted.has(Number(element.dataset.clue)));
    this.columns.forEach((element, column) => element.classList.toggle("active", column === view.column));
    this.drawReasons();
    show(this.parts.operations, operationsBar(view, this.actions));
  }
}
