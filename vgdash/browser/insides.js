// Everything that leans on Plotly's private objects. Each use has a way back to its public calls.

import { distanceFor, GAPS, gapScale, LENSES } from "./fit.js";
import { hoverText, sceneNames } from "./picture.js";

const AXES = /** @type {const} */ (["xaxis", "yaxis", "zaxis"]);
const SHAPING = ["x", "y", "z", "i", "j", "k", "surfacecolor", "intensity", "text"];

/** @type {(plot: Plot, name: string) => Scene | undefined} */
export const sceneOf = (plot, name) => plot._fullLayout?.[/** @type {`scene${string}`} */ (name)]?._scene;

/** @type {(a: unknown, b: unknown) => boolean} */
function same(a, b) {
  if (!Array.isArray(a) || !Array.isArray(b)) return Object.is(a, b);
  return a.length === b.length && a.every((value, index) => same(value, b[index]));
}

/**
 * Hands new numbers to the traces that a chart already has, one for one. `Plotly.react` would work every default and
 * every label out again, which takes several times as long. Throws if Plotly's insides are not as expected.
 * @type {(plot: Plot, traces: Trace[], layout: Layout) => void}
 */
export function patch(plot, traces, layout) {
  const { data, layout: old, _fullData: full, _fullLayout: fullLayout, calcdata } = plot;
  if (!data || !old || !fullLayout || !calcdata || full?.length !== traces.length) throw new Error("Unknown insides");
  const recoloured = recolour([old.coloraxis, fullLayout.coloraxis], layout.coloraxis);
  const solid = sceneNames(layout);
  for (const name of solid) moveBox(plot, name, layout[name]);
  traces.forEach((trace, index) => {
    const changed = recoloured || SHAPING.some((key) => !same(trace[key], data[index][key]));
    const { name = "", meta, customdata, hovertemplate } = trace;
    const numbers = Object.fromEntries(SHAPING.filter((key) => key in trace).map((key) => [key, trace[key]]));
    Object.assign(data[index], numbers, { name, meta, customdata, hovertemplate });
    Object.assign(full[index], numbers, { name, meta, customdata }, hovertemplate && { hovertemplate }, lengths(trace));
    if (solid.length) redrawSolid(plot, full[index], changed);
    else if (changed || customdata) recalculate(plot, calcdata, full[index], index);
  });
  if (!solid.length) fullLayout._basePlotModules[0].plot(plot);
}

/** @type {(axes: (ColourAxis | undefined)[], wanted?: ColourAxis) => boolean} */
function recolour(axes, wanted) {
  if (!wanted || (axes[0]?.cmin === wanted.cmin && axes[0].cmax === wanted.cmax)) return false;
  for (const axis of axes) Object.assign(axis ?? {}, { cmin: wanted.cmin, cmax: wanted.cmax });
  return true;
}

/** @param {Trace} trace */
function lengths({ type, x, z }) {
  if (type === "surface") return { _xlength: /** @type {number[][]} */ (z)[0].length, _ylength: z?.length };
  return type.startsWith("scatter") ? { _length: x.length } : {};
}

/** @type {(plot: Plot, name: `scene${string}`, wanted: SceneLayout) => void} */
function moveBox(plot, name, wanted) {
  const scene = /** @type {Scene} */ (sceneOf(plot, name));
  AXES.forEach((axis, index) => {
    const { range, tickvals } = wanted[axis];
    for (const copy of [plot.layout?.[name], plot._fullLayout?.[name], scene.fullSceneLayout]) {
      Object.assign(copy?.[axis] ?? {}, { range: [...range] }, tickvals && { tickvals });
    }
    scene.glplot.setBounds(index, { min: range[0] * scene.dataScale[index], max: range[1] * scene.dataScale[index] });
  });
}

/** @type {(plot: Plot, trace: FullTrace, changed: boolean) => void} */
function redrawSolid(plot, trace, changed) {
  const drawn = /** @type {Scene} */ (sceneOf(plot, trace.scene ?? "")).traces[trace.uid];
  drawn.data = trace;
  if (!changed) return;
  // A surface is centred on all that it has ever held, which would cost a small one its digits after a huge one.
  drawn.minValues?.fill(Infinity);
  drawn.maxValues?.fill(-Infinity);
  drawn.update(trace);
}

/** @type {(plot: Plot, calcdata: CalcPoint[][], trace: FullTrace, index: number) => void} */
function recalculate(plot, calcdata, trace, index) {
  const points = trace._module.calc(plot, trace);
  Object.assign(points[0], { trace, t: points[0].t ?? {} });
  calcdata[index] = points;
}

