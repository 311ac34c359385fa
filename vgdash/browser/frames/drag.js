// A slider in motion: which frame to show, which to fetch, and what to tell Python.
//
// The chart always shows the cached frame that is nearest to the thumb, and the slider's box shows that frame's own
// value. If the frames fall behind, the box shows the thumb's value and the chart is dimmed. Python is told of the drag
// once, on release. If frames cannot be fetched, it is told of every move instead, and draws each.

import { after, answer, isSettled, isUnanswered, presentLink, send } from "../channel.js";
import { painted } from "../dom.js";
import { FrameCache } from "./cache.js";
import { frameToFetch, frameToShow, isSlow, PAUSE_MS, SLOW_MS } from "./choice.js";
import { fetchFrame } from "./fetch.js";

/** @typedef {import("../controls/slider.js").Slider} Slider */
/** @typedef {import("../chart/component.js").Chart} Chart */
/** @typedef {{ page: string, link: URLSearchParams, cache: FrameCache }} Source */

const TICK_MS = 25;
const RESTING_MS = 180; // once the thumb has rested this long, requests for frames that it passed are cancelled
const BEHIND_MS = 450; // a picture that has lagged this long is dimmed
const TIMEOUT_MS = 12_000;

/** The chart on the screen. @type {Chart | undefined} */
let chart;
/** @type {Drag | undefined} */
let drag;

/** @param {Chart | undefined} shown */
export function follow(shown) {
  chart = shown;
}

export const followed = () => chart;
export const isMoving = () => drag?.moved ?? false;

class Drag {
  /** @type {Map<number, { since: number, request: AbortController }>} */
  requests = new Map();
  /** Whether the thumb has moved. Until then this is a pointer at rest on the slider, and only fetches ahead. */
  moved = false;
  playing = false;
  failed = false;
  drawing = false;
  behind = false;
  /** How fast the thumb moves, in positions a millisecond. */
  speed = 0;
  direction = 0;
  key = "";
  /** The last source, and what it was found from. @type {{ inputs: unknown[], source?: Source } | undefined} */
  known;
  /** The request for the full picture at the place where the thumb has paused. @type {AbortController | undefined} */
  refining;

  /** @param {Slider} slider */
  constructor(slider) {
    this.slider = slider;
    this.name = slider.spec.name;
    this.thumb = slider.position;
    // The picture in view counts as slightly off the thumb, since its value need not be one of the slider's steps.
    this.shown = this.thumb + 0.25;
    this.shownAt = this.movedAt = performance.now();
    this.timer = setInterval(() => this.advance(), TICK_MS);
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
    this.refining = void this.refining?.abort();
    if (!this.moved || this.thumb === this.shown) this.shownAt = performance.now();
    const now = performance.now();
    const speed = (position - this.thumb) / Math.max(now - this.movedAt, 16);
    const direction = Math.sign(speed) || this.direction;
    // A press beside the thumb is a jump, which says nothing of the speed.
    this.speed = this.moved && direction === this.direction ? 0.7 * this.speed + 0.3 * speed : 0;
    [this.thumb, this.direction, this.moved, this.movedAt] = [position, direction, true, now];
    if (this.failed && this.followed) this.report();
    else this.advance();
  }

  report() {
    const value = this.slider.valueAt(this.thumb);
    this.slider.write(value);
    chart?.awaitStep(send({ set: { [this.name]: value } }, this.name), false);
  }

  /** Returns this drag's page, link and cache, or undefined while the rest of the scenario is not known. */
  source() {
    // This is asked at every move of the pointer, and the link seldom changes between two.
    const inputs = [answer, chart?.data, isSettled() || {}, String(chart?.panels.solo)];
    if (inputs.some((input, index) => input !== this.known?.inputs[index])) {
      this.known = { inputs, source: this.findSource() };
    }
    return this.known?.source;
  }

  findSource() {
    const link = chart?.frameLink;
    if (!chart || !link || !this.followed) return undefined;
    link.delete(this.name);
    link.delete("slider");
    const solo = chart.panels.solo;
    if (solo) link.set(...solo);
    const key = `${chart.data.page} ${this.name} ${link}`;
    if (key !== this.key) this.cancelRequests();
    this.key = key;
    return { page: chart.data.page, link, cache: FrameCache.for(key, this.slider.steps) };
  }

  advance() {
    if (this.failed && this.followed) return;
    const source = this.source();
    if (source && this.moved) this.showNearest(source.cache);
    if (source && (this.moved || isSettled())) this.fetchMore(source);
    if (!this.moved) return;
    if (source) this.refineOnPause(source);
    if (this.shown !== this.thumb && (!source || performance.now() - this.shownAt > BEHIND_MS)) this.behind = true;
    if (this.behind) this.slider.write(this.slider.valueAt(this.thumb));
    if (this.followed) chart?.dim(this.behind);
  }

  /** @param {FrameCache} cache */
  async showNearest(cache) {
    const best = frameToShow(cache, this.thumb, this.shown);
    const frame = best === undefined ? undefined : cache.frames.get(best);
    if (best === undefined || !frame || this.drawing) return;
    [this.shown, this.shownAt, this.drawing] = [best, performance.now(), true];
    this.behind = best !== this.thumb && cache.pace > SLOW_MS;
    if (!this.behind) this.slider.write(this.slider.valueAt(best));
    try {
      await chart?.showFrame(frame);
      await painted();
    } finally {
      [this.drawing, this.shownAt] = [false, performance.now()];
    }
    if (drag === this) this.advance();
  }

