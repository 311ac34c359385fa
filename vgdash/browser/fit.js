// Makes a 3D box as large as its panel allows. Plotly sizes a scene by its height alone, and leaves most of it empty.

// Fields of view, in radians. A long lens has little perspective, which wastes less of a panel.
export const LENSES = { plotly: Math.PI / 4, long: Math.PI / 10 };
// The room that the labels need around the box, in units of their size. A box seen at a slant has them on both sides.
const LABELS = { side: 4.6, bare: 1.6, top: 0.7, bottom: 1.5 };
// In Plotly's units, along x, y and z: from an axis to its numbers, and from those to its title. Numbers are wide.
export const GAPS = { ticks: [25, 17, 17], title: [30, 27, 27] };
const TITLE_PIXELS = 31; // below the box
// Along x, as a share of the eye's distance. Beyond this, Plotly moves the labels to other edges.
const LONGEST = 0.92;
const ROUNDS = 16;

/** @typedef {Record<"left" | "right" | "top" | "bottom", number>} Reach */

/** How much wider the gaps are for type of this size. @param {number} size */
export const gapScale = (size) => size / 15;

/** How far to stand back with a lens, in units of the figure's own eye. @param {number} lens */
export const distanceFor = (lens) => 0.7 / Math.tan(lens / 2);

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: number[]) => number[]} */
const unit = (a) => a.map((value) => value / Math.hypot(...a));
/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * How far the corners of a box reach on the screen, in half heights, when the eye stands at `offset` from `centre`.
 * @type {(box: number[], offset: number[], centre: number[], lens: number) => Reach}
 */
function reach(box, offset, centre, lens) {
  const spread = Math.tan(lens / 2);
  const back = unit(offset);
  const right = unit([-offset[1], offset[0], 0]);
  const up = [-back[2] * right[1], back[2] * right[0], back[0] * right[1] - back[1] * right[0]];
  const corners = Array.from(
    { length: 8 },
    (_, corner) => box.map((size, k) => ((corner >> k) & 1 ? size : -size) / 2 - offset[k] - centre[k]),
  );
  const [xs, ys] = [right, up].map((way) => corners.map((from) => dot(from, way) / (-dot(from, back) * spread)));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.max(...ys), bottom: Math.min(...ys) };
}

/**
 * The box and the point to look at that fill `room`. A wide panel stretches the box along x, and a tall one along z.
 * @type {(shape: Vector, offset: number[], room: Reach, lens: number) => { box: number[], centre: number[] }}
 */
function fill(shape, offset, room, lens) {
  const right = unit([-offset[1], offset[0], 0]);
  const half = Math.tan(lens / 2) * Math.hypot(...offset);
  let [stretch, scale, aside, lift] = [1, 1, 0, 0];
  const box = () =>
    [shape.y * Math.max(stretch, 1), shape.y, shape.z / Math.min(stretch, 1)].map((size) => scale * size);
  const centre = () => [aside * right[0], aside * right[1], lift];
  for (let round = 0; round < ROUNDS; round++) {
    const now = reach(box(), offset, centre(), lens);
    const wider = (room.right - room.left) / (now.right - now.left);
    const taller = (room.top - room.bottom) / (now.top - now.bottom);
    scale *= Math.min(wider, taller) ** 0.7;
    const longest = Math.min(shape.x, (LONGEST * Math.hypot(...offset)) / scale);
    stretch = clamp(stretch * (wider / taller) ** 0.7, 0.72, longest / shape.y);
    aside += 0.35 * half * (now.left + now.right - room.left - room.right);
    lift += 0.35 * half * (now.top + now.bottom - room.top - room.bottom);
  }
  return { box: box(), centre: centre() };
}

/**
 * A turned camera, at the distance where the box and its labels fill the panel again.
 * @type {(camera: Camera, scene: SceneLayout, width: number, height: number, lens: number) => Camera}
 */
export function refit(camera, { aspectratio, xaxis }, width, height, lens) {
  const [box, centre, eye] = [aspectratio, camera.center, camera.eye].map(({ x, y, z }) => [x, y, z]);
  const em = (2 * (xaxis.title.font?.size ?? 0)) / height;
  const [across, up] = [width / height - 0.8 * LABELS.side * em, 1 - 2 * LABELS.bottom * em];
  let offset = eye.map((value, k) => value - centre[k]);
  for (let round = 0; round < ROUNDS; round++) {
    const { left, right, top, bottom } = reach(box, offset, centre, lens);
    const over = Math.max(-left / across, right / across, top / (1 - LABELS.top * em), -bottom / up);
    offset = offset.map((value) => value * Math.min(over, 2) ** 0.7);
  }
  const [x, y, z] = offset.map((value, k) => value + centre[k]);
  return { ...camera, eye: { x, y, z } };
}

/** @type {(scene: SceneLayout, width: number, height: number, fontSize: number, lens: number) => SceneLayout} */
export function fitScene(scene, width, height, fontSize, lens) {
  const size = Math.round(Math.min(fontSize, Math.max(12, Math.min(height / 16, width / 28))));
  const { eye } = scene.camera;
  const offset = [eye.x, eye.y, eye.z].map((value) => distanceFor(lens) * value);
  const [edge, em] = [width / height, (2 * size) / height];
  const frontal = Math.abs(eye.x) < 0.3 * Math.abs(eye.y);
  const { box: [x, y, z], centre } = fill(scene.aspectratio, offset, {
    left: LABELS.side * em - edge,
    right: edge - (frontal ? LABELS.bare : LABELS.side) * em,
    top: 1 - LABELS.top * em,
    bottom: LABELS.bottom * em + (2 * TITLE_PIXELS * gapScale(size)) / height - 1,
  }, lens);
  /** @type {(point: number[]) => Vector} */
  const vector = ([x, y, z]) => ({ x, y, z });
  // Plotly scales a scene's numbers by their size twice, from a base of 12.
  const tickfont = { size: Math.sqrt(12 * size) };
  /** @type {(axis: Axis, more?: object) => Axis} */
  const sized = (axis, more) => ({ ...axis, tickfont, title: { ...axis.title, font: { size } }, ...more });
  return {
    ...scene,
    aspectratio: { x, y, z },
    camera: { eye: vector(centre.map((value, k) => value + offset[k])), center: vector(centre), up: vector([0, 0, 1]) },
    xaxis: sized(scene.xaxis, width > 45 * size ? { nticks: 6 } : {}),
    yaxis: sized(scene.yaxis, height > 28 * size ? { nticks: 6 } : {}),
    zaxis: sized(scene.zaxis),
  };
}
