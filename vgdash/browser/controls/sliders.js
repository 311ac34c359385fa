// Sliders that the chart follows while they move, each with a box for an exact value and a button to play it.

import { isUnanswered, send } from "../channel.js";
import { element, events } from "../dom.js";
import { dragOf, followed, prefetch, stop } from "../frames/drag.js";
import { LINEAR_STEP, LOG_STEPS, Scale } from "./scale.js";

const SWEEP_MS = 8000;
const PLAY_TICK_MS = 16;
const DWELL_MS = 120; // a pointer that only crosses a slider fetches nothing

/** @type {Slider | undefined} */
let playing;
/** @type {Slider | undefined} */
let held;

events.addEventListener("reset", () => playing?.pause(false));

// Python learns a played value only when it pauses, so it has to pause before any other control acts on the scenario.
for (const type of ["pointerdown", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    if (!/** @type {Element} */ (target).closest?.(".vg-slider, .vg-plot, .vg-flip, .vg-stage:focus")) playing?.pause();
  }, true);
}

export class Slider extends Scale {
  timer = 0;
  dwelling = 0;
  holding = new AbortController();
  range = element("input", { type: "range" });
  box = element("input", { type: "text", autocomplete: "off", spellcheck: false, className: "vg-untouched" });
  play = element("button", { className: "vg-play", onclick: () => this.toggle() });
  symbol = element("b");
  label = element("span");
  root = element("div", { className: "vg-slider" }, this.symbol, this.label, this.box, this.play, this.range);

  /** @param {SliderSpec} spec */
  constructor(spec) {
    super(spec);
    this.root.onpointerenter = () => (this.dwelling = setTimeout(() => held || prefetch(this), DWELL_MS));
    this.root.onpointerleave = () => {
      clearTimeout(this.dwelling);
      if (held !== this && playing !== this) stop(this);
    };
    this.range.onpointerdown = () => this.hold("pointerup", "pointercancel");
    this.range.onkeydown = ({ key }) => void (/^(Arrow|Page|Home|End)/.test(key) && this.hold("keyup"));
    this.range.oninput = () => {
      if (held === this) return dragOf(this).move();
      // Assistive technology moves a slider with neither pointer nor key.
      this.hold();
      dragOf(this).move();
      this.release();
    };
    this.box.onfocus = () => this.box.select();
    this.box.oninput = () => (this.typing = true);
    this.box.onblur = () => (this.typing = false);
    this.box.onchange = () => {
      playing?.pause();
      this.typing = false;
      const step = send({ type: { [this.spec.name]: this.box.value } });
      if (followed()?.follows(this.spec.name)) followed()?.awaitStep(step, false);
    };
    events.addEventListener("answer", this.sync);
    this.sync();
  }

  get typing() {
    return !this.box.classList.contains("vg-untouched");
  }

  set typing(now) {
    this.box.classList.toggle("vg-untouched", !now);
  }

  get position() {
    const raw = this.spec.log ? this.range.valueAsNumber : this.positionOf(this.range.valueAsNumber);
    return Math.min(Math.round(raw), this.steps);
  }

  set position(position) {
    this.range.valueAsNumber = this.spec.log ? position : this.spec.low + position * LINEAR_STEP;
  }

  /** Holds the slider until one of these events. @type {(...ends: string[]) => void} */
  hold(...ends) {
    if (held === this) return;
    held?.release();
    if (playing === this) this.pause();
    [held, this.holding] = [this, new AbortController()];
    dragOf(this);
    for (const type of [...ends, "blur"]) addEventListener(type, () => this.release(), { signal: this.holding.signal });
  }

  release() {
    this.holding.abort();
    held = undefined;
    stop(this);
  }

  /** @param {number} value */
  write(value) {
    if (this.range.getAttribute("aria-valuetext") !== String(value)) {
      this.range.setAttribute("aria-valuetext", `${value}`);
    }
    if (!this.typing && this.box.value !== String(value)) this.box.value = String(value);
  }

  /** Shows Python's value, unless the hand has a newer one. */
  sync = () => {
    const { name, symbol, label, help, value, low, high, log } = this.spec;
    this.symbol.textContent = symbol;
    this.label.textContent = label;
    this.label.title = this.box.title = help;
    this.range.ariaLabel = `${symbol} ${label}`;
    this.box.ariaLabel = `${symbol} exact value`;
    this.play.ariaLabel = this.play.title = `${playing === this ? "Pause" : "Play"} ${symbol}`;
    this.play.classList.toggle("vg-playing", playing === this);
    if (held === this || playing === this || isUnanswered(name)) return;
    Object.assign(this.range, log ? { min: 0, max: LOG_STEPS, step: 1 } : { min: low, max: high, step: LINEAR_STEP });
    this.position = this.positionOf(value);
    this.write(value);
  };

  toggle() {
    const start = playing !== this;
    playing?.pause();
    if (!start) return;
    playing = this;
    this.sync();
    let phase = this.position / this.steps;
    let last = performance.now();
    this.timer = setInterval(() => {
      const elapsed = performance.now() - last;
      last += elapsed;
      // Play waits for a hand on another slider. A slow page plays slowly, and does not leap.
      if (held || !dragOf(this).keepsUp) return;
      phase = (phase + Math.min(elapsed / SWEEP_MS, 0.02)) % 2;
      this.position = this.steps * (phase < 1 ? phase : 2 - phase);
      Object.assign(dragOf(this), { playing: true }).move();
    }, PLAY_TICK_MS);
  }

  /** @param {boolean} keep whether the value that was reached becomes the scenario's */
  pause(keep = true) {
    clearInterval(this.timer);
    playing = undefined;
    if (!keep) dragOf(this).moved = false;
    stop(this);
    this.sync();
  }

  close() {
    if (playing === this) this.pause();
    if (held === this) this.release();
    clearTimeout(this.dwelling);
    stop(this);
    events.removeEventListener("answer", this.sync);
    this.root.remove();
  }
}

/** The sidebar's sliders. */
export class Sliders {
  /** @type {Slider[]} */
  members = [];

  /** @param {HTMLElement} host */
  constructor(host) {
    this.host = host;
  }

  /** @param {{ sliders: SliderSpec[] }} data */
  update({ sliders }) {
    if (String(sliders.map(({ name }) => name)) !== String(this.members.map(({ spec }) => spec.name))) {
      this.close();
      this.members = sliders.map((spec) => new Slider(spec));
      this.host.append(...this.members.map(({ root }) => root));
    }
    this.members.forEach((slider, index) => {
      slider.spec = sliders[index];
      slider.sync();
    });
  }

  close() {
    for (const slider of this.members) slider.close();
  }
}
