// Fetches the frames of a drag, and keeps them within a bound on memory.

import { answer } from "./channel.js";

const MOST_BYTES = 64 * 2 ** 20;
const MOST_REELS = 32;
// A stretch of slider with frames no further apart than this, as a share of its length, needs no more of them.
const WIDEST_GAP = 0.06;

/** @type {Map<string, Reel>} least recently used first */
const reels = new Map();

/**
 * One frame from the server. serving/frames.py says what each `manner` means.
 * @param {string} page
 * @param {URLSearchParams} link
 * @param {{ name: string, value: number, manner?: "ahead" | "full", signal: AbortSignal }} request
 */
export async function fetchFrame(page, link, { name, value, manner, signal }) {
  if (!answer) throw new Error("The app has not answered yet");
  const query = new URLSearchParams(link);
  query.set(name, String(value));
  query.set("dragging", name);
  if (manner) query.set(manner, "1");
  const address = import.meta.resolve(`../../${answer.frames.route}/${page}?${query}`);
  const response = await fetch(address, { signal, headers: { "x-vg-pass": answer.frames.pass } });
  if (response.headers.get("content-type") !== "application/octet-stream") throw new Error("That was no frame");
  return response.arrayBuffer();
}

/** The frames along one slider, by its position, with everything else held fixed. */
export class Reel {
  /** @type {Map<number, ArrayBuffer>} */
  frames = new Map();
  bytes = 0;
  /** Milliseconds that the last frame took to arrive. */
  pace = 0;

  /** @param {number} steps the length of the slider */
  constructor(steps) {
    this.widestGap = WIDEST_GAP * steps;
  }

  /** @type {(key: string, steps: number) => Reel} */
  static for(key, steps) {
    const reel = reels.get(key) ?? new Reel(steps);
    reels.delete(key);
    reels.set(key, reel);
    if (reels.size > MOST_REELS) reels.delete([...reels.keys()][0]);
    return reel;
  }

  /** @type {(position: number, frame: ArrayBuffer) => void} */
  keep(position, frame) {
    if (this.frames.has(position)) return;
    this.frames.set(position, frame);
    this.bytes += frame.byteLength;
    for (const reel of reels.values()) {
      for (const [oldest, { byteLength }] of reel.frames) {
        if (heldBytes() <= MOST_BYTES) return;
        reel.frames.delete(oldest);
        reel.bytes -= byteLength;
      }
    }
  }

  /** The positions of the nearest frames at or below, and at or above. @param {number} position */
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

export const heldBytes = () => [...reels.values()].reduce((sum, reel) => sum + reel.bytes, 0);
