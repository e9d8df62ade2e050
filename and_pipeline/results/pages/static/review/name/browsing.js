// Opening, moving and selecting: all that changes the view but not the registry.
import { linksOn } from "./view.js";

export function browsing(view, screen, opened) {
  function openIn(column, profile) {
    view.openIn(column, profile);
    view.column = view.sides[column] ? column : 0;
    opened();
  }

  function select(rows) {
    view.select(rows);
    view.cursor = null;
    screen().mark();
  }

  function pointAt(row, column) {
    Object.assign(view, { cursor: row ?? null, column });
    if (row != null) screen().reveal(row, column);
    screen().mark();
  }

  const listed = (column = view.column) => screen().groups[column].flat();

  return {
    openIn,
    select,
    close: (column) => openIn(column, null),
    showMore: (column) => screen().showMore(column),

    openProfile(profile, asFirst) {
      const column = view.sides.findIndex((side) => side?.profile === profile);
      if (column >= 0 && !asFirst) openIn(column, null);
      else openIn(asFirst || !view.sides[0] ? 0 : 1, profile);
    },

    openGroup(profile, rows) {
      const isOpen = (side) => side && rows.every((row) => side.rows.includes(row));
      if (!view.sides.some(isOpen)) openIn(view.sides[0] && view.sides[0].profile !== profile ? 1 : 0, profile);
      const column = view.sides.findIndex(isOpen);
      view.selected = new Set(rows);
      pointAt(listed(column).find((row) => view.selected.has(row)), column);
    },

    pick(row, column, extend) {
      const rows = listed(column), ends = [rows.indexOf(view.cursor), rows.indexOf(row)].sort((a, b) => a - b);
      if (extend && ends[0] >= 0) view.select(rows.slice(ends[0], ends[1] + 1), true);
      else view.select([row]);
      if (view.selected.has(row)) return pointAt(row, column);
      // A paper that was just unticked must not be taken for the one under the cursor.
      pointAt(null, column);
    },

    move(step, extend) {
      const rows = listed(), from = view.cursor;
      const row = rows[Math.max(0, Math.min(rows.indexOf(from) + step, rows.length - 1))];
      if (extend && row != null) view.select([from ?? row, row], true);
      pointAt(row, view.column);
    },

    enterColumn(column) {
      if (view.sides[column]) pointAt(listed(column)[0], column);
      else if (view.related().length) openIn(column, view.related()[0].profile.id);
    },

    turnProfile(step) {
      const order = view.column ? view.related().map(({ profile }) => profile.id) : [...view.profiles.keys()];
      const at = order.indexOf(view.sides[view.column]?.profile);
      if (order.length) openIn(view.column, order[(at + step + order.length) % order.length]);
    },

    selectHere(which) {
      const group = screen().groups[view.column].find((rows) => rows.includes(view.cursor)) ?? [];
      view.select({ paper: group.length ? [view.cursor] : [], group, column: listed() }[which]);
      screen().mark();
    },

    selectNone() {
      view.selected.clear();
      pointAt(null, view.column);
    },

    switchRing: () => screen().switchRing(),

    switchLinks(kind) {
      if (!linksOn.delete(kind)) linksOn.add(kind);
      screen().drawRing();
      screen().mark();
    },
  };
}
