import { orbited, zoomed } from "../../vgdash/browser/scene/camera.js";
import { scenesOf } from "../../vgdash/browser/scene/scene.js";
import { roundValues, tickLabels } from "../../vgdash/browser/scene/ticks.js";
import { TriangleList } from "../../vgdash/browser/scene/triangles.js";
import { assert, camera, random, sceneLayout, THEME } from "./helpers.js";

Deno.test("ticks are round, and free of rounding noise", () => {
  assert.deepEqual(roundValues([0.05, 1], 7), [0.2, 0.4, 0.6, 0.8, 1]);
  assert.deepEqual(roundValues([-1, 1], 5), [-1, -0.5, 0, 0.5, 1]);
  assert.deepEqual(roundValues([0.1, 0.3], 3), [0.1, 0.2, 0.3]);
  assert.deepEqual(roundValues([5800.001, 5800.0035], 4), [5800.001, 5800.002, 5800.003]);
  for (const range of [[1, 1], [2, 1], [0, Infinity], [NaN, 1]]) assert.deepEqual(roundValues(range, 5), []);
});

Deno.test("any range gets a few ticks inside it, with labels that differ", () => {
  const next = random(2);
  for (let turn = 0; turn < 2000; turn++) {
    const span = 10 ** next(-20, 28), low = span * next(-3, 3) * 10 ** next(0, 5);
    const values = roundValues([low, low + span], 7);
    assert.ok(values.length >= 2 && values.length <= 7, `${low} ${span}`);
    assert.ok(values.every((value) => Math.abs((value - low) / span - 0.5) < 0.500001));
    assert.equal(new Set(tickLabels(values)).size, values.length);
    assert.doesNotMatch(String(tickLabels(values)), /[e-]/);
  }
});

Deno.test("labels have a true minus sign, and powers of ten are typeset", () => {
  assert.deepEqual(tickLabels([-0.5, 0, 120000]), ["−0.5", "0", "120000"]);
  assert.deepEqual(tickLabels([-1e-8, 0, 1.5e-8]), ["−10⁻⁸", "0", "1.5×10⁻⁸"]);
  assert.deepEqual(tickLabels([2e30]), ["2×10³⁰"]);
});

function labelsOf(width, height, ranges, move) {
  const note = { type: "scatter3d", scene: "scene", mode: "text", text: ["no price"] };
  const [x, y, z] = ranges.map(([, high]) => [high]);
  const figure = { data: [{ ...note, x, y, z }], layout: { scene: sceneLayout({ ranges }), meta: { titles: [""] } } };
  const [scene] = scenesOf(figure, { width, height, columns: 1, heading: 0, theme: THEME });
  return scene.render(new TriangleList(), move(scene), (text) => 7 * text.length, true);
}

/** The pixels whose centres a label covers. */
function* pixelsOf({ x, y, width, height, angle }) {
  const reach = Math.ceil(Math.hypot(width, height) / 2);
  for (let column = Math.floor(x) - reach; column <= x + reach; column++) {
    for (let row = Math.floor(y) - reach; row <= y + reach; row++) {
      const [across, down] = [column + 0.5 - x, row + 0.5 - y];
      const along = across * Math.cos(angle) + down * Math.sin(angle);
      const aside = down * Math.cos(angle) - across * Math.sin(angle);
      if (Math.abs(along) < width / 2 && Math.abs(aside) < height / 2) yield [column, row];
    }
  }
}

const RANGES = [[[-1, 1], [0.05, 1], [-1, 130]], [[4000, 7600], [0.02, 2], [-3e-8, 3e-8]]];

Deno.test("no label covers another, leaves its panel or stands on its head, from any angle and distance", () => {
  const next = random(3);
  for (let turn = 0; turn < 400; turn++) {
    const [width, height] = [next(300, 1000), next(160, 600)];
    const from = orbited(camera([1, 0, 0]), next(0, 7), next(-1.6, 1.6));
    const taken = new Set();
    const move = (scene) => zoomed(scene.fit(from), turn % 3 ? 1 : next(0.1, 3));
    for (const label of labelsOf(width, height, RANGES[turn % 2], move)) {
      assert.ok(label.angle > -1.8 && label.angle < 1.4);
      for (const [column, row] of pixelsOf(label)) {
        assert.ok(column >= 0 && column < width && row >= 0 && row < height, `${label.text} is clipped`);
        assert.ok(!taken.has(column + 1e4 * row), `${label.text} covers another label`);
        taken.add(column + 1e4 * row);
      }
    }
  }
});

Deno.test("from the usual angles every axis has its title, and there are numbers enough to read", () => {
  const next = random(4);
  for (let turn = 0; turn < 200; turn++) {
    const [width, height] = [[480, 230], [370, 380], [960, 570]][turn % 3];
    const from = orbited(camera([1, 0, 0]), next(0, 7), next(0.4, 0.9));
    const texts = labelsOf(width, height, RANGES[turn % 2], (scene) => scene.fit(from)).map(({ text }) => text);
    for (const title of ["θ (per year)", "ν (years)", "log₁₀ error"]) {
      assert.ok(texts.includes(title), `${turn} ${texts}`);
    }
    assert.ok(texts.filter((text) => /\d/.test(text)).length >= 4, `${turn} ${texts}`);
  }
});
