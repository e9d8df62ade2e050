// Who wrote a paper, as it says so itself, and the links by which to check that.
import { html, number, show } from "../../dom.js";

// A list of up to WHOLE is shown in full. Of a longer one: its start, its end, the person in question, and some of those shared.
const WHOLE = 12, START = 5, SHARED = 8;

// A click on a link or a button must not tick the paper.
const onlyHere = (action) => (event) => {
  event.stopPropagation();
  action?.();
};
const outward = (address, text) => html("a", { href: address, target: "_blank", rel: "noopener noreferrer", onclick: onlyHere() }, text);

export const orcidLink = (orcid) => outward(`https://orcid.org/${encodeURIComponent(orcid)}`, `ORCID ${orcid}`);
const doiLink = (doi) => outward(`https://doi.org/${doi.split("/").map(encodeURIComponent).join("/")}`, `doi:${doi}`);

export const identifiers = ({ doi, orcid }) =>
  Boolean(doi || orcid) && html("p", { class: "identifiers" }, doi && doiLink(doi), orcid && orcidLink(orcid));

export function byline({ name, byline: known, authors, own }, highlighted) {
  const line = html("p", { class: "clues of-coauthor" });
  const shared = known.filter(([, , clue]) => highlighted.has(clue)).slice(0, SHARED);
  const picked = new Set([own, authors - 1, ...shared.map(([place]) => place)]);
  const isPicked = (place) => authors <= WHOLE || place < START || picked.has(place);
  // A gap of one would take more room than the name.
  const few = known.filter(([place]) => isPicked(place) || (isPicked(place - 1) && isPicked(place + 1)));

  function draw(shown) {
    const gap = (size) => (shown.length < known.length
      ? html("button", { title: "Show more authors", onclick: onlyHere(() => draw(known)) }, `… ${number(size)} more …`)
      : `… ${number(size)} more …`);
    const parts = shown.flatMap(([place, written, clue], index) => {
      const left = place - (shown[index - 1]?.[0] ?? -1) - 1;
      const author = place === own ? html("b", {}, written)
        : html("span", { "data-clue": clue, class: `coauthor${highlighted.has(clue) ? " shared" : ""}` }, written);
      return left ? [gap(left), author] : [author];
    });
    // A task may list a paper under a name that none of its authors has.
    if (own == null) parts.push(html("b", {}, `listed as ${name}`));
    // Not commas, which many names hold.
    return show(line, parts.map((part, index) => [index > 0 && "; ", part]));
  }
  return draw(few);
}
