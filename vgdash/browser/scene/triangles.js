// Projects and lights all that a scene holds, as one list of triangles for the painter.
//
// A vertex is ten numbers. Four place it: x·w, y·w, z·w and w, where x and y are pixels, z runs from −1 to 1, and w is
// the depth. Its colour is the colour scale at `value`, times `shade`, plus red, green and blue. The last is its opacity.

import { dot, moved } from "./camera.js";

export const VERTEX_SIZE = 10;
export const OFFSETS = { depth: 3, value: 4, shade: 5, red: 6, opacity: 9 };

// The light stands to the viewer's left. Level ground keeps the colour of its value. A slope away from the light is
// darker, and one towards it is paler, which shows on dark colours too.
const LIGHT = { elevation: 0.85, aside: 0.95, darkening: 0.55, paling: 0.75 };
// A line or marker that lies on a surface is lifted towards the eye by this many times its radius, to show whole.
const LIFT = 2.5;
// A see-through surface is pushed back by this much in z, so that another at the same place is drawn in front.
const DEPTH_BIAS = 3e-4;
const FRONT = 1.1; // times the nearest depth that is drawn. That leaves room to lift a marker over its rim
const GUTTER = 3; // pixels on each side of a panel, which keep it apart from its neighbour when it is zoomed

/** @type {(corners: number, turn?: number) => number[][]} */
const polygon = (corners, turn = 0) =>
  Array.from(
    { length: corners },
    (_, k) => [Math.cos, Math.sin].map((part) => part(turn + (2 * Math.PI * k) / corners)),
  );
const BAR = [[1, 0.7], [0.7, 1], [-1, -0.7], [-0.7, -1]];
/** Each symbol as convex polygons about its middle. @type {Record<string, number[][][]>} */
const SYMBOLS = {
  circle: [polygon(18)],
  diamond: [polygon(4)],
  square: [polygon(4, Math.PI / 4)],
  x: [BAR, BAR.map(([x, y]) => [-x, y])],
};

/** @typedef {import("./camera.js").Projection} Projection */
/**
 * One panel's stretch of the indices, and the first vertex of each of its hairlines.
 * @typedef {{ cell: Rectangle, start: number, seeThrough: number, end: number, hairlines: number[] }} Batch
 */

export class TriangleList {
  vertices = new Float32Array(2 ** 16);
  indices = new Uint32Array(2 ** 16);
  vertexCount = 0;
  indexCount = 0;
  /** @type {Batch[]} */
  batches = [];

  clear() {
    this.vertexCount = this.indexCount = this.batches.length = 0;
  }

  /** Grows the buffers to hold this many more vertices and indices. @type {(vertices: number, indices: number) => void} */
  reserve(vertices, indices) {
    if ((this.vertexCount + vertices) * VERTEX_SIZE > this.vertices.length) {
      const larger = new Float32Array(2 * (this.vertexCount + vertices) * VERTEX_SIZE);
      larger.set(this.vertices);
      this.vertices = larger;
    }
    if (this.indexCount + indices > this.indices.length) {
      const larger = new Uint32Array(2 * (this.indexCount + indices));
      larger.set(this.indices);
      this.indices = larger;
    }
  }

  /** @type {(a: number, b: number, c: number) => void} */
  triangle(a, b, c) {
    const { indices } = this;
    indices[this.indexCount++] = a, indices[this.indexCount++] = b, indices[this.indexCount++] = c;
  }

  /** Sorts the triangles from index `start` onwards, the farthest first. @param {number} start */
  sortFrom(start) {
    const { vertices } = this;
    const old = this.indices.slice(start, this.indexCount);
    // A key is the depth, in its high bits, and then the triangle's number. Plain numbers sort fastest.
    const keys = new Float64Array(old.length / 3);
    for (let triangle = 0; triangle < keys.length; triangle++) {
      let depth = 0;
      for (let k = 0; k < 3; k++) depth += vertices[old[3 * triangle + k] * VERTEX_SIZE + OFFSETS.depth];
      keys[triangle] = Math.max(Math.round(1e4 * depth), 0) * 2 ** 20 + triangle;
    }
    keys.sort().reverse().forEach((key, place) => {
      for (let k = 0; k < 3; k++) this.indices[start + 3 * place + k] = old[3 * (key % 2 ** 20) + k];
    });
  }
}

