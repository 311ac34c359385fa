// Divides a chart's room among its panels.

import { panelOf, suffix } from "./figure.js";

const SMALLEST_PANEL = { width: 16, height: 12 }; // in units of the font's size
/** A window with fewer pixels across has the layout of a phone, as in the style sheets. */
export const NARROW = 700;
const PHONE_PIXELS = 600;
const SHARED_AXES = { left: 4.2, bottom: 3 }; // the room for their labels, in units of the font's size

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

/** Returns the margin in which a figure's shared axes are labelled, if it has any. @type {(layout: Layout, size: number) => Room["margin"]} */
export const marginFor = ({ meta }, size) =>
  meta.shared && meta.titles.length > 1
    ? { left: SHARED_AXES.left * size, bottom: SHARED_AXES.bottom * size }
    : undefined;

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
  const meta = { ...layout.meta, titles: [layout.meta.titles[index]], panel: index };
  const marks = { shapes: own(layout.shapes), annotations: own(layout.annotations) };
  return {
    data: data
      .filter((trace) => panelOf(trace.scene ?? trace.xaxis ?? "") === index)
      .map((trace) => ({ ...trace, ...(solid ? { scene: "scene" } : { xaxis: "x", yaxis: "y" }) })),
    layout: /** @type {Layout} */ ({ ...shared, ...frame, ...marks, meta }),
  };
}

/**
 * A panel's cell in pixels from the top left, less its heading.
 * @type {(index: number, count: number, room: Room) => Rectangle}
 */
export function cellOf(index, count, { width, height, columns, heading, margin = { left: 0, bottom: 0 } }) {
  const [across, up] = [(width - margin.left) / columns, (height - margin.bottom) / Math.ceil(count / columns)];
  return {
    left: margin.left + (index % columns) * across,
    top: Math.floor(index / columns) * up + heading,
    width: across,
    height: up - heading,
  };
}
