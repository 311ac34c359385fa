// Lays a flat figure's panels out for Plotly, in the page's theme.

import { drawnAt, panelOf, suffix } from "../chart/figure.js";
import { cellOf } from "../chart/layout.js";

// In units of the font's size.
const GUTTER = { left: 4.9, right: 1.2, bottom: 3.9, top: 0.6, betweenRows: 0.7 };
const SHARED_GUTTER = { left: 0.3, right: 0.7, bottom: 0, top: 0, betweenRows: 0.4 };
const TICK_ROOM = { across: 3.6, down: 1.5 };

/**
 * Returns the name under which an axis's zoom is kept, which is the same whether all panels are in view or only one.
 * @type {(axis: string, meta: Layout["meta"]) => string}
 */
export const zoomKey = (axis, { shared, panel = 0 }) => `${axis[0]}axis${shared ? "" : suffix(panel + panelOf(axis))}`;

/**
 * Returns a copy of a figure for Plotly, zoomed and at the size and theme of `room`. Rules and tags are left to marks.js.
 * @type {(figure: Figure, room: Room, view: Viewpoint) => Figure}
 */
export function arrange(figure, room, { ranges }) {
  const { width, height, theme: { ink, paper, family, size } } = room;
  const layout = Object.assign(structuredClone(figure.layout), {
    width,
    height,
    shapes: [],
    annotations: [],
    showlegend: false,
    margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false },
    font: { color: ink, family, size },
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    hoverlabel: { bgcolor: paper, font: { color: ink, size } },
  });
  if (layout.coloraxis) layout.coloraxis.showscale = false;
  layout.meta.titles.forEach((_, index, { length }) => {
    const [cell, n] = [cellOf(index, length, room), suffix(index)];
    const [x, y] = [layout[`xaxis${n}`], layout[`yaxis${n}`]];
    const isLastRow = index >= length - room.columns;
    const gutter = room.margin ? SHARED_GUTTER : { ...GUTTER, left: y.visible === false ? GUTTER.right : GUTTER.left };
    const below = gutter.bottom + (isLastRow ? 0 : gutter.betweenRows);
    const [low, high] = [height - cell.top - cell.height + below * size, height - cell.top - gutter.top * size];
    x.domain = share(cell.left + gutter.left * size, cell.left + cell.width - gutter.right * size, width);
    y.domain = share(low, high, height);
    x.ticklabelstandoff = Math.round(0.4 * size);
    thinTicks(x, ((x.domain[1] - x.domain[0]) * width) / (TICK_ROOM.across * size));
    if (y.tickvals) thinTicks(y, (high - low) / (TICK_ROOM.down * size));
    x.range = [...ranges[zoomKey(`x${n}`, layout.meta)] ?? x.range];
    y.range = [...ranges[zoomKey(`y${n}`, layout.meta)] ?? y.range];
    // A title that is longer than its axis shrinks to fit.
    x.title.font = { size: Math.min(1.07 * size, (1.9 * (cell.width - 5 * size)) / x.title.text.length) };
    y.title.font = { size: Math.min(1.07 * size, (2 * (high - low + size)) / y.title.text.length) };
    if (!room.margin) return;
    Object.assign(x, { showticklabels: isLastRow, ticks: "", ticklabelstandoff: 0 }, index && { matches: "x" });
    Object.assign(y, { showticklabels: index % room.columns === 0, ticks: "" }, index && { matches: "y" });
    x.title.text = y.title.text = "";
  });
  if (room.margin) layout.meta.axisTitles = [figure.layout.xaxis.title.text, figure.layout.yaxis.title.text];
  // Plotly keeps no place for an empty trace.
  return { data: figure.data.filter((trace) => trace.x.length).map((trace) => ({ ...trace })), layout };
}

/** @type {(from: number, to: number, length: number) => Range2} */
const share = (from, to, length) => [Math.max(from / length, 0), Math.min(to / length, 1)];

/**
 * Keeps the labels along an axis from running into each other, given how many have room.
 * @type {(axis: Axis, room: number) => void}
 */
function thinTicks(axis, room) {
  const [most, { tickvals, ticktext = [], range: [low, high] }] = [Math.max(3, Math.floor(room)), axis];
  if (!tickvals) return void (axis.nticks = Math.min(most + 1, 11));
  const slack = 1e-9 * (high - low);
  const inView = [...tickvals.keys()].filter((index) => {
    const place = drawnAt(axis, tickvals[index]);
    return place >= low - slack && place <= high + slack;
  });
  const kept = inView.filter((_, index) => index % Math.ceil(inView.length / most) === 0);
  [axis.tickvals, axis.ticktext] = [kept.map((index) => tickvals[index]), kept.map((index) => ticktext[index])];
}
