// Finds the node under the pointer, and writes its hover text.

import { nodeOf } from "./mesh.js";

const MARKER_REACH = 7; // pixels
const SAME_DEPTH = 0.002; // as a share of the depth

/** @typedef {import("./camera.js").Projection} Projection */
/** @typedef {{ trace: Trace, node: number, x: number, y: number, depth: number }} Pick x and y are the node's pixel */

/** Returns the nearest corner of the first triangle that the line of sight meets. @type {(mesh: import("./mesh.js").Mesh, projection: Projection, x: number, y: number) => Pick | undefined} */
function onMesh({ trace, points, triangles, nodes }, projection, x, y) {
  const pixels = Array.from({ length: points.length / 3 }, (_, vertex) => projection.project(points, 3 * vertex));
  /** @type {Pick | undefined} */
  let found;
  for (let first = 0; first < triangles.length; first += 3) {
    const a = pixels[triangles[first]], b = pixels[triangles[first + 1]], c = pixels[triangles[first + 2]];
    const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    const ofB = ((x - a.x) * (c.y - a.y) - (c.x - a.x) * (y - a.y)) / area;
    const ofC = ((b.x - a.x) * (y - a.y) - (x - a.x) * (b.y - a.y)) / area;
    if (!(ofB >= 0 && ofC >= 0 && ofB + ofC <= 1) || Math.min(a.depth, b.depth, c.depth) <= 0) continue;
    const depth = 1 / ((1 - ofB - ofC) / a.depth + ofB / b.depth + ofC / c.depth);
    if (found && found.depth <= depth) continue;
    const gaps = [a, b, c].map((corner) => Math.hypot(corner.x - x, corner.y - y));
    const vertex = triangles[first + gaps.indexOf(Math.min(...gaps))];
    found = { trace, node: nodes?.[vertex] ?? vertex, ...pixels[vertex], depth };
  }
  return found;
}

/**
 * Returns what is under a pixel: a marker that no opaque surface hides, or else a node of the nearest surface.
 * @type {(shapes: import("./mesh.js").Shapes, projection: Projection, x: number, y: number) => Pick | undefined}
 */
export function pick({ meshes, paths }, projection, x, y) {
  const hits = meshes.flatMap((mesh) => onMesh(mesh, projection, x, y) ?? []);
  const isOpaque = (/** @type {Pick} */ { trace }) => (trace.opacity ?? 1) === 1;
  const cover = Math.min(...hits.filter(isOpaque).map(({ depth }) => depth));
  const gap = (/** @type {Pick} */ marker) => Math.hypot(marker.x - x, marker.y - y);
  const markers = paths.filter(({ trace }) => trace.hovertemplate).flatMap(({ trace, points }) =>
    Array.from({ length: points.length / 3 }, (_, node) => ({ trace, node, ...projection.project(points, 3 * node) }))
  ).filter((marker) => gap(marker) <= MARKER_REACH && marker.depth > 0 && marker.depth < (1 + 5 * SAME_DEPTH) * cover);
  const rank = (/** @type {Pick} */ hit) => hit.depth * (isOpaque(hit) ? 1 : 1 + SAME_DEPTH);
  return markers.sort((a, b) => gap(a) - gap(b))[0] ?? hits.sort((a, b) => rank(a) - rank(b))[0];
}

/**
 * Fills in a node's `hovertemplate`, in Plotly's markup. A whole number stands for one of the `categories`.
 * @type {(trace: Trace, node: number, categories?: string[]) => string}
 */
export function hoverText(trace, node, categories = []) {
  const [x, y] = nodeOf(trace, node);
  const values = /** @type {number[][]} */ (trace.type === "surface" ? trace.customdata?.flat() : trace.customdata);
  return (trace.hovertemplate ?? "").replace("<extra></extra>", "").replace(
    /%\{(x|y|customdata\[(\d+)\]):(?:\.(\d+)~g|d)\}/g,
    (_, name, column, digits) => {
      const value = name === "x" ? x : name === "y" ? y : values[node][column];
      if (!digits) return categories[value];
      return Number.isFinite(value) ? String(Number(value.toPrecision(digits))).replaceAll("-", "−") : "not finite";
    },
  );
}
