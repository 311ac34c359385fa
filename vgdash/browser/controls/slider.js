// A slider, with a box for its exact value and a button to play it. What it moves is its driver's affair.

import { closest, div, element, whenAnnounced } from "../dom.js";
import { Scale } from "./scale.js";

const SWEEP_MS = 8000;
const PLAY_TICK_MS = 16;
const DWELL_MS = 120; // a pointer that only crosses a slider fetches nothing
const LONGEST_STRIDE = 0.02; // of its length, in one tick of Play: a slow page plays slowly, and does not leap
const KEEPS_PLAYING = ".vg-slider, .vg-plot, .vg-flip, .vg-stage:focus, .vg-player";
const UNTOUCHED = "vg-untouched"; // the class of a box that is not being typed in

/** @type {Slider | undefined} */
let playing;
/** @type {Slider | undefined} */
let held;

whenAnnounced("reset", () => playing?.pause(false));

// Python learns a played value only when it pauses, so it has to pause before any other control acts on the scenario.
for (const type of ["pointerdown", "focusin"]) {
  document.addEventListener(type, (event) => {
    if (!closest(event, KEEPS_PLAYING)) playing?.pause();
  }, true);
}

export class Slider extends Scale {
  timer = 0;
  dwelling = 0;
  holding = new AbortController();
  closing = new AbortController();
  range = element("input", { type: "range" });
  box = element("input", { type: "text", autocomplete: "off", spellcheck: false, className: UNTOUCHED });
  play = element("button", { className: "vg-play", onclick: () => this.toggle() });
  symbol = element("b");
  label = element("span");
  root = div("vg-slider", this.symbol, this.label, this.box, this.play, this.range);

  /**
   * @param {SliderSpec} spec
   * @param {SliderDriver} driver
   */
  constructor(spec, driver) {
    super(spec);
    this.driver = driver;
    this.box.readOnly = !driver.type;
    this.root.onpointerenter = () => (this.dwelling = setTimeout(() => held || driver.approach?.(this), DWELL_MS));
    this.root.onpointerleave = () => {
      clearTimeout(this.dwelling);
      if (held !== this && playing !== this) driver.stop(this, true);
    };
    this.range.onpointerdown = () => this.hold("pointerup", "pointercancel");
    this.range.onkeydown = ({ key }) => void (/^(Arrow|Page|Home|End)/.test(key) && this.hold("keyup"));
    this.range.oninput = () => {
      if (held === this) return driver.move(this, false);
      // Assistive technology moves a slider with neither pointer nor key.
      this.hold();
      driver.move(this, false);
      this.release();
    };
    this.box.onfocus = () => this.box.select();
    this.box.oninput = () => this.box.classList.remove(UNTOUCHED);
    this.box.onblur = () => this.box.classList.add(UNTOUCHED);
    this.box.onchange = () => {
      playing?.pause();
      this.box.classList.add(UNTOUCHED);
      driver.type?.(this, this.box.value);
    };
    whenAnnounced("answer", () => this.sync(), this.closing.signal);
    this.sync();
  }

  get position() {
    const raw = this.isLinear ? this.positionOf(this.range.valueAsNumber) : this.range.valueAsNumber;
    return Math.min(Math.round(raw), this.steps);
  }

  set position(position) {
    this.range.valueAsNumber = this.isLinear ? this.valueAt(Math.round(position)) : position;
  }

  /** Holds the slider until one of these events. @type {(...ends: string[]) => void} */
  hold(...ends) {
    if (held === this) return;
    held?.release();
    if (playing === this) this.pause();
    [held, this.holding] = [this, new AbortController()];
    this.driver.hold?.(this);
    for (const type of [...ends, "blur"]) addEventListener(type, () => this.release(), { signal: this.holding.signal });
  }

  release() {
    this.holding.abort();
    held = undefined;
    this.driver.stop(this, true);
  }

  /** @param {number} value */
  write(value) {
    if (this.range.getAttribute("aria-valuetext") !== String(value)) {
      this.range.setAttribute("aria-valuetext", `${value}`);
    }
    if (this.box.classList.contains(UNTOUCHED) && this.box.value !== String(value)) this.box.value = String(value);
  }

  /** Shows a spec, with its value unless the hand has a newer one. */
  sync(spec = this.spec) {
    this.spec = spec;
    const { name, symbol, label, help, value } = spec;
    this.symbol.textContent = symbol;
    this.symbol.classList.toggle("vg-letters", /^[A-Z]{2}/.test(symbol));
    this.label.textContent = label;
    this.label.title = this.box.title = help;
    this.range.ariaLabel = `${symbol} ${label}`;
    this.box.ariaLabel = `${symbol} exact value`;
    this.play.ariaLabel = this.play.title = `${playing === this ? "Pause" : "Play"} ${symbol}`;
    this.play.classList.toggle("vg-playing", playing === this);
    if (held === this || playing === this || this.driver.isAhead?.(name)) return;
    Object.assign(this.range, this.track);
    this.position = this.positionOf(value);
    this.write(value);
  }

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
      // Play waits for a hand on another slider.
      if (held || !this.driver.keepsUp(this)) return;
      phase = (phase + Math.min(elapsed / SWEEP_MS, LONGEST_STRIDE)) % 2;
      this.position = this.steps * (phase < 1 ? phase : 2 - phase);
      this.driver.move(this, true);
    }, PLAY_TICK_MS);
  }

  /** @param {boolean} keep whether the value that was reached becomes the scenario's */
  pause(keep = true) {
    clearInterval(this.timer);
    if (playing === this) playing = undefined;
    this.driver.stop(this, keep);
    this.sync();
  }

  close() {
    if (playing === this) this.pause();
    if (held === this) this.release();
    clearTimeout(this.dwelling);
    this.driver.stop(this, true);
    this.closing.abort();
    this.root.remove();
  }
}
