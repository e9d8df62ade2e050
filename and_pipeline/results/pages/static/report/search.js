// The profiles that fit some words of a name and of an institution, in any order.
import { folded } from "../dom.js";
import { report } from "./data.js";

const { fillers, short_forms: shortForms } = report.institutions;
const shortFormOf = new Map(Object.entries(shortForms).flatMap(([short, words]) => words.map((word) => [word, short])));
// Each word follows a space. Chinese has none, so there each character is a word.
const spaced = (text) => ` ${folded(text).replace(/\p{Script=Han}/gu, " $& ").replace(/[^\p{L}\p{N}]+/gu, " ")} `;

export const searchable = (profile) => ({
  names: spaced([profile.name, profile.variants].flat().join(" ")),
  places: spaced(profile.organisations?.join(" ") ?? ""),
  orcid: folded(profile.orcid ?? ""),
});

// `index` maps each profile to what is `searchable` of it. Those who bear more of the words whole come first.
export function fitting(index, typed) {
  const words = spaced(typed).split(" ").filter(Boolean), orcid = folded(typed).replace(/^.*orcid\.org\//, "");
  if (typed && !words.length) return [];
  const holds = ({ names, places }, word) => (words.length > 2 && fillers.includes(word)) || names.includes(` ${word}`) || places.includes(` ${shortFormOf.get(word) ?? word}`);
  const borne = ({ names }) => words.filter((word) => names.includes(` ${word} `)).length;
  return [...index].filter(([, texts]) => words.every((word) => holds(texts, word)) || (orcid && texts.orcid.startsWith(orcid)))
    .map(([profile, texts]) => [profile, borne(texts)]).sort((a, b) => b[1] - a[1]).map(([profile]) => profile);
}
