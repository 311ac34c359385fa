// A scene's axes: the edges of the box that carry them, the grid on its far walls, and labels that never overlap.

import { clamp, cornersOf } from "./camera.js";
import { ticksOf } from "./ticks.js";

// In units of the labels' size.
const GAP = 0.55; // from an edge to its numbers
const TITLE_GAP = 0.4; // from the numbers to the title
const LINE_HEIGHT = 1.05;
const SHORTEST_EDGE = 1.2; // an edge that is seen end on gets no labels
const CLEARANCE = { across: 0.45, down: 0.12 }; // kept free on each side of a label
const MOST_TICKS = 7;

/** @typedef {import("./camera.js").Projection} Projection */
/** @typedef {{ x: number, y: number }} Pixel */
/** @typedef {{ text: string, x: number, y: number, width: number, height: number, angle: number }} Label x and y are its centre */
/**
 * @typedef {object} Edge
 * @property {number} axis 0, 1 or 2
 * @property {number[]} middle its middle in the box
 * @property {Pixel} from
 * @property {Pixel} to
 * @property {Pixel} outwards the unit vector on the screen that points away from the box
 * @property {number} hidden the pixels by which the box sticks out beyond it
 */
/** @typedef {{ edge: Edge, values: number[], ticks: Label[] }} LabelledAxis */

/** Returns a value's coordinate in a box. @type {(range: Range2, side: number, value: number) => number} */
export const placeIn = ([low, high], side, value) => ((value - low) / (high - low) - 0.5) * side;

/** @param {SceneLayout} scene */
export const axesOf = ({ xaxis, yaxis, zaxis }) => [xaxis, yaxis, zaxis];

/** Returns the edges that could carry an axis: those of the floor, or for z the four vertical ones. @type {(box: number[], projection: Projection, axis: number) => Edge[]} */
function candidateEdges(box, projection, axis) {
  const corners = cornersOf(box);
  const pixels = corners.map((corner) => projection.project(corner));
  const centre = projection.project([0, 0, 0]);
  return corners.flatMap((corner, index) => {
    const [from, to] = [pixels[index], pixels[index | (1 << axis)]];
    if (corner[axis] > 0 || corner[2] > 0 || from.depth <= 0 || to.depth <= 0) return [];
    const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
    const normal = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
    const beyond = (/** @type {Pixel} */ { x, y }) => (x - from.x) * normal.x + (y - from.y) * normal.y;
    const sign = beyond(centre) > 0 ? -1 : 1;
    const hidden = Math.max(...pixels.map((pixel) => sign * beyond(pixel)));
    const outwards = { x: sign * normal.x, y: sign * normal.y };
    return [{ axis, middle: corner.with(axis, 0), from, to, outwards, hidden }];
  });
}

/**
 * Returns for each axis an edge on the outline of the box, below it or to its left if there is a choice.
 * @type {(box: number[], projection: Projection) => Edge[]}
 */
function chooseEdges(box, projection) {
  /** @type {(axis: number, side: number) => Edge[]} */
  const best = (axis, side) => {
    const cost = (/** @type {Edge} */ { hidden, outwards }) => hidden - 2 * outwards.y - side * outwards.x;
    return candidateEdges(box, projection, axis).sort((one, other) => cost(one) - cost(other)).slice(0, 1);
  };
  const floor = [...best(0, -1), ...best(1, -1)];
  // If a floor axis has its numbers on the left, the z axis goes on the right, or the two would read as one scale.
  const leftIsTaken = floor.some(({ outwards }) => outwards.x < -0.85);
  return [...floor, ...best(2, leftIsTaken ? 1 : -1)];
}

/** Returns half the extent of a label along a unit vector. @type {(label: Label, way: Pixel) => number} */
function reach({ width, height, angle }, { x, y }) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (width * Math.abs(x * cos + y * sin) + height * Math.abs(y * cos - x * sin)) / 2;
}

