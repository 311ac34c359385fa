// A chart's legend and colour bar, as HTML. That wraps to any width, and costs a frame nothing.

import { escaped, markup } from "../dom.js";
import { roundValues } from "../scene/ticks.js";

/** @type {Record<string, string>} */
const SYMBOLS = {
  square: "■",
  diamond: "◆",
  x: "✕",
  star: "★",
  cross: "✚",
  hexagram: "✶",
  "triangle-up": "▲",
  "triangle-down": "▼",
  "circle-open": "○",
  "square-open": "□",
  "triangle-up-open": "△",
  "x-thin-open": "✕",
};
/** @type {Record<string, string>} */
const DASHES = { dash: "6 3", dot: "2 3", dashdot: "7 3 2 3" };

/** The first trace of each name. @param {Trace[]} traces */
const named = (traces) =>
  traces.filter(({ name, x }, index) => name && x.length && traces.findIndex((one) => one.name === name) === index);

/** Whether a colour axis holds categories, which go in the legend. @param {ColourAxis} axis */
const isCategories = (axis) => !axis.colorbar.title.text;

/** @param {Partial<Trace>} trace */
function swatch({ mode = "markers", line, marker, colorscale, fillcolor }) {
  if (fillcolor) {
    return `<svg viewBox="0 0 24 14" aria-hidden="true"><path d="M5 1H19V13H5Z" fill="${fillcolor}"/></svg>`;
  }
  const stroke = `stroke="${line?.color}" stroke-width="${Math.min(line?.width ?? 3, 5)}"`;
  const dashes = `stroke-dasharray="${DASHES[line?.dash ?? ""] ?? "none"}"`;
  const symbol = SYMBOLS[marker?.symbol ?? (line ? "" : "square")] ?? "●";
  const fill = marker?.color ?? colorscale?.[0][1];
  return `<svg viewBox="0 0 24 14" aria-hidden="true">` +
    (mode.includes("lines") ? `<path d="M0 7H24" ${stroke} ${dashes}/>` : "") +
    (mode.includes("markers") ? `<text x="12" y="11.5" fill="${fill}">${symbol}</text>` : "") + "</svg>";
}

/** A button for each series, which hides and shows it. @type {(figure: Figure, hidden: Set<string>) => string} */
export function legend({ data, layout: { coloraxis } }, hidden) {
  const series = named(data).map(({ name = "", ...trace }) => {
    const attributes = `data-series="${escaped(name).replaceAll('"', "&quot;")}" aria-pressed="${!hidden.has(name)}"`;
    return `<button ${attributes}>${swatch(trace)}<span>${markup(name)}</span></button>`;
  });
  const shown = coloraxis && coloraxis.showscale !== false && isCategories(coloraxis);
  const categories = (shown ? coloraxis.colorbar.ticktext ?? [] : []).map((name, index) => {
    const fillcolor = coloraxis?.colorscale[2 * index][1];
    return `<div>${swatch({ fillcolor })}<span>${markup(name)}</span></div>`;
  });
  return [...categories, ...series].join("");
}

/** @param {ColourAxis | undefined} axis */
export function colourBar(axis) {
  if (!axis || axis.showscale === false || isCategories(axis)) return "";
  const { cmin, cmax, colorscale, colorbar: { title, tickvals = roundValues([cmin, cmax], 7), ticktext } } = axis;
  const stops = colorscale.map(([share, colour]) => `${colour} ${100 * share}%`).join(",");
  const ticks = tickvals.map((value, index) => {
    const text = markup(ticktext?.[index] ?? String(value)).replaceAll("-", "−");
    return `<span style="--at:${(100 * (value - cmin)) / (cmax - cmin)}%">${text}</span>`;
  });
  return `<div style="--stops:${stops}">${ticks.join("")}</div><p>${markup(title.text)}</p>`;
}
