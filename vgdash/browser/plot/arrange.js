// Lays a flat figure's panels out for Plotly, in the page's theme.

import { suffix } from "../chart/figure.js";
import { cellOf } from "../chart/layout.js";

// In units of the font's size.
const GUTTER = { left: 4.9, right: 1.2, bottom: 3.9, top: 0.6, betweenRows: 0.7 };

/** Returns a copy of a figure, laid out for Plotly at the size and theme of `room`. @type {(figure: Figure, room: Room) => Figure} */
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
  if (layout.coloraxis) layout.coloraxis.showscale = false;
  /** @type {(from: number, to: number, length: number) => Range2} */
  const share = (from, to, length) => [Math.max(from / length, 0), Math.min(to / length, 1)];
  layout.meta.titles.forEach((_, index, { length }) => {
    const [cell, n] = [cellOf(index, length, room), suffix(index)];
    const [x, y] = [layout[`xaxis${n}`], layout[`yaxis${n}`]];
    const below = GUTTER.bottom + (index < length - room.columns ? GUTTER.betweenRows : 0);
    const [low, high] = [height - cell.top - cell.height + below * size, height - cell.top - GUTTER.top * size];
    x.domain = share(cell.left + GUTTER.left * size, cell.left + cell.width - GUTTER.right * size, width);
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
