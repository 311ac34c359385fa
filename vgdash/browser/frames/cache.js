// Keeps the frames of recent drags, within a bound on memory.

const MOST_BYTES = 64 * 2 ** 20;
const MOST_DRAGS = 32;
// A stretch of slider with frames no further apart than this, as a share of its length, needs no more of them.
const WIDEST_GAP = 0.06;

/** @type {Map<string, FrameCache>} least recently used first */
const caches = new Map();

/** The frames along one slider, by its position, with everything else held fixed. */
export class FrameCache {
  /** @type {Map<number, ArrayBuffer>} */
  frames = new Map();
  bytes = 0;
  /** Milliseconds that the last frame took to arrive. */
  pace = 0;

  /** @param {number} steps the length of the slider */
  constructor(steps) {
    this.widestGap = WIDEST_GAP * steps;
  }

  /** @type {(key: string, steps: number) => FrameCache} */
  static for(key, steps) {
    const cache = caches.get(key) ?? new FrameCache(steps);
    caches.delete(key);
    caches.set(key, cache);
    if (caches.size > MOST_DRAGS) caches.delete([...caches.keys()][0]);
    return cache;
  }

  /** @type {(position: number, frame: ArrayBuffer) => void} */
  keep(position, frame) {
    if (this.frames.has(position)) return;
    this.frames.set(position, frame);
    this.bytes += frame.byteLength;
    for (const cache of caches.values()) {
      for (const [oldest, { byteLength }] of cache.frames) {
        if (heldBytes() <= MOST_BYTES) return;
        cache.frames.delete(oldest);
        cache.bytes -= byteLength;
      }
    }
  }

  /** Returns a frame, which is fetched unless it is here. @type {(position: number, fetch: () => Promise<ArrayBuffer>) => Promise<ArrayBuffer>} */
  async get(position, fetch) {
    const frame = this.frames.get(position) ?? await fetch();
    this.keep(position, frame);
    return frame;
  }

  /** Returns the positions of the nearest frames at or below, and at or above. @param {number} position */
  around(position) {
    let [below, above] = [-Infinity, Infinity];
    for (const held of this.frames.keys()) {
      if (held <= position) below = Math.max(below, held);
      if (held >= position) above = Math.min(above, held);
    }
    return [below, above];
  }

  /** @param {number} position */
  nearest(position) {
    const [below, above] = this.around(position);
    return position - below <= above - position ? below : above;
  }

  /** @param {number} position */
  covers(position) {
    const [below, above] = this.around(position);
    return above - below <= this.widestGap;
  }
}

const heldBytes = () => [...caches.values()].reduce((sum, cache) => sum + cache.bytes, 0);
