import { Projection } from "../../vgdash/browser/scene/camera.js";
import { channels, palette } from "../../vgdash/browser/scene/colours.js";
import { nodeOf, shapesOf, slices } from "../../vgdash/browser/scene/mesh.js";
import { hoverText, pick } from "../../vgdash/browser/scene/pick.js";
import { Raster } from "../../vgdash/browser/scene/raster.js";
import { Scene } from "../../vgdash/browser/scene/scene.js";
import { TriangleList } from "../../vgdash/browser/scene/triangles.js";
import { assert, camera, near, random, sceneLayout, surface, THEME } from "./helpers.js";

const BOX = [1, 1, 1];
const CELL = { left: 0, top: 0, width: 300, height: 300 };
const BLUE_TO_RED = { cmin: 0, cmax: 1, colorscale: [[0, "#0000ff"], [1, "#ff0000"]] };
const ABOVE = camera([1, -3, 5]);

const shapes = (...traces) => shapesOf(traces, sceneLayout(), BOX, BLUE_TO_RED);
const pixelOf = (point, from = ABOVE) => new Projection(from, CELL).project(point.map((value) => value - 0.5));
const veil = (height) => ({ ...surface(3, () => height), colorscale: [[0, "#00ff00"], [1, "#00ff00"]], opacity: 0.5 });
const bead = (x, y, z) => ({
  type: "scatter3d",
  scene: "scene",
  mode: "markers",
  hovertemplate: "bead",
  marker: { color: "#ffff00", size: 10 },
  ...{ x: [x], y: [y], z: [z] },
});

/** A function that gives the colour at which a point of the unit cube is painted. */
function painted(data, from = ABOVE, net = []) {
  const list = new TriangleList();
  const source = { name: "scene", traces: data, layout: sceneLayout(), colours: BLUE_TO_RED };
  Object.assign(new Scene({ ...source, cell: CELL, theme: THEME, box: BOX }), { net }).render(
    list,
    from,
    () => 10,
    true,
  );
  const table = palette(BLUE_TO_RED.colorscale);
  const bytes = new Raster().paint({ list, palette: table, paper: [1, 1, 1], width: 300, height: 300, ratio: 1 });
  return (point) => {
    const { x, y } = pixelOf(point, from), start = 4 * (300 * Math.floor(y) + Math.floor(x));
    return [...bytes.subarray(start, start + 3)];
  };
}

Deno.test("colours are read in each spelling, and categories do not blend", () => {
  for (const colour of ["#f03", "#FF0033", "rgb(255, 0, 51)"]) near(channels(colour), [1, 0, 0.2]);
  const table = palette([[0, "#ff0000"], [0.5, "#ff0000"], [0.5, "#0000ff"], [1, "#0000ff"]]);
  assert.deepEqual([...table.subarray(4 * 127, 4 * 129)], [255, 0, 0, 255, 0, 0, 255, 255]);
});

Deno.test("a plane has its own normal at every node, and a missing node leaves a hole of four cells", () => {
  const trace = surface(5, (x, y) => 0.5 * x + 0.25 * y);
  const [whole] = shapes(trace).meshes;
  near([...whole.normals], Array(25).fill([-0.5, -0.25, 1].map((part) => part / Math.hypot(0.5, 0.25, 1))), 1e-6);
  trace.z[2][2] = NaN;
  const [holed] = shapes(trace).meshes;
  assert.deepEqual([whole.triangles.length, holed.triangles.length, holed.triangles.includes(12)], [96, 72, false]);
});

Deno.test("nodes may be given one by one, and a narrow range about a large value keeps its digits", () => {
  const trace = {
    type: "surface",
    x: [[1e9, 1e9 + 1], [1e9 + 0.5, 1e9 + 1]],
    y: [[0, 0], [1, 1]],
    z: [[0, 0], [1, 0]],
  };
  const [{ points }] = shapesOf([trace], sceneLayout({ ranges: [[1e9, 1e9 + 1], [0, 1], [0, 1]] }), [4, 2, 1]).meshes;
  near([...points.subarray(6, 9)], [0, 1, 0.5]);
  assert.deepEqual(nodeOf(trace, 2), [1e9 + 0.5, 1, 1]);
});

Deno.test("a slice of a plane has the length that Pythagoras gives", () => {
  const ends = slices(shapes(surface(6, (_, y) => 0.75 * y)).meshes[0], 0, [0.17]);
  const segments = Array.from({ length: ends.length / 6 }, (_, index) => ends.slice(6 * index, 6 * index + 6));
  near(segments.reduce((sum, [, y, z, , v, w]) => sum + Math.hypot(y - v, z - w), 0), 1.25);
  near(segments.map(([x, , , u]) => [x, u]), segments.map(() => [0.17, 0.17]));
});

Deno.test("level ground is painted in its value's colour, with no gap between triangles", () => {
  const [colourAt, next] = [painted([surface(9, () => 0.5, (x) => x)]), random(5)];
  for (let turn = 0; turn < 3000; turn++) {
    const x = next(0.02, 0.98);
    near(colourAt([x, next(0.02, 0.98), 0.5]), [255 * x, 0, 255 * (1 - x)], 4);
  }
});

