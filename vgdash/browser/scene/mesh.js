// Turns Plotly's 3D traces into meshes and paths in the coordinates of their box.

import { drawnAt } from "../chart/figure.js";
import { axesOf } from "./axes.js";
import { clamp } from "./camera.js";
import { channels } from "./colours.js";

/**
 * @typedef {object} Mesh
 * @property {Trace} trace
 * @property {Float64Array} points x, y and z of each vertex
 * @property {Float32Array} normals
 * @property {Float32Array} values each vertex's place on the colour scale, from 0 to 1
 * @property {Uint32Array} triangles three vertices each
 * @property {Uint32Array} [nodes] the trace's node behind each vertex, where those are not the same
 * @property {number[]} [colour] the one colour of a mesh that is not on the colour scale
 * @property {number} opacity
 */
/** @typedef {{ trace: Trace, points: Float64Array }} Path the points of a trace of lines, markers or text */
/** @typedef {{ meshes: Mesh[], paths: Path[] }} Shapes */

/** Returns the coordinates of a trace's node. A surface's nodes count row by row. @type {(trace: Trace, node: number) => number[]} */
export function nodeOf({ x, y, z = [] }, node) {
  if (!Array.isArray(z[0])) return /** @type {number[]} */ ([x[node], y[node], z[node]]);
  const [row, column] = [Math.floor(node / z[0].length), node % z[0].length];
  /** @type {(values: Grid, index: number) => number} */
  const at = (values, index) =>
    /** @type {number[][]} */ (values)[row]?.[column] ?? /** @type {number} */ (values[index]);
  return [at(x, column), at(y, row), at(z, row)];
}

/** @type {(trace: Trace, scene: SceneLayout, box: number[]) => Float64Array} */
function pointsOf({ x, y, z = [] }, scene, box) {
  const columns = Array.isArray(z[0]) ? z[0].length : 1;
  const points = new Float64Array(3 * z.length * columns);
  axesOf(scene).forEach((axis, k) => {
    const [low, high] = axis.range;
    const [values, scale, half] = [[x, y, z][k], box[k] / (high - low), box[k] / 2];
    for (let row = 0, at = k; row < z.length; row++) {
      // A grid's x is given once for all its rows, unless every node has its own.
      const line = k === 0 && columns > 1 && !Array.isArray(values[0]) ? /** @type {number[]} */ (values) : values[row];
      for (let column = 0; column < columns; column++, at += 3) {
        points[at] = (drawnAt(axis, typeof line === "number" ? line : line[column]) - low) * scale - half;
      }
    }
  });
  return points;
}

/** Returns two triangles for each cell of a grid whose four corners all have a height. @type {(points: Float64Array, columns: number) => Uint32Array} */
function gridTriangles(points, columns) {
  const triangles = new Uint32Array(2 * points.length);
  let count = 0;
  for (let a = 0; 3 * (a + columns + 1) < points.length; a++) {
    const b = a + 1, c = b + columns, d = a + columns;
    if (b % columns === 0) continue;
    if (Number.isNaN(points[3 * a + 2] + points[3 * b + 2] + points[3 * c + 2] + points[3 * d + 2])) continue;
    triangles[count++] = a, triangles[count++] = b, triangles[count++] = d;
    triangles[count++] = c, triangles[count++] = d, triangles[count++] = b;
  }
  return triangles.subarray(0, count);
}

/**
 * Returns each vertex's unit normal: the mean of its triangles' normals. They are not weighted by area, so that a tall
 * wall does not outweigh the flat ground beside it.
 * @type {(points: Float64Array, triangles: Uint32Array) => Float32Array}
 */
function normalsOf(points, triangles) {
  const normals = new Float32Array(points.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const a = 3 * triangles[first], b = 3 * triangles[first + 1], c = 3 * triangles[first + 2];
    const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1], uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a], vy = points[c + 1] - points[a + 1], vz = points[c + 2] - points[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    for (let corner = 0; corner < 3 && length > 0; corner++) {
      const at = 3 * triangles[first + corner];
      normals[at] += x / length, normals[at + 1] += y / length, normals[at + 2] += z / length;
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
    if (length > 0) normals[at] /= length, normals[at + 1] /= length, normals[at + 2] /= length;
    else normals[at + 2] = 1;
  }
  return normals;
}

