// The lines in which upright planes cut a mesh. Drawn on a surface, they show its shape and where its points lie.

/**
 * Cuts a mesh with planes at some places along an axis. Returns `ends`, with the six coordinates of each segment added.
 * @type {(mesh: Pick<import("./mesh.js").Mesh, "points" | "triangles">, axis: number, places: number[], ends?: number[]) => number[]}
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
