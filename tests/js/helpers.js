// What the unit tests of the browser's code share. They need no DOM, and no package beyond Deno's own.

import assert from "node:assert/strict";

export { assert };

export function near(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [[actual].flat(2), [expected].flat(2)];
  const agree = found.length === wanted.length && found.every((value, k) => Math.abs(value - wanted[k]) <= tolerance);
  assert.ok(agree, `${found} is not within ${tolerance} of ${wanted}`);
}

/** Uniform random numbers from a seed, by Lehmer's generator. */
export function random(seed) {
  return (low = 0, high = 1) => low + ((high - low) * (seed = (seed * 48271) % 2147483647)) / 2147483647;
}

export const camera = ([x, y, z], centre = [0, 0, 0]) => ({
  eye: { x, y, z },
  center: { x: centre[0], y: centre[1], z: centre[2] },
});

export const THEME = { ink: "#000000", paper: "#ffffff", family: "sans-serif", size: 14 };

export function sceneLayout({ eye = [-0.4, -2.2, 1.2], longest = 4.2, ranges = [[0, 1], [0, 1], [0, 1]] } = {}) {
  const [xaxis, yaxis, zaxis] = ["θ (per year)", "ν (years)", "log₁₀ error"].map((text, k) => ({
    title: { text },
    range: ranges[k],
  }));
  return { xaxis, yaxis, zaxis, aspectratio: { x: longest, y: 1.2, z: 0.8 }, camera: camera(eye) };
}

/** A surface over the unit square, with `count` nodes a side. Its colour and its hover value are `colour`. */
export function surface(count, height, colour = height) {
  const nodes = Array.from({ length: count }, (_, index) => index / (count - 1));
  const grid = (value) => nodes.map((y) => nodes.map((x) => value(x, y)));
  const values = { z: grid(height), surfacecolor: grid(colour), customdata: grid((x, y) => [colour(x, y)]) };
  return { type: "surface", scene: "scene", x: nodes, y: nodes, ...values };
}