/** Returns the mesh with no shared vertices, so that each triangle has one colour. @type {(mesh: Mesh) => Mesh} */
function separated(mesh) {
  const nodes = mesh.triangles;
  const [points, normals] = [new Float64Array(3 * nodes.length), new Float32Array(3 * nodes.length)];
  const [values, triangles] = [new Float32Array(nodes.length), new Uint32Array(nodes.length)];
  for (let vertex = 0; vertex < nodes.length; vertex++) {
    triangles[vertex] = vertex;
    values[vertex] = mesh.values[Math.floor(vertex / 3)];
    for (let k = 0; k < 3; k++) {
      points[3 * vertex + k] = mesh.points[3 * nodes[vertex] + k];
      normals[3 * vertex + k] = mesh.normals[3 * nodes[vertex] + k];
    }
  }
  return { ...mesh, points, normals, values, triangles, nodes };
}

/** @type {(trace: Trace, points: Float64Array, colours?: ColourAxis) => Mesh} */
function meshOf(trace, points, colours) {
  const { i, j = [], k = [], surfacecolor = [], intensity, colorscale, opacity = 1 } = trace;
  const { cmin = 0, cmax = 1 } = colours ?? {};
  const triangles = i
    ? new Uint32Array(3 * i.length)
    : gridTriangles(points, points.length / 3 / (trace.z?.length ?? 1));
  i?.forEach((first, index) => {
    triangles[3 * index] = first, triangles[3 * index + 1] = j[index], triangles[3 * index + 2] = k[index];
  });
  const values = new Float32Array(intensity?.length ?? points.length / 3);
  let next = 0;
  for (const row of intensity ? [intensity] : surfacecolor) {
    for (const value of row) values[next++] = clamp((value - cmin) / (cmax - cmin), 0, 1);
  }
  const colour = colorscale && channels(colorscale[0][1]);
  const mesh = { trace, points, normals: normalsOf(points, triangles), values, triangles, colour, opacity };
  return trace.intensitymode === "cell" ? separated(mesh) : mesh;
}

/** @type {(traces: Trace[], scene: SceneLayout, box: number[], colours?: ColourAxis) => Shapes} */
export function shapesOf(traces, scene, box, colours) {
  const all = traces.map((trace) => ({ trace, points: pointsOf(trace, scene, box) }));
  return {
    meshes: all.filter(({ trace }) => trace.type !== "scatter3d").map((one) => meshOf(one.trace, one.points, colours)),
    paths: all.filter(({ trace }) => trace.type === "scatter3d"),
  };
}

/**
 * Cuts a mesh with upright planes at some places along an axis. Drawn on a surface, the cuts show its shape.
 * Returns `ends`, with the six coordinates of each segment added.
 * @type {(mesh: Pick<Mesh, "points" | "triangles">, axis: number, places: number[], ends?: number[]) => number[]}
 */
export function slices({ points, triangles }, axis, places, ends = []) {
  for (let first = 0; first < triangles.length; first += 3) {
    const a = points[3 * triangles[first] + axis], b = points[3 * triangles[first + 1] + axis];
    const c = points[3 * triangles[first + 2] + axis];
    const low = Math.min(a, b, c), high = Math.max(a, b, c);
    for (const place of places) {
      if (!(low < place && place <= high)) continue;
      for (let side = 0; side < 3; side++) {
        const from = 3 * triangles[first + side], to = 3 * triangles[first + ((side + 1) % 3)];
        if (points[from + axis] < place === points[to + axis] < place) continue;
        const share = (place - points[from + axis]) / (points[to + axis] - points[from + axis]);
        for (let k = 0; k < 3; k++) ends.push(points[from + k] + share * (points[to + k] - points[from + k]));
      }
    }
  }
  return ends;
}
