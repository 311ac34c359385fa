// Lays a figure's panels out for the room that there is, in the page's theme.

import { fitScene } from "./fit.js";
import { panelOf, sceneNames, suffix } from "./picture.js";

// In units of the font's size.
const GUTTER = { left: 4.9, right: 1.2, bottom: 3.9, top: 0.6, betweenRows: 0.7 };
const SMALLEST_PANEL = { width: 16, height: 12 };
const PHONE_PIXELS = 600;

/** @typedef {{ width: number, height: number, columns: number, heading: number, theme: Theme, lens: number }} Room */

/**
 * The number of columns that makes the panels largest, or 0 if there is room for only one panel at a time.
 * @type {(count: number, width: number, height: number, size: number) => number}
 */
export function columnsFor(count, width, height, size) {
  if (count === 1) return 1;
  const cell = (/** @type {number} */ columns) => [width / columns, height / Math.ceil(count / columns)];
  const merit = (/** @type {number} */ columns) => Math.min(cell(columns)[0] / 1.25, cell(columns)[1]);
  const options = Array.from({ length: count }, (_, index) => index + 1).filter((columns) => count % columns === 0);
  const best = count === 4 ? 2 : options.reduce((one, other) => (merit(other) > merit(one) ? other : one));
  const [across, up] = cell(best);
  const fits = across >= SMALLEST_PANEL.width * size && up >= SMALLEST_PANEL.height * size;
  return fits && width >= PHONE_PIXELS ? best : 0;
}

/** One panel of a figure, as a figure of its own. @type {(figure: Figure, index: number) => Figure} */
export function onePanel({ data, layout }, index) {
  const n = suffix(index);
  const first = (/** @type {string} */ name) => name.replace(/\d+/, "");
  /** @type {<Mark extends Shape | Note>(marks?: Mark[]) => Mark[]} */
  const own = (marks = []) =>
    marks.filter(({ xref }) => panelOf(xref) === index).map((m) => ({
      ...m,
      xref: first(m.xref),
      yref: first(m.yref),
    }));
  const shared = Object.fromEntries(Object.entries(layout).filter(([key]) => !/^(scene|[xy]axis)/.test(key)));
  const solid = "scene" in layout;
  /** @type {object} */
  const frame = solid
    ? { scene: layout[`scene${n}`] }
    : { xaxis: { ...layout[`xaxis${n}`], anchor: "y" }, yaxis: { ...layout[`yaxis${n}`], anchor: "x" } };
  const marks = { shapes: own(layout.shapes), annotations: own(layout.annotations) };
  return {
    data: data
      .filter((trace) => panelOf(trace.scene ?? trace.xaxis ?? "") === index)
      .map((trace) => ({ ...trace, ...(solid ? { scene: "scene" } : { xaxis: "x", yaxis: "y" }) })),
    layout: /** @type {Layout} */ ({ ...shared, ...frame, ...marks, meta: { titles: [layout.meta.titles[index]] } }),
  };
}

/**
 * A panel's cell in pixels from the top left, less its heading.
 * @type {(index: number, count: number, room: Room) => DOMRect}
 */
export function cellOf(index, count, { width, height, columns, heading }) {
  const [across, up] = [width / columns, height / Math.ceil(count / columns)];
  return new DOMRect((index % columns) * across, Math.floor(index / columns) * up + heading, across, up - heading);
}

/** A copy of a figure that Plotly can draw in this room. @type {(figure: Figure, room: Room) => Figure} */
export function arrange(figure, room) {
  const { width, height, theme: { ink, paper, family, size } } = room;
  const layout = Object.assign(structuredClone(figure.layout), {
    width,
    height,
    showlegend: false,
    margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false },
    font: { color: ink, family, size },
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    hoverlabel: { bgcolor: paper, font: { color: ink, size } },
  });
  /** @type {(from: number, to: number, length: number) => Range2} */
  const share = (from, to, length) => [Math.max(from / length, 0), Math.min(to / length, 1)];
  layout.meta.titles.forEach((_, index, { length }) => {
    const [cell, n] = [cellOf(index, length, room), suffix(index)];
    if (sceneNames(layout).length) {
      const domain = {
        x: share(cell.left, cell.right, width),
        y: share(height - cell.bottom, height - cell.top, height),
      };
      layout[`scene${n}`] = { ...fitScene(layout[`scene${n}`], cell.width, cell.height, size, room.lens), domain };
      return;
    }
    const [x, y] = [layout[`xaxis${n}`], layout[`yaxis${n}`]];
    const below = GUTTER.bottom + (index < length - room.columns ? GUTTER.betweenRows : 0);
    const [low, high] = [height - cell.bottom + below * size, height - cell.top - GUTTER.top * size];
    x.domain = share(cell.left + GUTTER.left * size, cell.right - GUTTER.right * size, width);
    y.domain = share(low, high, height);
    x.ticklabelstandoff = Math.round(0.4 * size);
    thinTicks(x, (x.domain[1] - x.domain[0]) * width, size);
    // A title that is longer than its axis shrinks to fit.
    x.title.font = { size: Math.min(1.07 * size, (1.9 * (cell.width - 5 * size)) / x.title.text.length) };
    y.title.font = { size: Math.min(1.07 * size, (2 * (high - low + size)) / y.title.text.length) };
  });
  return { data: figure.data, layout };
}

/**
 * Keeps the labels along an axis from running into each other.
 * @type {(axis: Axis, pixels: number, size: number) => void}
 */
function thinTicks(axis, pixels, size) {
  const most = Math.max(3, Math.floor(pixels / (3.6 * size)));
  if (!axis.tickvals) return void (axis.nticks = Math.min(most + 1, 11));
  const place = (/** @type {number} */ value) => (axis.type === "log" ? Math.log10(value) : value);
  const inView = axis.tickvals.filter((value) => place(value) >= axis.range[0] && place(value) <= axis.range[1]);
  const every = Math.max(1, Math.ceil(inView.length / most));
  axis.tickvals = inView.filter((_, index) => index % every === 0);
  axis.ticktext = axis.tickvals.map(String);
}