/** Adds one panel to a list: first all that is opaque, then see-through lines, and last see-through surfaces. */
export class PanelWriter {
  /** @type {number[]} */
  hairlines = [];

  /**
   * @param {TriangleList} list
   * @param {Projection} projection
   * @param {number[]} box
   * @param {boolean} plain whether the list is for raster.js, which draws a thin line faster than its triangles
   */
  constructor(list, projection, box, plain = false) {
    this.plain = plain;
    this.list = list;
    this.projection = projection;
    this.start = this.seeThrough = list.indexCount;
    const [middle, radius] = [projection.project([0, 0, 0]).depth, 0.75 * Math.hypot(...box)];
    const near = (this.near = Math.max(middle - radius, 0.02 * radius));
    const far = Math.max(middle + radius, 2 * near);
    /** z = depthScale[0] − depthScale[1] / depth. */
    this.depthScale = [(far + near) / (far - near), (2 * far * near) / (far - near)];
    const { right } = projection;
    const level = moved(
      right.map((value) => -Math.sin(LIGHT.aside) * value),
      [right[1], -right[0], 0],
      Math.cos(LIGHT.aside),
    );
    this.light = moved([0, 0, Math.sin(LIGHT.elevation)], level, Math.cos(LIGHT.elevation));
  }

  /** @param {import("./mesh.js").Mesh} mesh */
  mesh({ points, normals, values, triangles, colour, opacity }) {
    const { list, light, projection: { matrix: m } } = this;
    const [first, count, onLevelGround] = [list.vertexCount, points.length / 3, dot(light, [0, 0, 1])];
    const [zScale, zShift] = [this.depthScale[0] + (opacity < 1 ? DEPTH_BIAS : 0), this.depthScale[1]];
    list.reserve(count, triangles.length);
    const out = list.vertices;
    for (let vertex = 0, at = first * VERTEX_SIZE; vertex < count; vertex++) {
      const p = 3 * vertex, x = points[p], y = points[p + 1], z = points[p + 2] || 0;
      const depth = m[8] * x + m[9] * y + m[10] * z + m[11];
      const lit = Math.abs(normals[p] * light[0] + normals[p + 1] * light[1] + normals[p + 2] * light[2]) -
        onLevelGround;
      const white = LIGHT.paling * Math.max(lit, 0);
      const shade = 1 - white + LIGHT.darkening * Math.min(lit, 0);
      out[at++] = m[0] * x + m[1] * y + m[2] * z + m[3];
      out[at++] = m[4] * x + m[5] * y + m[6] * z + m[7];
      out[at++] = zScale * depth - zShift;
      out[at++] = depth;
      out[at++] = values[vertex];
      out[at++] = colour ? 0 : shade;
      for (let k = 0; k < 3; k++) out[at++] = white + (colour ? shade * colour[k] : 0);
      out[at++] = opacity;
    }
    for (let index = 0; index < triangles.length; index++) list.indices[list.indexCount++] = first + triangles[index];
    list.vertexCount += count;
  }

  /** Adds a vertex of a line or a marker. @type {(x: number, y: number, depth: number, lift: number, colour: number[]) => void} */
  vertex(x, y, depth, lift, colour) {
    const lifted = Math.max(depth * (1 - lift / this.projection.focalLength), 1.001 * this.near);
    const out = this.list.vertices;
    let at = this.list.vertexCount++ * VERTEX_SIZE;
    out[at++] = x * lifted, out[at++] = y * lifted, out[at++] = this.depthScale[0] * lifted - this.depthScale[1];
    out[at++] = lifted, out[at++] = 0, out[at++] = 0;
    out[at++] = colour[0], out[at++] = colour[1], out[at++] = colour[2], out[at++] = colour[3] ?? 1;
  }

