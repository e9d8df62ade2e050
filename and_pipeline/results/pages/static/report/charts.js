// Bar charts, as SVG.
import { html, number, show, svg } from "../dom.js";

// What the page's and a card's padding take of a narrow screen.
const MARGINS = 46;

// Shrunk to a narrow screen, a drawing's text could not be read. So where less than `least` is left, it is drawn for that width.
export function fitted(least, draw) {
  const holder = html("div");
  let drawn;
  function fit() {
    const room = document.documentElement.clientWidth - MARGINS, width = room < least ? room : null;
    if (width !== drawn) show(holder, draw((drawn = width)));
  }
  addEventListener("resize", fit);
  fit();
  return holder;
}

export const barChart = (bars, label) => fitted(480, (width) => (width ? lyingBars(bars, label, width) : standingBars(bars, label)));

function lyingBars(bars, label, width) {
  const [step, left, right] = [19, 88, 66];
  const longest = Math.max(1, ...bars.map((bar) => bar.value));
  return svg("svg", { class: "chart lying", viewBox: `0 0 ${width} ${step * bars.length}`, role: "img", "aria-label": label },
    bars.map((bar, index) => {
      const length = bar.value ? Math.max(1.5, (bar.value / longest) * (width - left - right)) : 0, y = index * step;
      return svg("g", {},
        svg("text", { x: 0, y: y + 13 }, bar.name),
        svg("rect", { class: bar.tone, x: left, width: length, y: y + 2, height: step - 4, rx: 2 }),
        bar.value > 0 && svg("text", { x: left + length + 4, y: y + 13 }, number(bar.value)));
    }));
}

function standingBars(bars, label) {
  const [width, height, top, foot] = [520, 170, 18, 22];
  const step = width / Math.max(bars.length, 6);
  const tallest = Math.max(1, ...bars.map((bar) => bar.value));
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    bars.map((bar, index) => {
      const length = bar.value ? Math.max(1.5, (bar.value / tallest) * (height - top - foot)) : 0;
      const middle = (index + 0.5) * step;
      const short = bar.value < 10000 ? bar.value : bar.value.toLocaleString("en", { notation: "compact" });
      return svg("g", {},
        svg("title", {}, `${bar.name}: ${number(bar.value)}`),
        svg("rect", { class: bar.tone, x: middle - 0.42 * step, width: 0.84 * step, y: height - foot - length, height: length, rx: 2 }),
        bar.value > 0 && svg("text", { x: middle, y: height - foot - length - 4 }, `${short}`),
        svg("text", { x: middle, y: height - 6 }, bar.tick ?? bar.name));
    }));
}

export function timeline(years, counts, [first, last]) {
  const [width, height] = [180, 24];
  const step = width / Math.max(last - first + 1, 10);
  const tallest = Math.max(2, ...counts);
  return svg("svg", { class: "timeline", width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Papers per year" },
    svg("line", { x2: width, y1: height, y2: height }),
    years.map((year, index) => {
      const length = Math.max(3, (counts[index] / tallest) * height);
      const x = (Math.min(Math.max(year, first), last) - first) * step;
      return svg("rect", { x, width: Math.max(1, step - 1), y: height - length, height: length },
        svg("title", {}, `${year}: ${counts[index]}`));
    }));
}
