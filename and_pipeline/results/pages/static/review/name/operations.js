// The five operations: when each is possible, and what it asks of the server.
import { UNASSIGNED } from "./view.js";

// Each gives the edit, or a string that says what is missing.
export const OPERATIONS = {
  merge: {
    key: "m",
    does: "Join the two open profiles",
    edit(view) {
      const profiles = view.sides.map((side) => side?.profile);
      return profiles.every(Boolean) && profiles[0] !== profiles[1] ? { profiles } : "Open two profiles to merge them.";
    },
  },
  separate: {
    key: "s",
    does: "Move the selected papers to a new profile",
    edit(view, rows, from) {
      const part = from.length === 1 && from[0] !== UNASSIGNED && rows.length < view.profiles.get(from[0]).rows.length;
      return part ? { mentions: view.ids(rows) } : "Select some of one profile's papers to separate them.";
    },
  },
  create: {
    key: "c",
    does: "Make a profile of the selected unassigned papers",
    edit: (view, rows, from) =>
      from.length === 1 && from[0] === UNASSIGNED ? { mentions: view.ids(rows) } : "Select unassigned papers to create a profile.",
  },
  assign: {
    key: "a",
    does: "Move the selected papers to the profile in the other column",
    edit(view, rows, from) {
      const target = from.length === 1 && view.sides.find((side) => side?.profile && side.profile !== from[0]);
      return target ? { mentions: view.ids(rows), profiles: [target.profile] } : "Select papers in one column, and open their profile in the other.";
    },
  },
  exclude: {
    key: "x",
    does: "Take the selected papers out of their profile",
    edit: (view, rows, from) =>
      rows.length && !from.includes(UNASSIGNED) ? { mentions: view.ids(rows) } : "Select a profile's papers to exclude them.",
  },
};

// With nothing selected, an operation takes the paper under the cursor.
export function editFor(view, operation) {
  if (!view.state.allowed.includes(operation)) return `You cannot ${operation} at this step.`;
  const rows = view.selected.size ? [...view.selected] : view.cursor == null ? [] : [view.cursor];
  return OPERATIONS[operation].edit(view, rows, [...new Set(rows.map(view.profileOf))]);
}