  /** Shows the full picture, with the causes that frames leave out, once the thumb pauses. @param {Source} source */
  async refineOnPause({ page, cache }) {
    const [position, link] = [this.thumb, presentLink()];
    const isPaused = performance.now() - this.movedAt > PAUSE_MS && this.shown === position && !this.drawing;
    if (!isPaused || this.playing || this.refining || !link || cache.pace > SLOW_MS || !chart?.isCoarse) return;
    const { signal } = (this.refining = new AbortController());
    const full = await this.fullPicture(page, link, position, signal);
    if (full && !signal.aborted && drag === this) await chart?.showFrame(full);
  }

  /** @type {(page: string, link: URLSearchParams, position: number, signal: AbortSignal) => Promise<ArrayBuffer | undefined>} */
  fullPicture(page, link, position, signal) {
    const cache = FrameCache.for(`${this.key} full`, this.slider.steps);
    const request = { name: this.name, value: this.slider.valueAt(position), signal };
    return cache.get(position, () => fetchFrame(page, link, { ...request, manner: "full" })).catch(() => undefined);
  }

  /** @param {Source} source */
  fetchMore(source) {
    const { cache } = source;
    const now = performance.now();
    const ages = () => new Map([...this.requests].map(([position, { since }]) => [position, now - since]));
    const rested = now - this.movedAt;
    if (isSlow(cache, ages()) && this.moved && rested > RESTING_MS && !this.requests.has(this.thumb)) {
      this.cancelRequests();
    }
    const hasUnshown = this.moved && frameToShow(cache, this.thumb, this.shown) !== undefined;
    const stood = this.drawing ? 0 : now - this.shownAt;
    const next = frameToFetch(cache, ages(), { ...this, steps: this.slider.steps, rested, stood, hasUnshown });
    if (next) this.fetch(source, next.position, next.ahead);
  }

  /** @type {(source: Source, position: number, ahead: boolean) => Promise<void>} */
  async fetch({ page, link, cache }, position, ahead) {
    const pending = { since: performance.now(), request: new AbortController() };
    const timeout = setTimeout(() => pending.request.abort("timeout"), TIMEOUT_MS);
    const { signal } = pending.request;
    this.requests.set(position, pending);
    try {
      const request = { name: this.name, value: this.slider.valueAt(position), signal };
      cache.keep(position, await fetchFrame(page, link, { ...request, manner: ahead ? "ahead" : undefined }));
      cache.pace = performance.now() - pending.since;
    } catch {
      if (signal.aborted && signal.reason !== "timeout") return;
      this.failed = true;
      if (drag === this && this.moved) this.report();
    } finally {
      clearTimeout(timeout);
      if (this.requests.get(position) === pending) this.requests.delete(position);
    }
    if (drag === this) this.advance();
  }

  /** Gives up on the frames in flight, which lets the server drop them. */
  cancelRequests() {
    for (const { request } of this.requests.values()) request.abort();
    this.requests.clear();
  }

  end() {
    clearInterval(this.timer);
    this.refining?.abort();
    // A quick frame is worth keeping, and giving up on one costs the browser its connection.
    setTimeout(() => this.cancelRequests(), RESTING_MS);
    if (!this.moved) return;
    // Play stops at the picture that is in view.
    const position = this.playing && Number.isInteger(this.shown) && !this.failed ? this.shown : this.thumb;
    const value = this.slider.valueAt(position);
    const source = this.source();
    const frame = position !== this.shown && source?.cache.frames.get(position);
    if (frame) chart?.showFrame(frame);
    this.slider.write(value);
    const commit = () => {
      const step = send({ set: { [this.name]: value } });
      if (this.followed) chart?.awaitStep(step, Boolean(frame) || position === this.shown);
      return step;
    };
    // Play is paused by a press on another control, and Python must have this value before that control acts.
    const quick = source && source.cache.pace < SLOW_MS && !this.failed && !this.playing;
    if (quick && chart?.isCoarse) after(() => this.showFull(source.page, position, commit()));
    else commit();
  }

  /**
   * Shows the full picture from the route. It comes well before Streamlit's, and sooner still if the two do not compete.
   * @type {(page: string, position: number, step: number) => Promise<void>}
   */
  async showFull(page, position, step) {
    const link = presentLink();
    const full = link && await this.fullPicture(page, link, position, AbortSignal.timeout(SLOW_MS));
    if (full && !isMoving() && chart?.data.page === page) await chart.showEarly(full, step);
  }
}

/** Returns this slider's drag, and ends any other slider's. @param {Slider} slider */
function dragOf(slider) {
  if (drag?.slider !== slider) {
    if (drag) stop(drag.slider);
    drag = new Drag(slider);
  }
  return drag;
}

/** @param {Slider} slider */
function stop(slider) {
  const ending = drag;
  if (ending?.slider !== slider) return;
  drag = undefined;
  ending.end();
}

/** Makes the chart follow one of the page's sliders, and tells Python where it comes to rest. @type {SliderDriver} */
export const PAGE_DRIVER = {
  // This fetches ahead for a slider that the pointer has come to, unless another is in motion.
  approach(slider) {
    if (!isMoving()) dragOf(slider);
  },
  hold: dragOf,
  move: (slider, playing) => Object.assign(dragOf(slider), { playing }).move(),
  keepsUp: (slider) => dragOf(slider).keepsUp,
  isAhead: isUnanswered,
  stop(slider, keep) {
    if (!keep) dragOf(slider).moved = false;
    stop(slider);
  },
  type({ spec: { name } }, text) {
    const step = send({ type: { [name]: text } });
    if (chart?.follows(name)) chart.awaitStep(step, false);
  },
};