/** Returns whether two labels touch, or stand too close to be read apart. @type {(one: Label, other: Label) => boolean} */
function collide(one, other) {
  const farthest = (one.width + other.width) / 2 + one.height + other.height;
  if (Math.abs(one.x - other.x) > farthest || Math.abs(one.y - other.y) > farthest) return false;
  const [a, b] = [one, other].map((label) => ({
    ...label,
    width: label.width + CLEARANCE.across * label.height,
    height: label.height * (1 + CLEARANCE.down),
  }));
  // Two rectangles are apart if and only if a side of one gives a separating axis.
  return [a.angle, a.angle + Math.PI / 2, b.angle, b.angle + Math.PI / 2].every((angle) => {
    const way = { x: Math.cos(angle), y: Math.sin(angle) };
    return Math.abs((a.x - b.x) * way.x + (a.y - b.y) * way.y) < reach(a, way) + reach(b, way);
  });
}

/** Returns the label moved just inside the cell, or undefined if it does not fit. @type {(label: Label, cell: Rectangle) => Label | undefined} */
function pushedInto(label, { left, top, width, height }) {
  const [across, down] = [reach(label, { x: 1, y: 0 }) + 1, reach(label, { x: 0, y: 1 }) + 1];
  if (2 * across > width || 2 * down > height) return undefined;
  const x = clamp(label.x, left + across, left + width - across);
  const y = clamp(label.y, top + down, top + height - down);
  return { ...label, x, y };
}

/** Lays out the text of one panel. A label that finds no free place is left out. */
export class LabelLayout {
  /** @type {Label[]} */
  placed = [];

  /**
   * @param {Projection} projection
   * @param {number} size of the type, in pixels
   * @param {(text: string) => number} widthOf
   */
  constructor(projection, size, widthOf) {
    this.projection = projection;
    this.size = size;
    this.widthOf = widthOf;
  }

  /** Returns a label whose near side is `gap` pixels from a point. @type {(text: string, at: Pixel, way: Pixel, gap: number, angle?: number) => Label} */
  beside(text, at, way, gap, angle = 0) {
    const label = { text, x: 0, y: 0, width: this.widthOf(text), height: LINE_HEIGHT * this.size, angle };
    const length = gap + reach(label, way);
    return { ...label, x: at.x + length * way.x, y: at.y + length * way.y };
  }

  /**
   * Places the first of some choices that is free, having moved it by at most `slack` pixels to keep it in its room.
   * @type {(choices: Label[], slack: number, room?: Rectangle) => void}
   */
  place(choices, slack, room = this.projection.cell) {
    for (const choice of choices) {
      const label = pushedInto(choice, room);
      if (!label || Math.hypot(label.x - choice.x, label.y - choice.y) > slack) continue;
      if (!this.placed.some((other) => collide(label, other))) return void this.placed.push(label);
    }
  }

  /** Returns the gap in pixels from an edge to its numbers, enough to clear a wall that sticks out a little. @param {Edge} edge */
  gapAt({ hidden }) {
    return GAP * this.size + Math.min(hidden, this.size);
  }

  /** Returns ticks at as many round values as fit along an edge. @type {(edge: Edge, axis: Axis, side: number) => LabelledAxis} */
  ticksAlong(edge, axis, side) {
    const length = Math.hypot(edge.to.x - edge.from.x, edge.to.y - edge.from.y);
    if (length < SHORTEST_EDGE * this.size) return { edge, values: ticksOf(axis, 5).values, ticks: [] };
    for (let most = MOST_TICKS;;) {
      const { values, texts } = ticksOf(axis, most);
      const ticks = texts.map((text, index) => {
        const at = this.projection.project(edge.middle.with(edge.axis, placeIn(axis.range, side, values[index])));
        return this.beside(text, at, edge.outwards, this.gapAt(edge));
      });
      const roomy = ticks.map((tick) => ({ ...tick, width: tick.width + 0.4 * this.size }));
      if (!roomy.some((tick, index) => index && collide(tick, roomy[index - 1]))) return { edge, values, ticks };
      most = values.length - 1;
      // One number alone gives no scale, so the ends of the finer set are offered instead.
      if (ticksOf(axis, most).values.length < 2) return { edge, values, ticks: [ticks[most], ticks[0]] };
    }
  }

