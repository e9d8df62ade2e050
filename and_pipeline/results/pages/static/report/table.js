// Cards, and tables that sort and show their rows a few at a time.
import { html, number, show } from "../dom.js";

export const card = (heading, note, ...content) =>
  html("section", { class: "card" }, html("h2", {}, heading), note && html("p", { class: "soft" }, note), content);

export const plainWords = (key) =>
  key.replaceAll("_", " ").replace(/\bb3\b/, "B³").replace(/\b(f1|auc|map|nil)\b/g, (word) => word.toUpperCase()).replace(/ key$|(?<=profile|author) id$/, "");

// A column is {heading, key, cell?, numeric?, isShort?}. `cell` gives what a row shows, and `key` what it sorts by.
// On a narrow screen the cells of a row are stacked, each with its heading, and only numbers and short ones share a line.
export function table(columns, rows, { first = 10, none = "None." } = {}) {
  if (!rows.length) return html("p", { class: "none" }, none);
  const body = html("tbody");
  const more = html("button", { class: "more", onclick: () => draw(shown + 50) });
  let shown, sortedBy;

  const classOf = (column) => (column.numeric ? "number" : column.isShort && "short");

  function draw(limit) {
    shown = limit;
    show(body, rows.slice(0, shown).map((row) => html("tr", {}, columns.map((column) =>
      html("td", { class: classOf(column), "data-heading": column.heading }, column.cell ? column.cell(row) : `${row[column.key] ?? ""}`)))));
    more.hidden = shown >= rows.length;
    more.textContent = `Show more (${number(Math.max(0, rows.length - shown))} left)`;
  }

  function sortBy(key) {
    rows = sortedBy === key ? rows.toReversed() : rows.toSorted((a, b) => (b[key] == null) - (a[key] == null) || (a[key] > b[key]) - (a[key] < b[key]));
    sortedBy = key;
    draw(shown);
  }

  draw(first);
  const headings = columns.map(({ heading, key, numeric }) =>
    html("th", { class: numeric && "number" }, key ? html("button", { title: "Sort", onclick: () => sortBy(key) }, heading) : heading));
  return html("div", { class: "table" }, html("table", {}, html("thead", {}, html("tr", {}, headings)), body), more);
}

// `cells` may say how to show the values under a key.
export function anyTable(rows, { cells = {}, ...options } = {}) {
  const columns = Object.keys(rows[0] ?? {}).map((key) => {
    const values = rows.map((row) => row[key]).filter((value) => value != null);
    const numeric = values.length > 0 && values.every((value) => typeof value === "number");
    const whole = values.every(Number.isInteger);
    const text = (value) => (!numeric ? [value].flat().join("; ") : whole ? `${value}` : value.toFixed(3));
    return { heading: plainWords(key), key, numeric, cell: (row) => (row[key] == null ? "" : (cells[key] ?? text)(row[key])) };
  });
  return table(columns, rows, options);
}