const unscaled = () => 1;
/** Whether surfaces write their own hover text when it is asked for, and need none made in advance. */
export let hoversOnDemand = false;

/**
 * Plotly resamples every surface to over 120 points a side, which is slow and shows values that nobody computed. It has
 * no option for this, so its estimate is replaced. Returns whether that happened just now.
 * @param {Plot} plot
 */
export function stopResampling(plot) {
  const surface = Object.values(sceneOf(plot, "scene")?.traces ?? {}).find((trace) => trace.estimateScale);
  if (!surface || surface.estimateScale === unscaled) return false;
  /** @type {SceneTrace} */
  const prototype = Object.getPrototypeOf(surface);
  const { handlePick } = prototype;
  prototype.estimateScale = unscaled;
  prototype.handlePick = function (selection) {
    if (selection.object !== this.surface) return undefined;
    // Picking allows for a row of padding that only resampled surfaces have.
    const { index } = selection.data;
    selection.data.index = index.map((place) => place + 1);
    const picked = handlePick.call(this, selection);
    selection.data.index = index;
    if (picked) selection.textLabel = hoverText(this.data, selection.index[0], selection.index[1]);
    return picked;
  };
  return (hoversOnDemand = true);
}

/** The field of view that scenes are drawn with. */
export let lens = LENSES.long;

/**
 * Plotly has no option for the field of view. Returns false if it turns out that its own has to do.
 * @param {Plot} plot
 */
export function fitLens(plot) {
  if (lens === LENSES.plotly || !plot.layout) return true;
  for (const name of sceneNames(plot.layout)) {
    const { glplot, axesOptions } = sceneOf(plot, name) ?? {};
    if (!glplot?.fovy || !axesOptions?.labelPad) {
      lens = LENSES.plotly;
      return false;
    }
    // Plotly's gaps between an axis and its labels would grow with the lens, and would not grow with the type.
    const scale = (distanceFor(LENSES.plotly) / distanceFor(lens)) * gapScale(axesOptions.labelSize[0]);
    const [tickPad, labelPad] = [GAPS.ticks, GAPS.title].map((gaps) => gaps.map((gap) => gap * scale));
    for (const holder of [axesOptions, glplot.axes]) Object.assign(holder, structuredClone({ tickPad, labelPad }));
    glplot.fovy = lens;
    glplot.update({});
  }
  return true;
}

/**
 * Plotly draws every scene twice, the second time to learn what is under the pointer. A drag can do without that.
 * @type {(plot: Plot, wanted: boolean) => void}
 */
export function setPicking(plot, wanted) {
  for (const name of plot.layout ? sceneNames(plot.layout) : []) {
    const glplot = sceneOf(plot, name)?.glplot;
    for (const drawn of glplot?.objects ?? []) {
      // The method is the prototype's. A property of the object's own hides it.
      if (!wanted) drawn.drawPick = null;
      else if (drawn.drawPick === null && delete drawn.drawPick) glplot?.update({});
    }
  }
}

/**
 * Plotly waits for a lost context to come back, which it may never do. The chart is rebuilt instead.
 * @param {Plot} plot
 */
export function ignoreLostContexts(plot) {
  for (const name of plot.layout ? sceneNames(plot.layout) : []) {
    const scene = sceneOf(plot, name);
    if (scene?.glplot) scene.glplot.oncontextloss = null;
  }
}

/**
 * Turns a scene in mid-gesture. A relayout would also pull the scene under the hand back to its last camera.
 * @type {(plot: Plot, name: `scene${string}`, camera: Camera) => void}
 */
export function turnScene(plot, name, camera) {
  const layout = plot._fullLayout?.[name];
  if (layout) sceneOf(plot, name)?.setViewport?.({ ...layout, camera });
}

/**
 * An image draws all its scenes in one context. A see-through surface leaves that unable to clear its depths, and they
 * would cut holes in the next scene.
 * @type {(figure: { data: Trace[], layout: object }, options: object) => Promise<string>}
 */
export async function toImage(figure, options) {
  const prototype = WebGLRenderingContext.prototype;
  const { clear } = prototype;
  prototype.clear = function (mask) {
    this.depthMask(true);
    clear.call(this, mask);
  };
  try {
    return await Plotly.toImage(figure, options);
  } finally {
    prototype.clear = clear;
  }
}
