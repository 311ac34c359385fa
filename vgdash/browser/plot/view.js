// A flat chart on the screen, drawn by Plotly, with its zoom and its clicks.

import { suffix } from "../chart/figure.js";
import { announce, div, element, onClick } from "../dom.js";
import { arrange, zoomKey } from "./arrange.js";
import { hasPlotly } from "./library.js";
import { drawMarks } from "./marks.js";
import { keepAxes, layoutKey, placeTraces, styleKey } from "./reuse.js";
import { updateInPlace } from "./update.js";

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };
let canUpdateInPlace = true;

/**
 * Draws a flat figure as an image, at `ratio` times the room's size. Its rules and tags go into `marks`.
 * @type {(figure: Figure, room: Room, view: Viewpoint, ratio: number, marks: HTMLElement) => Promise<HTMLImageElement | undefined>}
 */
export async function plotImage(figure, room, view, ratio, marks) {
  const { data, layout } = arrange(figure, room, view);
  drawMarks(marks, layout, figure.layout);
  if (!data.length) return undefined;
  const options = { format: "png", width: room.width, height: room.height, scale: ratio };
  const image = element("img", { src: await Plotly.toImage({ data, layout }, options) });
  await image.decode();
  return image;
}

export class PlotView {
  plot = /** @type {Plot} */ (div("vg-plot"));
  marks = div("vg-marks");
  parts = [this.plot, this.marks];
  isIntact = true;
  /** @type {Viewpoint} */
  viewpoint = { ranges: {} };
  /** What the traces and the layout in `plot` were made from. @type {string[]} */
  looks = [];
  frame = "";
  /** @type {Pick<Layout, "shapes" | "annotations">} */
  marked = {};

  /** @param {ViewOwner} owner */
  constructor(owner) {
    for (const type of ["touchstart", "touchmove", "touchend"]) {
      const early = { capture: true, passive: true };
      this.plot.addEventListener(type, (event) => owner.grabbing || event.stopPropagation(), early);
    }
    // Plotly's own click misses quick clicks, and fires after drags.
    onClick(this.plot, (event) => {
      const point = this.pointAt(event);
      if (point) owner.moveMarker(...point);
    });
  }

  /** @type {(figure: Figure, room: Room, viewpoint: Viewpoint, dragging: boolean) => Promise<void>} */
  async draw(figure, room, viewpoint, dragging) {
    const { data: fresh, layout } = arrange(figure, room, viewpoint);
    const continued = viewpoint === this.viewpoint && layout.meta.panel === this.plot.layout?.meta.panel;
    [this.viewpoint, this.marked] = [viewpoint, figure.layout];
    if (!hasPlotly()) return drawMarks(this.marks, layout, this.marked); // a mere label needs no Plotly
    const { placed, spare } = placeTraces(continued ? this.plot.data ?? [] : [], this.looks, fresh);
    const kept = placed.filter((trace) => trace !== undefined);
    const frame = layoutKey(layout);
    const sameAxes = continued && frame === this.frame && this.plot.layout &&
      keepAxes(this.plot.layout, { data: figure.data, layout }, dragging);
    const sameTraces = !spare.length && kept.length === placed.length && kept.every(({ type }) => type !== "bar");
    if (!(sameAxes && sameTraces && this.tryInPlace(kept, layout))) {
      await this.rebuild([...kept.filter((trace) => !fresh.includes(trace)), ...fresh], layout);
    }
    this.frame = frame;
    this.redrawMarks();
  }

  /** @type {(traces: Trace[], layout: Layout) => boolean} */
  tryInPlace(traces, layout) {
    try {
      if (canUpdateInPlace) updateInPlace(this.plot, traces, layout);
    } catch (error) {
      console.warn("Plotly's private objects are not as expected, so every frame is rebuilt.", error);
      canUpdateInPlace = false;
    }
    return canUpdateInPlace;
  }

  /** @type {(traces: Trace[], layout: Layout) => Promise<void>} */
  async rebuild(traces, layout) {
    const first = !this.plot.layout;
    this.looks = traces.map(styleKey);
    const drawing = Plotly.react(this.plot, traces, layout, CONFIG);
    if (first) {
      this.plot.on("plotly_relayout", (changes) => this.keepZoom(Object.keys(changes)));
      this.plot.on("plotly_hover", ({ points }) => {
        announce("curve", /** @type {{ data: Trace }[]} */ (points)[0]?.data.line?.color);
      });
      this.plot.on("plotly_unhover", () => announce("curve"));
    }
    await drawing;
  }

  /** @param {string[]} changed */
  keepZoom(changed) {
    for (const key of changed) {
      const axis = /** @type {`xaxis${string}` | undefined} */ (key.match(/^([xy]axis\d*)\.range/)?.[1]);
      const { layout } = this.plot;
      if (axis && layout) this.viewpoint.ranges[zoomKey(axis, layout.meta)] = [...layout[axis].range];
    }
    announce("look");
    this.redrawMarks();
  }

  redrawMarks() {
    if (this.plot.layout) drawMarks(this.marks, this.plot.layout, this.marked);
  }

  /** Returns the data coordinates under the pointer, rounded to about a pixel. @type {(event: MouseEvent) => Range2 | undefined} */
  pointAt({ clientX, clientY }) {
    const [{ layout }, box] = [this.plot, this.plot.getBoundingClientRect()];
    const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
    for (let index = 0; layout && `xaxis${suffix(index)}` in layout; index++) {
      const axes = [layout[`xaxis${suffix(index)}`], layout[`yaxis${suffix(index)}`]];
      const [x, y] = axes.map(({ domain: [from, to] = [0, 1], range: [low, high], type }, k) => {
        const share = (shares[k] - from) / (to - from);
        if (!(share >= 0 && share <= 1)) return NaN;
        const [place, step] = [low + share * (high - low), 10 ** Math.floor(Math.log10((high - low) / 100))];
        return type === "log" ? Number((10 ** place).toPrecision(3)) : step * Math.round(place / step);
      });
      if (!Number.isNaN(x + y)) return [x, y];
    }
    return undefined;
  }

  close() {
    if (this.plot.layout) Plotly.purge(this.plot);
  }
}
