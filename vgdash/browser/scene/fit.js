// Shapes a scene's box to its panel, and places the camera so that the box and its labels fill that panel.

import { cameraAt, clamp, cornersOf, FIELD_OF_VIEW, moved, offsetOf, panned, Projection, toArray } from "./camera.js";
import { ticksOf } from "./ticks.js";

const ROUNDS = 16;
// In units of the labels' size: the room above the box, below it for numbers, and below a floor edge's middle for a title.
const MARGINS = { top: 0.6, numbers: 1.6, title: 3.1 };

/** Returns the size of a panel's labels, which shrink a little in a small panel. @type {(cell: Rectangle, size: number) => number} */
export const labelSize = ({ width, height }, size) =>
  Math.round(Math.min(size, Math.max(12, Math.min(height / 16, width / 28))));

/** Returns the eye's first offset: in a figure's direction, and far enough for the narrow field of view. @param {Vector} eye */
const firstOffset = (eye) => toArray(eye).map((value) => (0.7 / Math.tan(FIELD_OF_VIEW / 2)) * value);

/** Returns the rectangle of pixels that a box covers. @type {(box: number[], camera: Camera, cell: Rectangle) => Rectangle} */
export function outline(box, camera, cell) {
  const projection = new Projection(camera, cell);
  const corners = cornersOf(box).map((corner) => projection.project(corner));
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/** Returns how far right and down one rectangle's middle lies from another's. @type {(one: Rectangle, other: Rectangle) => Range2} */
const gap = (one, other) => [
  one.left + one.width / 2 - other.left - other.width / 2,
  one.top + one.height / 2 - other.top - other.height / 2,
];

/** @type {(cell: Rectangle, left: number, right: number, top: number, bottom: number) => Rectangle} */
const inset = (cell, left, right, top, bottom) => ({
  left: cell.left + left,
  top: cell.top + top,
  width: Math.max(cell.width - left - right, 10),
  height: Math.max(cell.height - top - bottom, 10),
});

/**
 * Returns the sides of a scene's box in this panel, seen from `eye`. A wide panel stretches the box along x, and a tall one along z.
 * The camera in a link is measured against this box, so a change to any number here changes what saved links show.
 * @type {(scene: Pick<SceneLayout, "aspectratio" | "camera">, cell: Rectangle, size: number, eye?: Vector) => number[]}
 */
export function boxFor({ aspectratio: shape, camera }, cell, size, eye = camera.eye) {
  const offset = firstOffset(eye);
  const frontal = Math.abs(eye.x) < 0.3 * Math.abs(eye.y);
  const room = inset(cell, 4.6 * size, (frontal ? 1.6 : 4.6) * size, 0.7 * size, (1.5 + 31 / 15) * size);
  const { right, distance, focalLength } = new Projection(cameraAt([0, 0, 0], offset), cell);
  let [stretch, scale, centre] = [1, 1, [0, 0, 0]];
  const box = () =>
    [shape.y * Math.max(stretch, 1), shape.y, shape.z / Math.min(stretch, 1)].map((side) => scale * side);
  for (let round = 0; round < ROUNDS; round++) {
    const now = outline(box(), cameraAt(centre, offset), cell);
    const [wider, taller] = [room.width / now.width, room.height / now.height];
    scale *= Math.min(wider, taller) ** 0.7;
    const longest = Math.min(shape.x, (0.92 * distance) / scale);
    stretch = clamp(stretch * (wider / taller) ** 0.7, 0.72, longest / shape.y);
    const [aside, down] = gap(now, room).map((pixels) => (0.7 * pixels * distance) / focalLength);
    centre = moved(moved(centre, right, aside), [0, 0, 1], -down);
  }
  return box();
}

/** Returns the room that numbers and a title need beside the box, in units of their size. @param {SceneLayout} scene */
export function sideMargin({ yaxis, zaxis }) {
  const lengths = [yaxis, zaxis].flatMap((axis) => ticksOf(axis, 7).texts.map(({ length }) => length));
  // Any usual numbers get the same room, so that the box holds still in a drag.
  return 2.1 + 0.5 * Math.max(4, ...lengths);
}

/**
 * Returns a camera that looks from the same direction as `camera`, and shows the whole box as large as its labels allow.
 * @type {(camera: Camera, box: number[], cell: Rectangle, size: number, side: number) => Camera}
 */
export function fitted(camera, box, cell, size, side) {
  const room = inset(cell, side * size, side * size, MARGINS.top * size, MARGINS.numbers * size);
  const floorEdges = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([x, y]) => [x, y, -1].map((way, k) => (way * box[k]) / 2));
  const direction = offsetOf(camera);
  const farAway = (4 * Math.hypot(...box)) / Math.hypot(...direction);
  let found = cameraAt([0, 0, 0], direction.map((value) => farAway * value));
  for (let round = 0; round < ROUNDS; round++) {
    const [now, projection] = [outline(box, found, cell), new Projection(found, cell)];
    const lowestTitle = Math.max(...floorEdges.map((middle) => projection.project(middle).y));
    now.height = Math.max(now.height, lowestTitle + (MARGINS.title - MARGINS.numbers) * size - now.top);
    const over = Math.max(now.width / room.width, now.height / room.height);
    found = panned(found, cell, ...gap(room, now));
    found = cameraAt(toArray(found.center), offsetOf(found).map((value) => value * over ** 0.6));
  }
  return found;
}

/** Returns the camera that a figure asks for, before it is fitted. @param {SceneLayout} scene */
export const firstCamera = (scene) => cameraAt([0, 0, 0], firstOffset(scene.camera.eye));
