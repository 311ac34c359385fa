import {
  cameraFromLink,
  cameraToLink,
  cornersOf,
  distanceOf,
  orbited,
  panned,
  Projection,
  toArray,
  zoomed,
} from "../../vgdash/browser/scene/camera.js";
import { boxFor, fitted, labelSize, outline } from "../../vgdash/browser/scene/fit.js";
import { assert, camera, near, random, sceneLayout } from "./helpers.js";

const CELL = { left: 100, top: 50, width: 400, height: 200 };
// The pixels of corners 0, 3, 5 and 6 of the box, from the matrices of Plotly's own scenes in release 87f36c9.
const RELEASED = [
  {
    link: "5_-8_4_0.1_0_-0.1",
    eye: [-0.4, -2.2, 1.2],
    longest: 4.2,
    cell: [483.5, 245.0],
    size: 14.00,
    corners: [[42.3, 149], [443.3, 176.5], [391.1, 135.4], [132.5, 15.3]],
  },
  {
    link: "-6.5_-7_6_0_0.05_0",
    eye: [-0.4, -2.2, 1.2],
    longest: 4.2,
    cell: [371.0, 377.0],
    size: 14.00,
    corners: [[182.2, 382.1], [194.3, 193.8], [362.5, 98.2], [17.8, 91.7]],
  },
  {
    link: "2_12_1.5_0_0_0",
    eye: [-0.4, -2.2, 1.2],
    longest: 4.2,
    cell: [877.0, 382.5],
    size: 26.88,
    corners: [[685.1, 233], [125.4, 284.5], [138.3, 122.8], [763.4, 129.4]],
  },
  {
    link: "-9_5_-3_0_0_0.2",
    eye: [1.6, -1.95, 0.7],
    longest: 1.4,
    cell: [967.0, 571.0],
    size: 14.00,
    corners: [[908.6, 462.4], [119.2, 517.3], [549.1, 270.9], [384.1, -25.5]],
  },
];

Deno.test("a released link's camera shows the same view", () => {
  for (const { link, eye, longest, cell: [width, height], size, corners } of RELEASED) {
    const cell = { left: 0, top: 0, width, height };
    const box = cornersOf(boxFor(sceneLayout({ eye, longest }), cell, labelSize(cell, size)));
    const projection = new Projection(cameraFromLink(link), cell);
    near([0, 3, 5, 6].map((corner) => projection.project(box[corner])).map(({ x, y }) => [x, y]), corners, 0.5);
  }
});

Deno.test("the centre is in the middle, and a point half the field of view above it is at the top", () => {
  const projection = new Projection(camera([1, -10, 2], [1, 0, 2]), CELL);
  near(Object.values(projection.project([1, 0, 2])), [300, 150, 10]);
  near(Object.values(projection.project([1, 0, 2 + 10 * Math.tan(Math.PI / 20)])), [300, 50, 10]);
  near(Object.values(projection.project([1 + 20 * Math.tan(Math.PI / 20), 10, 2])), [400, 150, 20]);
});

Deno.test("turning keeps the distance, and stops short of straight down", () => {
  near(toArray(orbited(camera([0, -10, 0]), Math.PI / 2, Math.PI / 6).eye), [10 * Math.cos(Math.PI / 6), 0, 5]);
  const above = orbited(camera([0, -10, 0]), 0, 9);
  assert.ok(above.eye.y < 0 && above.eye.z > 9.99);
  near(distanceOf(above), 10);
});

Deno.test("zooming has limits, and shifting moves the picture by the pixels asked for", () => {
  const start = camera([3, -10, 4]);
  near([0.5, 1e-9, 1e9].map((factor) => distanceOf(zoomed(start, factor))), [Math.sqrt(125) / 2, 2, 100]);
  const { x, y } = new Projection(panned(start, CELL, 30, -20), CELL).project([0, 0, 0]);
  near([x, y], [330, 130]);
});

Deno.test("a link keeps a camera, and never puts its eye right above the centre", () => {
  assert.equal(cameraToLink(cameraFromLink("1.5_-2_0.75_0_0_-0.1")), "1.5_-2_0.75_0_0_-0.1");
  assert.equal(cameraToLink(camera([0, -1e-5, 2])), "0_-0.05_2_0_0_0");
});

Deno.test("a fitted camera fills its panel with the box from any side", () => {
  const next = random(1);
  for (let turn = 0; turn < 300; turn++) {
    const cell = { left: 0, top: 0, width: next(300, 1800), height: next(170, 900) };
    const box = boxFor(sceneLayout(), cell, 14);
    const from = orbited(camera([1, 0, 0]), next(0, 7), next(-1.5, 1.5));
    const { left, top, width, height } = outline(box, fitted(from, box, cell, 14, 4), cell);
    assert.ok(left > 55 && left + width < cell.width - 55 && top > 7 && top + height < cell.height - 21);
    assert.ok(width > cell.width - 114 || height > cell.height - 54);
  }
});