  /**
   * Adds a line through points, `width` pixels wide. It breaks at a point that is missing or behind the eye.
   * @type {(points: ArrayLike<number>, width: number, colour: number[], lift?: number) => void}
   */
  line(points, width, colour, lift = (LIFT * width) / 2) {
    const { list, projection, near } = this;
    const half = width / 2;
    list.reserve((2 * points.length) / 3 + 2, 2 * points.length);
    let previous = projection.project(points), current = previous, joined = false;
    for (let next = 3; next <= points.length; next += 3) {
      const following = next < points.length ? projection.project(points, next) : current;
      if (current.depth > near) {
        const from = joined ? previous : current, to = following.depth > near ? following : current;
        const scale = half / (Math.sqrt((to.x - from.x) ** 2 + (to.y - from.y) ** 2) || 1);
        const across = scale * (from.y - to.y), down = scale * (to.x - from.x), first = list.vertexCount;
        this.vertex(current.x + across, current.y + down, current.depth, lift, colour);
        this.vertex(current.x - across, current.y - down, current.depth, lift, colour);
        if (joined) list.triangle(first - 2, first - 1, first), list.triangle(first - 1, first + 1, first);
      }
      joined = current.depth > near;
      [previous, current] = [current, following];
    }
  }

  /**
   * Adds thin straight lines, each given by the six coordinates of its ends.
   * @type {(ends: number[], width: number, colour: number[], lift: number) => void}
   */
  segments(ends, width, colour, lift) {
    const { list, projection, near, plain } = this;
    if (plain) list.reserve(ends.length / 3, 0);
    for (let start = 0; start < ends.length; start += 6) {
      if (!plain) {
        this.line(ends.slice(start, start + 6), width, colour, lift);
        continue;
      }
      const from = projection.project(ends, start), to = projection.project(ends, start + 3);
      if (from.depth <= near || to.depth <= near) continue;
      this.hairlines.push(list.vertexCount);
      this.vertex(from.x, from.y, from.depth, lift, colour);
      this.vertex(to.x, to.y, to.depth, lift, colour);
    }
  }

  /** Returns the lift that brings something at this depth in front of the whole box. @param {number} depth */
  liftToFront(depth) {
    return this.projection.focalLength * Math.max(1 - (FRONT * this.near) / depth, 0);
  }

  /** Adds a marker at a pixel. @type {(at: { x: number, y: number, depth: number }, symbol: string, radius: number, colour: number[], lift?: number) => void} */
  marker({ x, y, depth }, symbol, radius, colour, lift = 0) {
    for (const corners of depth > this.near ? SYMBOLS[symbol] : []) {
      const first = this.list.vertexCount;
      this.list.reserve(corners.length, 3 * corners.length);
      for (const corner of corners) {
        this.vertex(x + radius * corner[0], y + radius * corner[1], depth, LIFT * radius + lift, colour);
      }
      for (let k = 2; k < corners.length; k++) this.list.triangle(first, first + k - 1, first + k);
    }
  }

  endOpaque() {
    this.seeThrough = this.list.indexCount;
  }

  /** @param {import("./mesh.js").Mesh[]} seeThroughMeshes */
  finish(seeThroughMeshes) {
    const { list, start, seeThrough, projection: { cell } } = this;
    const first = list.indexCount;
    for (const mesh of seeThroughMeshes) this.mesh(mesh);
    list.sortFrom(first);
    const clip = { ...cell, left: cell.left + GUTTER, width: cell.width - 2 * GUTTER };
    list.batches.push({ cell: clip, start, seeThrough, end: list.indexCount, hairlines: this.hairlines });
  }
}
