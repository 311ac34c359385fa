// A slider in motion: which frame to show, which to fetch, and what to tell Python.
//
// The chart always shows the held frame that is nearest to the thumb, and the slider's box shows that frame's own
// value. If the frames fall behind, the box shows the thumb's value and the chart is dimmed. Python hears of the drag
// once, on release. Where there are no frames to be had, it hears of every move instead, and draws each.

import { after, isSettled, isUnanswered, presentLink, send } from "./channel.js";
import { painted } from "./dom.js";
import { fetchFrame, Reel } from "./frames.js";

/** @typedef {import("./sliders.js").Slider} Slider */
/** @typedef {import("./chart.js").Chart} Chart */
/** @typedef {{ page: string, link: URLSearchParams, reel: Reel }} Source */

// Milliseconds.
const TICK = 25;
const RESTING = 180; // a thumb that has rested this long no longer wants the frames that it passed
const STANDING = 250; // a picture that has stood this long is worth replacing by the thumb's very own
const BEHIND = 450; // a picture that has lagged this long is dimmed
const SLOW = 400; // frames that take longer are fetched one at a time, and never ahead
const HOPELESS = 12_000;

const IN_FLIGHT = 2;
const AHEAD = 10; // frames, each way

/** The chart on the screen. @type {Chart | undefined} */
let chart;
/** @type {Motion | undefined} */
let motion;

/** @param {Chart | undefined} shown */
export function follow(shown) {
  chart = shown;
}

export const followed = () => chart;
export const isMoving = () => motion?.moved ?? false;

class Motion {
  /** @type {Map<number, { since: number, request: AbortController }>} */
  flying = new Map();
  /** Whether the thumb has moved. Until then this is a pointer at rest on the slider, and only fetches ahead. */
  moved = false;
  playing = false;
  failed = false;
  drawing = false;
  behind = false;
  /** Whether the thumb is heading into a stretch that has no frames yet. */
  exploring = false;
  direction = 0;
  key = "";

  /** @param {Slider} slider */
  constructor(slider) {
    this.slider = slider;
    this.thumb = slider.position;
    // The settled picture stands just beside the thumb's place, since its value need not be one of the slider's.
    this.shown = this.thumb + 0.25;
    this.shownAt = this.movedAt = performance.now();
    this.timer = setInterval(() => this.advance(), TICK);
  }

  get name() {
    return this.slider.spec.name;
  }

  get followed() {
    return chart?.follows(this.name) ?? false;
  }

  /** Whether Play may move on. */
  get keepsUp() {
    if (!this.followed) return true;
    return this.failed ? !isUnanswered(this.name) : Math.abs(this.thumb - this.shown) < 0.04 * this.slider.steps;
  }

  move() {
    const position = this.slider.position;
    if (this.moved && position === this.thumb) return;
    if (!this.moved || this.thumb === this.shown) this.shownAt = performance.now();
    const direction = Math.sign(position - this.thumb) || this.direction;
    if (direction !== this.direction) [this.direction, this.exploring] = [direction, false];
    [this.thumb, this.moved, this.movedAt] = [position, true, performance.now()];
    if (this.failed && this.followed) this.report();
    else this.advance();
  }

  report() {
    const value = this.slider.valueAt(this.thumb);
    this.slider.write(value);
    chart?.awaitStep(send({ set: { [this.name]: value } }, this.name), false);
  }

  /** The frames of this drag, or nothing while the rest of the scenario is not known. */
  source() {
    const link = chart?.frameLink;
    if (!chart || !link || !this.followed) return undefined;
    link.delete(this.name);
    link.delete("slider");
    const solo = chart.stage.solo;
    if (solo) link.set(...solo);
    const key = `${chart.page} ${this.name} ${link}`;
    if (key !== this.key) this.land();
    this.key = key;
    return { page: chart.page, link, reel: Reel.for(key, this.slider.steps) };
  }

  advance() {
    if (this.failed && this.followed) return;
    const source = this.source();
    if (source && (this.moved || isSettled())) this.fetchMore(source);
    if (!this.moved) return;
    if (source) this.showNearest(source.reel);
    if (this.shown !== this.thumb && (!source || performance.now() - this.shownAt > BEHIND)) this.behind = true;
    if (this.behind) this.slider.write(this.slider.valueAt(this.thumb));
    if (this.followed) chart?.dim(this.behind);
  }

  /** @param {Reel} reel */
  async showNearest(reel) {
    const best = reel.nearest(this.thumb);
    const frame = reel.frames.get(best);
    if (!frame || this.drawing || Math.abs(best - this.thumb) >= Math.abs(this.shown - this.thumb)) return;
    [this.shown, this.shownAt, this.drawing] = [best, performance.now(), true];
    this.behind = best !== this.thumb && reel.pace > SLOW;
    if (!this.behind) this.slider.write(this.slider.valueAt(best));
    try {
      await chart?.showFrame(frame);
      await painted();
    } finally {
      [this.drawing, this.shownAt] = [false, performance.now()];
    }
    if (motion === this) this.advance();
  }

