// A Plotly chart that outlives the Streamlit element showing it.
//
// Browsers allow few WebGL contexts and free them late. So 3D charts share one canvas for each number of scenes, which
// moves from page to page, and no context is ever thrown away.

import { element, pause } from "./dom.js";
import { softwareWebGL } from "./flatten.js";
import { Gestures } from "./gestures.js";
import { fitLens, hoversOnDemand, ignoreLostContexts, patch, setPicking, stopResampling } from "./insides.js";
import { drawMarks } from "./marks.js";
import { hoverText, sceneNames } from "./picture.js";
import { frameOf, keepAxes, lookOf, placeTraces } from "./reuse.js";
import { applyViewpoint, bringIntoView } from "./viewpoints.js";

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false, plotGlPixelRatio: softwareWebGL ? 1 : 2 };

/** @type {Map<number, Canvas>} */
const canvases = new Map();
let patchable = true;

/** @param {Layout} layout */
export function canvasFor(layout) {
  const count = sceneNames(layout).length;
  const canvas = canvases.get(count) ?? new Canvas();
  canvases.set(count, canvas);
  return canvas;
}

export class Canvas {
  plot = /** @type {Plot} */ (element("div", { className: "vg-plot" }));
  marks = element("div", { className: "vg-marks" });
  gestures = new Gestures(this.plot, () => this.redrawMarks());
  /** What the traces and the layout in `plot` were made from. @type {string[]} */
  looks = [];
  frame = "";
  /** @type {Pick<Layout, "shapes" | "annotations">} */
  marked = {};
  lost = false;
  losses = 0;
  /** Draws the chart again, for whoever shows it. */
  onSpoilt = () => {};

  constructor() {
    this.plot.addEventListener("webglcontextlost", async () => {
      if (this.lost) return;
      this.lost = true;
      await pause(Math.min(100 * 2 ** this.losses++, 5000));
      this.onSpoilt();
    }, true);
  }

  /** @type {(figure: Figure, viewpoint: string, dragging: boolean) => Promise<void>} */
  async draw({ data, layout: { shapes, annotations, ...rest } }, viewpoint, dragging) {
    const layout = /** @type {Layout} */ (rest);
    const continued = viewpoint === this.gestures.viewpoint && !this.lost;
    this.gestures.attend(viewpoint);
    bringIntoView(viewpoint);
    applyViewpoint(layout, viewpoint);
    if (layout.coloraxis) layout.coloraxis.showscale = false;
    // Plotly keeps no place for an empty trace.
    const fresh = data.filter((trace) => trace.x.length && trace.i?.length !== 0).map((trace) => ({ ...trace }));
    const { placed, spare } = placeTraces(continued ? this.plot.data ?? [] : [], this.looks, fresh);
    const kept = placed.filter((trace) => trace !== undefined);
    const frame = frameOf(layout);
    const sameAxes = continued && frame === this.frame && this.plot.layout &&
      keepAxes(this.plot.layout, { data, layout }, dragging);
    const sameTraces = !spare.length && kept.length === placed.length && kept.every(({ type }) => type !== "bar");
    if (!(sameAxes && sameTraces && this.tryToPatch(kept, layout))) {
      await this.rebuild([...kept.filter((trace) => !fresh.includes(trace)), ...fresh], layout);
    }
    setPicking(this.plot, !dragging);
    this.frame = frame;
    this.marked = { shapes, annotations };
    this.redrawMarks();
  }

  /** @type {(traces: Trace[], layout: Layout) => boolean} */
  tryToPatch(traces, layout) {
    if (!patchable || (sceneNames(layout).length && !hoversOnDemand)) return false;
    try {
      patch(this.plot, traces, layout);
    } catch (error) {
      console.warn("Plotly's insides are not as expected, so every frame is rebuilt.", error);
      patchable = false;
    }
    return patchable;
  }

  /** @type {(traces: Trace[], layout: Layout) => Promise<void>} */
  async rebuild(traces, layout) {
    if (this.lost) Plotly.purge(this.plot);
    this.lost = false;
    const first = !this.plot.layout;
    this.looks = traces.map(lookOf);
    for (const trace of hoversOnDemand ? [] : traces.filter(({ type }) => type === "surface")) {
      trace.text = /** @type {number[][]} */ (trace.z).map((row, j) => row.map((_, i) => hoverText(trace, i, j)));
    }
    await Plotly.react(this.plot, traces, layout, CONFIG);
    if (first) this.gestures.subscribe();
    ignoreLostContexts(this.plot);
    if (!fitLens(this.plot)) this.onSpoilt();
    if (stopResampling(this.plot)) await Plotly.redraw(this.plot);
  }

  redrawMarks() {
    if (this.plot.layout) drawMarks(this.marks, { ...this.plot.layout, ...this.marked });
  }

  /** Makes the next draw start afresh, from the viewpoint as it then is. */
  forgetLayout() {
    this.frame = "";
    this.gestures.leader = undefined;
  }
}
