// Surfaces as heat maps, for a browser without WebGL.

import { sceneNames } from "../chart/figure.js";

/** Returns whether a figure's surfaces lie on square grids, which is what a heat map needs. @param {Figure} figure */
export const canFlatten = ({ data }) => data.every(({ type, x }) => type !== "mesh3d" && !Array.isArray(x[0]));

/** Returns the figure with each scene as a heat map, seen from above. @type {(figure: Figure) => Figure} */
export function flatten(figure) {
  const layout = { ...figure.layout };
  for (const name of sceneNames(layout)) {
    const { xaxis, yaxis } = layout[name];
    const n = name.slice("scene".length);
    layout[`xaxis${n}`] = { ...xaxis, showgrid: false, anchor: `y${n}` };
    layout[`yaxis${n}`] = { ...yaxis, showgrid: false, anchor: `x${n}` };
    delete layout[name];
  }
  const traces = canFlatten(figure) ? figure.data.filter((trace) => trace.type !== "surface" || trace.coloraxis) : [];
  const data = traces.map(({ scene = "", surfacecolor, z, ...trace }) => {
    const n = scene.slice("scene".length);
    const flat = /** @type {Trace} */ ({ ...trace, xaxis: `x${n}`, yaxis: `y${n}` });
    if (!surfacecolor) return { ...flat, type: "scatter" };
    const heights = /** @type {number[][]} */ (z);
    const colours = surfacecolor.map((row, j) => row.map((value, i) => (Number.isNaN(heights[j][i]) ? NaN : value)));
    return { ...flat, type: "heatmap", z: colours };
  });
  return { data, layout };
}
