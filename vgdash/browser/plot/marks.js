// A flat chart's rules, bands and tags, drawn over it as HTML. Moving one through Plotly takes as long as a rebuild.

import { markup, write } from "../dom.js";
import { clamp } from "../scene/camera.js";
import { drawnAt, panelOf, suffix } from "../chart/figure.js";

/** @type {Record<string, string>} */
const SHIFTS = { left: "0%", top: "0%", right: "-100%", bottom: "-100%" };

/** Returns a value's distance from the start of an axis, as a share of it. @type {(axis: Axis, value: number) => number} */
const shareOf = ({ range: [low, high] }, value) => (value - low) / (high - low);

/** @type {(host: HTMLElement, layout: Layout, marked: Pick<Layout, "shapes" | "annotations">) => void} */
export function drawMarks(host, layout, { shapes = [], annotations = [] }) {
  const { width = 0, height = 0 } = layout;
  const panels = [...new Set([...shapes, ...annotations].map(({ xref }) => panelOf(xref)))].map((index) => {
    const [x, y] = [layout[`xaxis${suffix(index)}`], layout[`yaxis${suffix(index)}`]];
    const [[left, right], [bottom, top]] = [x.domain ?? [0, 1], y.domain ?? [0, 1]];
    const panel = new Panel(x, y, (right - left) * width, (top - bottom) * height);
    const own = (/** @type {Shape | Note} */ { xref }) => panelOf(xref) === index;
    const marks = [
      ...shapes.filter(own).map((one) => panel.shape(one)),
      ...annotations.filter(own).map((one) => panel.tag(one)),
    ];
    const place = `left:${left * width}px;top:${(1 - top) * height}px;width:${panel.width}px;height:${panel.height}px`;
    return `<div style="${place}">${marks.join("")}</div>`;
  });
  const titles = (layout.meta.axisTitles ?? []).map((text) => `<p>${markup(text)}</p>`);
  write(host, [...titles, ...panels].join(""));
}

class Panel {
  /** @param {Axis} x @param {Axis} y @param {number} width @param {number} height */
  constructor(x, y, width, height) {
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
  }

  /**
   * Returns a shape's coordinate in pixels. Unlike a tag's, it is a plain value on a log axis too.
   * @type {(axis: Axis, reference: string, value: number) => number}
   */
  pixels(axis, reference, value) {
    const share = reference.endsWith("domain") ? value : shareOf(axis, drawnAt(axis, value));
    return axis === this.x ? share * this.width : (1 - share) * this.height;
  }

  /** @param {Shape} shape */
  shape({ type, xref, yref, x0, x1, y0, y1, line, fillcolor, label: { text } }) {
    const [left, right] = [x0, x1].map((value) => this.pixels(this.x, xref, value));
    // A band may run on far beyond the axis.
    const [bottom, top] = [y0, y1].map((value) => clamp(this.pixels(this.y, yref, value), -9, this.height + 9));
    if (!(right >= 0 && left <= this.width && bottom >= 0 && top <= this.height)) return "";
    const box = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
    if (type === "rect") {
      const middle = (Math.max(left, 0) + Math.min(right, this.width)) / 2;
      return `<i style="${box};background:${fillcolor}"></i>${this.label(text, middle, 0, "", "top")}`;
    }
    const upright = x0 === x1;
    const rule = `<i style="${box};border-${upright ? "left" : "top"}:2px dotted ${line.color};margin:-1px"></i>`;
    // An upright rule's label hangs below that of a band.
    if (upright) return rule + this.label(text, left + 4, 0.14 * this.height, "left", "top");
    return rule + this.label(text, right, bottom, "right", "bottom");
  }

  /** @param {Note} note */
  tag({ x, y, text, xanchor = "", yanchor = "", yshift = 0, bgcolor }) {
    const [across, up] = [shareOf(this.x, x), shareOf(this.y, y)];
    if (!(Math.abs(across - 0.5) < 0.51 && Math.abs(up - 0.5) < 0.51)) return "";
    const look = bgcolor ? `background:${bgcolor};color:#fff` : "";
    return this.label(text, across * this.width, (1 - up) * this.height - yshift, xanchor, yanchor, look);
  }

  /**
   * Returns HTML for text at a point, pushed back inside the panel if it would stick out.
   * @type {(text: string, left: number, top: number, xanchor: string, yanchor: string, look?: string) => string}
   */
  label(text, left, top, xanchor, yanchor, look = "") {
    /** @type {(at: number, anchor: string, length: number) => string} */
    const shift = (at, anchor, length) => `clamp(${-at}px,${SHIFTS[anchor] ?? "-50%"},${length - at}px - 100%)`;
    const shifts = `${shift(left, xanchor, this.width)},${shift(top, yanchor, this.height)}`;
    return text &&
      `<span style="left:${left}px;top:${top}px;transform:translate(${shifts});${look}">${markup(text)}</span>`;
  }
}