Deno.test("a slope towards the light is paler, and one away from it is darker", () => {
  const colourAt = painted([surface(9, (x) => 0.8 - 0.7 * Math.abs(x - 0.5), () => 0)]);
  const [left, right] = [colourAt([0.25, 0.5, 0.625]), colourAt([0.75, 0.5, 0.625])];
  assert.ok(left[0] > 15 && left[2] > 250 && right[0] === 0 && right[2] < 220, `${left} and ${right}`);
});

Deno.test("a marker shows on a surface, hides under it, and is tinted under a see-through one", () => {
  const ground = surface(3, () => 0.5, () => 0);
  near(painted([ground, bead(0.5, 0.5, 0.5)])([0.5, 0.49, 0.5]), [255, 255, 0], 0);
  near(painted([ground, bead(0.5, 0.5, 0.3)])([0.5, 0.5, 0.3]), [0, 0, 255], 2);
  near(painted([veil(0.5), bead(0.5, 0.5, 0.3)])([0.5, 0.5, 0.3]), [127, 255, 0], 2);
  near(painted([veil(0.5), ground])([0.3, 0.3, 0.5]), [0, 0, 255], 2);
});

Deno.test("a pin's head shows through any surface, and the net shows on one in motion", () => {
  const head = bead(0.5, 0.5, 0.1);
  head.marker.line = { color: "#ffffff", width: 1 };
  near(painted([surface(3, () => 0.9, () => 0), head])([0.5, 0.5, 0.1]), [255, 255, 0], 0);
  const [bare, netted] = [[], null].map((net) => painted([surface(3, () => 0.5, () => 0)], ABOVE, net));
  const across = Array.from({ length: 400 }, (_, step) => [0.05 + (0.9 * step) / 400, 0.55, 0.5]);
  const isLine = across.map((point) => String(bare(point)) !== String(netted(point)));
  assert.equal(isLine.filter((now, index) => now && !isLine[index - 1]).length, 9);
});

Deno.test("a logarithmic axis places a node by its logarithm", () => {
  const layout = sceneLayout({ ranges: [[0, 1], [-2, 0], [0, 1]] });
  layout.yaxis.type = "log";
  const [{ points }] = shapesOf([{ type: "scatter3d", x: [0.5], y: [0.1], z: [0.5] }], layout, BOX).paths;
  near([...points], [0, 0, 0]);
});

Deno.test("see-through surfaces blend from the farthest to the nearest, whatever their order", () => {
  const red = { ...veil(0.7), colorscale: [[0, "#ff0000"], [1, "#ff0000"]] };
  near(painted([red, veil(0.55), surface(3, () => 0.4, () => 0)])([0.5, 0.4, 0.7]), [127, 64, 64], 3);
});

Deno.test("picking finds each node of a bumpy surface, and nothing beside it", () => {
  const height = (x, y) => 0.5 + 0.1 * Math.sin(5 * x) * Math.cos(4 * y);
  const [trace, projection] = [surface(7, height), new Projection(ABOVE, CELL)];
  for (let node = 0; node < 49; node++) {
    const [x, y] = [(node % 7) / 6, Math.floor(node / 7) / 6].map((value) => 0.5 + 0.94 * (value - 0.5));
    const at = pixelOf([x, y, height(x, y)]);
    assert.equal(pick(shapes(trace), projection, at.x, at.y).node, node);
  }
  assert.equal(pick(shapes(trace), projection, 2, 2), undefined);
});

Deno.test("picking takes the nearest surface, and a marker only if it can be seen", () => {
  const [low, high] = [surface(3, () => 0.4), surface(3, () => 0.6)];
  const picked = (z, ...traces) => {
    const { x, y } = pixelOf([0.5, 0.5, z]);
    return pick(shapes(...traces), new Projection(ABOVE, CELL), x, y).trace;
  };
  const marker = bead(0.5, 0.5, 0.5);
  assert.equal(picked(0.5, low, high, marker), high);
  assert.equal(picked(0.5, low, veil(0.6), marker), marker);
  assert.equal(picked(0.4, veil(0.4), low), low);
});

Deno.test("a facet of one category is picked as the trace's own node", () => {
  const corners = { x: [9, 0, 1, 0], y: [9, 0, 0, 1], z: [9, 0.5, 0.5, 0.5] };
  const tiles = { type: "mesh3d", ...corners, i: [1], j: [2], k: [3], intensity: [1], intensitymode: "cell" };
  const { x, y } = pixelOf([0.8, 0.1, 0.5]);
  assert.equal(pick(shapes(tiles), new Projection(ABOVE, CELL), x, y).node, 2);
  near(painted([{ ...tiles, scene: "scene" }])([0.2, 0.3, 0.5]), [255, 0, 0], 2);
});

Deno.test("hover text gives a node's true values", () => {
  const hovertemplate = "θ = %{x:.2~g}<br>error (%): %{customdata[0]:.7~g}<extra></extra>";
  const trace = { ...surface(4, () => 0, (x, y) => (y ? -x : Infinity)), hovertemplate };
  assert.equal(hoverText(trace, 5), "θ = 0.33<br>error (%): −0.3333333");
  assert.equal(hoverText(trace, 3), "θ = 1<br>error (%): not finite");
  const named = { ...surface(4, () => 0, (x) => 3 * x), hovertemplate: "%{customdata[0]:d}" };
  assert.equal(hoverText(named, 5, ["contour", "truncation"]), "truncation");
});
