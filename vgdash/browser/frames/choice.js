// Chooses which frame of a drag to show, and which to fetch next. A frame is known by its position on the slider.

/** Frames that take longer are fetched one at a time, and never ahead. */
export const SLOW_MS = 400;
/** A thumb that has rested this long has paused, and gets the full picture. */
export const PAUSE_MS = 300;
const STALE_MS = 150; // a picture shown this long is worth replacing, even if nearby frames are cached
const STOPPED_MS = 60; // a thumb that has rested this long has stopped
const MOST_REQUESTS = 2;
const AHEAD = { frames: 10, stride: 2 }; // each way, about a pixel apart

/** @typedef {import("./cache.js").FrameCache} FrameCache */
/** @typedef {Map<number, number>} Requests the milliseconds that each unanswered request has been out, by its position */
/**
 * @typedef {object} Thumb
 * @property {number} thumb its position
 * @property {boolean} moved false while the pointer only rests on the slider
 * @property {boolean} playing
 * @property {number} direction 1, −1, or 0 before it has moved
 * @property {number} speed positions a millisecond
 * @property {number} rested milliseconds since it moved
 * @property {number} stood milliseconds since the picture changed
 * @property {boolean} [hasUnshown] whether a frame has come that is nearer to it than the one in view
 * @property {number} steps the last position
 */

/**
 * Returns the cached frame that is nearest to the thumb, if it is nearer than the one in view.
 * @type {(cache: FrameCache, thumb: number, shown: number) => number | undefined}
 */
export function frameToShow(cache, thumb, shown) {
  const best = cache.nearest(thumb);
  return Math.abs(best - thumb) < Math.abs(shown - thumb) ? best : undefined;
}

/** @type {(cache: FrameCache, requests: Requests) => boolean} */
export const isSlow = (cache, requests) => Math.max(cache.pace, ...requests.values()) > SLOW_MS;

/** Returns the positions that the thumb may reach next, nearest first. @param {Thumb} thumb */
function nearby({ thumb, direction, steps }) {
  const start = AHEAD.stride * Math.round(thumb / AHEAD.stride);
  const ways = direction ? [direction] : [1, -1];
  const positions = Array.from(
    { length: AHEAD.frames + 1 },
    (_, count) => ways.map((way) => start + way * count * AHEAD.stride),
  );
  return positions.flat().filter((position) => position >= 0 && position <= steps);
}

/** Predicts where the thumb will be when a frame requested now arrives. @type {(thumb: Thumb, wait: number) => number} */
function expected({ thumb, speed, rested, steps }, wait) {
  const travel = rested > STOPPED_MS ? 0 : speed * Math.min(wait, SLOW_MS / 4);
  return Math.min(Math.max(thumb + Math.trunc(travel), 0), steps);
}

/**
 * Returns the frame to request now, if any. `ahead` marks a prefetch, which the server queues behind other requests.
 * @type {(cache: FrameCache, requests: Requests, thumb: Thumb) => { position: number, ahead: boolean } | undefined}
 */
export function frameToFetch(cache, requests, thumb) {
  const slow = isSlow(cache, requests);
  // A frame that waits to be shown counts as a request. Another would only overtake it, and its work be lost.
  if (requests.size + Number(thumb.hasUnshown ?? false) >= (slow || !thumb.moved ? 1 : MOST_REQUESTS)) return undefined;
  const lacks = (/** @type {number} */ position) => !cache.frames.has(position) && !requests.has(position);
  const position = expected(thumb, slow ? 0 : cache.pace);
  if (thumb.moved && lacks(position)) {
    const stale = !thumb.playing && thumb.stood > STALE_MS && !cache.frames.has(thumb.thumb);
    if (stale || !cache.covers(position)) return { position, ahead: false };
  }
  if (slow || requests.size || (thumb.moved && !thumb.playing)) return undefined;
  const next = nearby(thumb).find((position) => lacks(position) && !cache.covers(position));
  return next === undefined ? undefined : { position: next, ahead: true };
}
