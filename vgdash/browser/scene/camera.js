// The camera: projects points of the box onto the screen, and orbits, zooms and pans.
//
// A camera is given as in Plotly's layouts. The box is centred on the origin, and its sides are its `aspectratio`.

/** From the top of a panel to its bottom, in radians. A narrow view has little perspective, so it wastes less room. */
export const FIELD_OF_VIEW = Math.PI / 10;
const STEEPEST = 1.55; // radians. Directly above the centre, the rotation of the chart would be undefined
const DISTANCES = { least: 2, most: 100 };

/** @type {(a: number[], b: number[]) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {Vector} vector */
export const toArray = ({ x, y, z }) => [x, y, z];

/** @type {(point: number[]) => Vector} */
export const toVector = ([x, y, z]) => ({ x, y, z });

/** @type {(point: number[], direction: number[], length: number) => number[]} */
export const moved = (point, direction, length) => point.map((value, k) => value + length * direction[k]);

/** Returns the camera whose eye is at `offset` from `centre`. @type {(centre: number[], offset: number[]) => Camera} */
export const cameraAt = (centre, offset) => ({ eye: toVector(moved(centre, offset, 1)), center: toVector(centre) });

/** Returns the vector from the point that a camera looks at to its eye. @param {Camera} camera */
export const offsetOf = ({ eye, center }) => moved(toArray(eye), toArray(center), -1);

/** @param {Camera} camera */
export const distanceOf = (camera) => Math.hypot(...offsetOf(camera));

/** Returns the eight corners of a box with these sides. @param {number[]} box */
export const cornersOf = (box) =>
  Array.from({ length: 8 }, (_, corner) => box.map((side, axis) => (corner & (1 << axis) ? side : -side) / 2));

/** A camera's view of one panel. Pixels count from the chart's top left corner. */
export class Projection {
  /** @param {Camera} camera @param {Rectangle} cell */
  constructor(camera, cell) {
    const offset = offsetOf(camera);
    const level = Math.hypot(offset[0], offset[1]);
    this.cell = cell;
    this.eye = toArray(camera.eye);
    this.distance = Math.hypot(...offset);
    this.back = offset.map((value) => value / this.distance);
    this.right = [-offset[1] / level, offset[0] / level, 0];
    this.up = [-this.back[2] * this.right[1], this.back[2] * this.right[0], level / this.distance];
    /** The pixels that a unit of length takes at a depth of 1. */
    this.focalLength = cell.height / 2 / Math.tan(FIELD_OF_VIEW / 2);
    const { right, up, back, focalLength, eye } = this;
    const [x, y] = [cell.left + cell.width / 2, cell.top + cell.height / 2];
    const across = [0, 1, 2].map((k) => focalLength * right[k] - x * back[k]);
    const down = [0, 1, 2].map((k) => -focalLength * up[k] - y * back[k]);
    const forward = back.map((value) => -value);
    /** Three rows that give x·depth, y·depth and the depth, from a point and a 1. */
    this.matrix = Float64Array.from([across, down, forward].flatMap((row) => [...row, -dot(row, eye)]));
  }

  /** Returns a point's pixel, and its depth in front of the eye. @param {ArrayLike<number>} point */
  project(point, start = 0) {
    const m = this.matrix, x = point[start], y = point[start + 1], z = point[start + 2];
    const depth = m[8] * x + m[9] * y + m[10] * z + m[11];
    return {
      x: (m[0] * x + m[1] * y + m[2] * z + m[3]) / depth,
      y: (m[4] * x + m[5] * y + m[6] * z + m[7]) / depth,
      depth,
    };
  }
}

/** Returns the camera turned about the vertical and tilted, by angles in radians. @type {(camera: Camera, turn: number, tilt: number) => Camera} */
export function orbited(camera, turn, tilt) {
  const [x, y, z] = offsetOf(camera);
  const azimuth = Math.atan2(y, x) + turn;
  const elevation = clamp(Math.atan2(z, Math.hypot(x, y)) + tilt, -STEEPEST, STEEPEST);
  const way = [Math.cos(elevation) * Math.cos(azimuth), Math.cos(elevation) * Math.sin(azimuth), Math.sin(elevation)];
  return cameraAt(toArray(camera.center), way.map((value) => value * Math.hypot(x, y, z)));
}

/** Returns the camera at `factor` times its distance. @type {(camera: Camera, factor: number) => Camera} */
export function zoomed(camera, factor) {
  const distance = distanceOf(camera);
  const wanted = clamp(factor * distance, Math.min(DISTANCES.least, distance), Math.max(DISTANCES.most, distance));
  return cameraAt(toArray(camera.center), offsetOf(camera).map((value) => (value * wanted) / distance));
}

/**
 * Returns the camera shifted so that the picture moves right and down by so many pixels.
 * @type {(camera: Camera, cell: Rectangle, across: number, down: number) => Camera}
 */
export function panned(camera, cell, across, down) {
  const { right, up, distance, focalLength } = new Projection(camera, cell);
  const pixel = distance / focalLength;
  return cameraAt(moved(moved(toArray(camera.center), right, -across * pixel), up, down * pixel), offsetOf(camera));
}

/** Formats a camera for a link: the eye's x_y_z, and then the centre's. @param {Camera} camera */
export function cameraToLink(camera) {
  // Rounding must not put the eye right above the centre.
  const [x, y, z] = offsetOf(camera);
  const outwards = Math.max(1, 0.05 / Math.hypot(x, y));
  const { eye, center } = cameraAt(toArray(camera.center), [outwards * x, outwards * y, z]);
  return [eye, center].flatMap(toArray).map((value) => Number(value.toFixed(3)) + 0).join("_");
}

/** Formats only the direction that a camera looks from. @param {Camera} camera */
export const directionToLink = (camera) =>
  cameraToLink(cameraAt([0, 0, 0], offsetOf(camera))).split("_").slice(0, 3).join("_");

/** Returns how a link's camera looks at a chart. An eye alone gives only a direction. @param {string} text */
export const viewFromLink = (text) => ({ camera: cameraFromLink(text), fixed: text.split("_").length > 3 });

/** @type {(text: string) => Camera} */
export function cameraFromLink(text) {
  const numbers = [...text.split("_").map(Number), 0, 0, 0];
  return { eye: toVector(numbers), center: toVector(numbers.slice(3)) };
}
