// How a question is put. Yes always means one person, whether the two sides are now together or apart.

const WORDINGS = {
  merge: { asks: "Are these two one person?", yes: "merge", no: "keep apart" },
  assign: { asks: "Is this paper by this person?", yes: "assign it", no: "leave it out" },
  separate: { asks: "Are all these by one person?", yes: "keep together", no: "split" },
};

export const wording = ({ kind, sides }) => WORDINGS[sides[1].profile ? kind : "assign"];

// The server gives the chance that things are wrong as they are.
export const chanceOfYes = ({ kind, chance }) => Math.min(kind === "separate" ? 1 - chance : chance, 0.99);
