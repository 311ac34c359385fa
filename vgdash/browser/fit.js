// Makes a 3D box as large as its panel allows. Plotly sizes a scene by its height alone, and leaves most of it empty.

const HALF_VIEW = Math.tan(Math.PI / 8); // Plotly's field of view is 45°
const DISTANCE = 1.7; // a distant eye has less perspective, which wastes less of a panel
// The room that the labels need around the box, in units of their size. A box seen at a slant has them on both sides.
const LABELS = { side: 4.6, bare: 1.6, top: 0.7, bottom: 1.5 };
const TITLE_PIXELS = 30; // from an axis to its title, whatever the size of the type
// Along x, as a share of the eye's distance. Beyond this, Plotly moves the labels to other edges.
const LONGEST = 0.92;
const ROUNDS = 16;

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: number[]) => number[]} */
const unit = (a) => a.map((value) => value / Math.hypot(...a));
/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * How far the corners of a box reach on the screen, in half heights, when the eye stands at `offset` from `centre`.
 * @type {(box: number[], offset: number[], centre: number[]) => Record<"left" | "right" | "top" | "bottom", number>}
 */
function reach(box, offset, centre) {
  const back = unit(offset);
  const right = unit([-offset[1], offset[0], 0]);
  const up = [-back[2] * right[1], back[2] * right[0], back[0] * right[1] - back[1] * right[0]];
  const corners = Array.from(
    { length: 8 },
    (_, corner) => box.map((size, k) => ((corner >> k) & 1 ? size : -size) / 2 - offset[k] - centre[k]),
  );
  const [xs, ys] = [right, up].map((way) => corners.map((from) => dot(from, way) / (-dot(from, back) * HALF_VIEW)));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.max(...ys), bottom: Math.min(...ys) };
}

/**
 * The box and the point to look at that fill `room`. A wide panel stretches the box along x, and a tall one along z.
 * @type {(shape: Vector, offset: number[], room: ReturnType<typeof reach>) => { box: number[], centre: number[] }}
 */
function fill(shape, offset, room) {
  const right = unit([-offset[1], offset[0], 0]);
  const half = HALF_VIEW * Math.hypot(...offset);
  let [stretch, scale, aside, lift] = [1, 1, 0, 0];
  const box = () => [shape.y * Math.max(stretch, 1), shape.y, shape.z / Math.min(stretch, 1)].map((size) => scale * size);
  const centre = () => [aside * right[0], aside * right[1], lift];
  for (let round = 0; round < ROUNDS; round++) {
    const now = reach(box(), offset, centre());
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

/** @type {(scene: SceneLayout, width: number, height: number, fontSize: number) => SceneLayout} */
export function fitScene(scene, width, height, fontSize) {
  const size = Math.round(Math.min(fontSize, Math.max(12, Math.min(height / 17, width / 28))));
  const { eye } = scene.camera;
  const offset = [eye.x, eye.y, eye.z].map((value) => DISTANCE * value);
  const [edge, em] = [width / height, (2 * size) / height];
  const frontal = Math.abs(eye.x) < 0.3 * Math.abs(eye.y);
  const { box: [x, y, z], centre } = fill(scene.aspectratio, offset, {
    left: LABELS.side * em - edge,
    right: edge - (frontal ? LABELS.bare : LABELS.side) * em,
    top: 1 - LABELS.top * em,
    bottom: LABELS.bottom * em + (2 * TITLE_PIXELS) / height - 1,
  });
  /** @type {(point: number[]) => Vector} */
  const vector = ([x, y, z]) => ({ x, y, z });
  /** @type {(axis: Axis, more?: object) => Axis} */
  const sized = (axis, more) => ({ ...axis, tickfont: { size }, title: { ...axis.title, font: { size } }, ...more });
  return {
    ...scene,
    aspectratio: { x, y, z },
    camera: { eye: vector(centre.map((value, k) => value + offset[k])), center: vector(centre), up: vector([0, 0, 1]) },
    xaxis: sized(scene.xaxis, width > 45 * size ? { nticks: 6 } : {}),
    yaxis: sized(scene.yaxis, height > 28 * size ? { nticks: 6 } : {}),
    zaxis: sized(scene.zaxis),
  };
}