  /** Places an axis's title along its edge, beyond its numbers. @type {(text: string, axis: LabelledAxis) => void} */
  title(text, { edge, ticks }) {
    if (!ticks.length) return;
    const { from, to, outwards } = edge;
    const slant = Math.atan((to.y - from.y) / (to.x - from.x));
    const angle = slant > 1.35 ? slant - Math.PI : slant; // an upright title reads upwards
    const gap = this.gapAt(edge) + TITLE_GAP * this.size + 2 * Math.max(...ticks.map((tick) => reach(tick, outwards)));
    const choices = [0, -1, 1, -2, 2, -3, 3].map((step) => {
      const [across, down] = [Math.cos(angle), Math.sin(angle)].map((part) => 1.5 * step * this.size * part);
      const at = { x: (from.x + to.x) / 2 + across, y: (from.y + to.y) / 2 + down };
      return this.beside(text, at, outwards, gap, angle);
    });
    this.place(choices, Infinity);
  }

  /** Places the titles and numbers of a scene's three axes. @type {(scene: SceneLayout, box: number[]) => LabelledAxis[]} */
  axes(scene, box) {
    const axes = axesOf(scene);
    const labelled = chooseEdges(box, this.projection).map((edge) =>
      this.ticksAlong(edge, axes[edge.axis], box[edge.axis])
    );
    for (const axis of labelled) this.title(axes[axis.edge.axis].title.text, axis);
    // Where two axes meet, the one with fewer ticks goes first. Ticks on z count double, as its lowest matters least.
    const spare = (/** @type {LabelledAxis} */ { edge, ticks }) => ticks.length * (edge.axis === 2 ? 2 : 1);
    for (const { ticks } of labelled.toSorted((one, other) => spare(one) - spare(other))) {
      for (const tick of ticks) this.place([tick], 0.4 * this.size);
    }
    return labelled;
  }

  /**
   * Places a note at a point of the box, or as near to it as is free, and below the top `covered` pixels of the cell.
   * @type {(text: string, point: number[], covered?: number) => void}
   */
  note(text, point, covered = 0) {
    const [at, { cell }] = [this.projection.project(point), this.projection];
    const room = { ...cell, top: cell.top + covered, height: cell.height - covered };
    // With no room above its point, a note would be pushed down onto what it names.
    const above = at.y - room.top > this.size ? [[0, -1]] : [];
    const ways = [...above, [1, 0], [-1, 0], [0, 1]].map(([x, y]) => ({ x, y }));
    const choices = [0.45, 1.4].flatMap((gap) => ways.map((way) => this.beside(text, at, way, gap * this.size)));
    if (at.depth > 0) this.place(choices, 3 * this.size, room);
  }
}

/**
 * Returns the end points of the grid lines on the three far walls, and of the axes with their ticks.
 * @type {(scene: SceneLayout, box: number[], eye: number[], axes: LabelledAxis[]) => Record<"grid" | "edges", number[][]>}
 */
export function boxLines(scene, box, eye, axes) {
  const far = box.map((side, k) => (eye[k] > 0 ? -side : side) / 2);
  /** @type {(point: number[], axis: number) => number[]} */
  const through = (point, axis) => [-0.5, 0.5].flatMap((end) => point.with(axis, end * box[axis]));
  const grid = [0, 1, 2].map((axis) => through(far, axis));
  const edges = [];
  for (const { edge: { axis, middle }, values } of axes) {
    edges.push(through(middle, axis));
    for (const value of values) {
      const place = placeIn(axesOf(scene)[axis].range, box[axis], value);
      for (const other of [(axis + 1) % 3, (axis + 2) % 3]) grid.push(through(far.with(axis, place), other));
    }
  }
  return { grid, edges };
}