  /** @param {Source} source */
  fetchMore(source) {
    const { reel } = source;
    const now = performance.now();
    const slow = reel.pace > SLOW || [...this.flying.values()].some(({ since }) => now - since > SLOW);
    if (slow && this.moved && now - this.movedAt > RESTING && !this.flying.has(this.thumb)) this.land();
    if (this.flying.size >= (slow || !this.moved ? 1 : IN_FLIGHT)) return;
    const lacks = (/** @type {number} */ position) => !reel.frames.has(position) && !this.flying.has(position);
    if (this.moved && lacks(this.thumb)) {
      const covered = reel.covers(this.thumb);
      this.exploring = !covered;
      const stood = !this.playing && !this.drawing && now - this.shownAt > STANDING;
      if (!covered || stood) return void this.fetch(source, this.thumb, false);
    }
    if (slow || this.flying.size || (this.moved && !this.playing && !this.exploring)) return;
    const next = this.nearby().find((position) => lacks(position) && !reel.covers(position));
    if (next !== undefined) this.fetch(source, next, true);
  }

  /** The positions that the thumb may come to next, nearest first. */
  nearby() {
    const { stride, steps } = this.slider;
    const start = stride * Math.round(this.thumb / stride);
    const ways = this.direction ? [this.direction] : [1, -1];
    const positions = Array.from({ length: AHEAD + 1 }, (_, count) => ways.map((way) => start + way * count * stride));
    return positions.flat().filter((position) => position >= 0 && position <= steps);
  }

  /** @type {(source: Source, position: number, ahead: boolean) => Promise<void>} */
  async fetch({ page, link, reel }, position, ahead) {
    const flight = { since: performance.now(), request: new AbortController() };
    const timeout = setTimeout(() => flight.request.abort("timeout"), HOPELESS);
    const { signal } = flight.request;
    this.flying.set(position, flight);
    try {
      const value = this.slider.valueAt(position);
      reel.keep(
        position,
        await fetchFrame(page, link, { name: this.name, value, manner: ahead ? "ahead" : undefined, signal }),
      );
      reel.pace = performance.now() - flight.since;
    } catch {
      if (signal.aborted && signal.reason !== "timeout") return;
      this.failed = true;
      if (motion === this && this.moved) this.report();
    } finally {
      clearTimeout(timeout);
      if (this.flying.get(position) === flight) this.flying.delete(position);
    }
    if (motion === this) this.advance();
  }

  /** Gives up on the frames in flight, which lets the server drop them. */
  land() {
    for (const { request } of this.flying.values()) request.abort();
    this.flying.clear();
  }

  end() {
    clearInterval(this.timer);
    // A quick frame is worth keeping, and giving up on one costs the browser its connection.
    setTimeout(() => this.land(), RESTING);
    if (!this.moved) return;
    // Play stops at the picture that is in view.
    const position = this.playing && Number.isInteger(this.shown) && !this.failed ? this.shown : this.thumb;
    const value = this.slider.valueAt(position);
    const source = this.source();
    const frame = position !== this.shown && source?.reel.frames.get(position);
    if (frame) chart?.showFrame(frame);
    this.slider.write(value);
    const commit = () => {
      const step = send({ set: { [this.name]: value } });
      if (this.followed) chart?.awaitStep(step, Boolean(frame) || position === this.shown);
      return step;
    };
    // Play is paused by a press on another control, which has to find Python up to date.
    const quick = source && source.reel.pace < SLOW && !this.failed && !this.playing;
    if (quick && chart?.isCoarse) after(() => this.showFull(source.page, position, commit()));
    else commit();
  }

  /**
   * The route has the full picture well before Streamlit would, and sooner still if the two do not compete.
   * @type {(page: string, position: number, step: number) => Promise<void>}
   */
  async showFull(page, position, step) {
    const [reel, link] = [Reel.for(`${this.key} full`, this.slider.steps), presentLink()];
    const [value, signal] = [this.slider.valueAt(position), AbortSignal.timeout(SLOW)];
    const full = reel.frames.get(position) ??
      (link && await fetchFrame(page, link, { name: this.name, value, manner: "full", signal }).catch(() => null));
    if (!full) return;
    reel.keep(position, full);
    if (!isMoving() && chart?.page === page) await chart.showEarly(full, step);
  }
}

/** The motion of this slider, which ends that of any other. @param {Slider} slider */
export function motionOf(slider) {
  if (motion?.slider !== slider) {
    if (motion) stop(motion.slider);
    motion = new Motion(slider);
  }
  return motion;
}

/** Fetches ahead for a slider that the pointer has come to, unless another is in motion. @param {Slider} slider */
export function prepare(slider) {
  if (!isMoving()) motionOf(slider);
}

/** @param {Slider} slider */
export function stop(slider) {
  const ending = motion;
  if (ending?.slider !== slider) return;
  motion = undefined;
  ending.end();
}
