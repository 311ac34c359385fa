// Moves a flat chart's traces in place. This is the only code that depends on Plotly's private objects.

import { same } from "../same.js";

const DATA_KEYS = ["x", "y", "z", "text"];

/**
 * Hands new numbers to the traces that a chart already has, one for one. `Plotly.react` would work every default and
 * every label out again, which takes several times as long. Throws if Plotly's private objects are not as expected.
 * @type {(plot: Plot, traces: Trace[], layout: Layout) => void}
 */
export function updateInPlace(plot, traces, layout) {
  const { data, layout: old, _fullData: full, _fullLayout: fullLayout, calcdata } = plot;
  if (!data || !old || !fullLayout || !calcdata || full?.length !== traces.length) {
    throw new Error("Plotly's private objects have changed");
  }
  const recoloured = recolour([old.coloraxis, fullLayout.coloraxis], layout.coloraxis);
  traces.forEach((trace, index) => {
    const changed = recoloured || DATA_KEYS.some((key) => !same(trace[key], data[index][key]));
    const { name = "", meta, customdata, hovertemplate } = trace;
    const numbers = Object.fromEntries(DATA_KEYS.filter((key) => key in trace).map((key) => [key, trace[key]]));
    Object.assign(data[index], numbers, { name, meta, customdata, hovertemplate });
    Object.assign(full[index], numbers, { name, meta, customdata }, hovertemplate && { hovertemplate });
    if (trace.type === "scatter") full[index]._length = trace.x.length;
    if (changed || customdata) recalculate(plot, calcdata, full[index], index);
    // Plotly paints each cell of a map on a log axis apart. Ours are even as drawn, so one small image can be stretched.
    const axes = [trace.xaxis, trace.yaxis].map((name = "") => Reflect.get(layout, name.replace(/^./, "$&axis")));
    if (trace.type === "heatmap" && axes.some((axis) => axis?.type === "log")) full[index]._islinear = true;
  });
  fullLayout._basePlotModules[0].plot(plot);
}

/** @type {(axes: (ColourAxis | undefined)[], wanted?: ColourAxis) => boolean} */
function recolour(axes, wanted) {
  if (!wanted || (axes[0]?.cmin === wanted.cmin && axes[0].cmax === wanted.cmax)) return false;
  for (const axis of axes) Object.assign(axis ?? {}, { cmin: wanted.cmin, cmax: wanted.cmax });
  return true;
}

/** @type {(plot: Plot, calcdata: CalcPoint[][], trace: FullTrace, index: number) => void} */
function recalculate(plot, calcdata, trace, index) {
  const points = trace._module.calc(plot, trace);
  Object.assign(points[0], { trace, t: points[0].t ?? {} });
  calcdata[index] = points;
}
