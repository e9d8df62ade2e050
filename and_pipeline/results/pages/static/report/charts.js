// Bar charts, as SVG.
import { number, svg } from "../dom.js";

export function barChart(bars, label) {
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
  return svg("svg", { class: "timeline", width, height, role: "img", "aria-label": "Papers per year" },
    svg("line", { x2: width, y1: height, y2: height }),
    years.map((year, index) => {
      const length = Math.max(3, (counts[index] / tallest) * height);
      const x = (Math.min(Math.max(year, first), last) - first) * step;
      return svg("rect", { x, width: Math.max(1, step - 1), y: height - length, height: length },
        svg("title", {}, `${year}: ${counts[index]}`));
    }));
}
