// Elements are built here and nowhere else. Strings always become text nodes, so data can never become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value == null) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") for (const [key, setting] of Object.entries(value)) element.style.setProperty(key, setting);
    else element.setAttribute(name, value === true ? "" : value);
  }
  return show(element, children);
}

export function show(element, ...children) {
  const content = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (child != null && child !== false) content.append(child);
  element.replaceChildren(content);
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const number = (value) => value.toLocaleString("en");
export const count = (value, one, many = `${one}s`) => `${number(value)} ${value === 1 ? one : many}`;
export const percent = (share) => (share == null ? "–" : `${Math.round(100 * share)}%`);
export const trust = (confidence) => (confidence == null ? "soft" : confidence >= 0.8 ? "good" : confidence >= 0.5 ? "doubt" : "bad");
export const span = (first, last) => (first == null ? "" : first === last ? `${first}` : `${first}–${last}`);
export const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
export const sentence = (text) => text.replace(/^./u, (letter) => letter.toUpperCase());
export const capitalised = (text) => text.replace(/(^|\s)\p{L}/gu, (letter) => letter.toUpperCase());
