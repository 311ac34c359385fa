import { FrameCache } from "../../vgdash/browser/frames/cache.js";
import { frameToFetch, frameToShow } from "../../vgdash/browser/frames/choice.js";
import { applyPatch } from "../../vgdash/browser/frames/unpack.js";
import { assert } from "./helpers.js";

const THUMB = {
  thumb: 200,
  moved: true,
  playing: false,
  direction: 1,
  speed: 0,
  rested: 0,
  stood: 0,
  steps: 400,
};

function holding(positions, pace = 50) {
  const cache = Object.assign(new FrameCache(400), { pace });
  for (const position of positions) cache.keep(position, new ArrayBuffer(8));
  return cache;
}

const next = (cache, requests, changes) => frameToFetch(cache, new Map(requests), { ...THUMB, ...changes });

Deno.test("the nearest frame is shown, but never one further from the thumb than the picture in view", () => {
  assert.equal(frameToShow(holding([100, 190, 206]), 200, 100), 206);
  assert.equal(frameToShow(holding([100, 190]), 200, 195.25), undefined);
  assert.equal(frameToShow(holding([]), 200, 100), undefined);
});

Deno.test("a moving thumb gets the frame of where it will be, and a thumb at rest its own", () => {
  assert.deepEqual(next(holding([]), [], { speed: 0.2 }), { position: 210, ahead: false });
  assert.equal(next(holding([]), [], { speed: -9 }).position, 0);
  assert.equal(next(holding([]), [], { speed: 0.2, rested: 100 }).position, 200);
});

Deno.test("two requests are out at most", () => {
  assert.equal(next(holding([]), [[190, 30]]).position, 200);
  assert.equal(next(holding([]), [[190, 30], [180, 60]]), undefined);
});

Deno.test("among held frames nothing is fetched until the picture has stood still", () => {
  const held = holding([190, 198, 204, 212, 222]);
  assert.equal(next(held, []), undefined);
  assert.deepEqual(next(held, [], { stood: 200 }), { position: 200, ahead: false });
});

Deno.test("a resting pointer and Play fetch ahead, unless frames are slow", () => {
  assert.deepEqual(next(holding([200]), [], { moved: false, direction: 0 }), { position: 202, ahead: true });
  assert.deepEqual(next(holding([200]), [], { playing: true, direction: -1 }), { position: 198, ahead: true });
  assert.equal(next(holding([200], 900), [], { moved: false }), undefined);
  assert.equal(next(holding([]), [[190, 900]]), undefined);
});

Deno.test("the oldest frames go when memory is full", () => {
  const [old, recent] = [FrameCache.for("old", 400), FrameCache.for("recent", 400)];
  for (const position of [1, 2]) old.keep(position, new ArrayBuffer(2 ** 24));
  for (const position of [1, 2, 3]) recent.keep(position, new ArrayBuffer(2 ** 24));
  assert.deepEqual([[...old.frames.keys()], [...recent.frames.keys()]], [[2], [1, 2, 3]]);
});

Deno.test("a patch copies from the earlier frame, and adds its own bytes", () => {
  const steps = new Uint8Array(Uint32Array.of(3, 4, 2, 0xffffffff, 3, 0, 1).buffer);
  const frame = applyPatch(Uint8Array.of(10, 11, 12, 13, 14, 15).buffer, Uint8Array.of(...steps, 7, 8, 9).buffer);
  assert.deepEqual([...new Uint8Array(frame)], [14, 15, 7, 8, 9, 10]);
});
