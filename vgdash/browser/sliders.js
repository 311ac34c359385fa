// Sliders that report while they are dragged, each with a box for an exact value and a button to play it.

import { element, isUnanswered, onAnswer, send } from "./channel.js";

const LOG_STEPS = 400;
const LINEAR_STEP = 0.01;
const SWEEP_MS = 8000;
const FRAME_MS = 40;

const groups = new WeakMap();
let playing = null;

window.addEventListener("vg-reset", () => playing?.pause());

// Play reruns the page all the time, which would sweep away Streamlit's dialogs and half-made choices.
const pauseForOtherControls = ({ target }) => target.closest(".vg-slider, .vg-chart") || playing?.pause();
for (const type of ["pointerdown", "focusin"]) document.addEventListener(type, pauseForOtherControls, true);

class Slider {
  constructor(spec) {
    this.spec = spec;
    this.held = false;
    this.typing = false;
    this.range = element("input", { type: "range" });
    this.box = element("input", { type: "text", autocomplete: "off", spellcheck: false });
    this.play = element("button", { className: "vg-play", onclick: () => this.toggle() });
    this.symbol = element("b");
    this.label = element("span");
    this.root = element("div", { className: "vg-slider" }, this.symbol, this.label, this.box, this.play, this.range);

    this.range.onpointerdown = () => {
      this.held = true;
      const done = new AbortController();
      const release = () => {
        done.abort();
        this.held = false;
        send({}, playing?.spec.name);
      };
      for (const type of ["pointerup", "pointercancel", "blur"]) {
        window.addEventListener(type, release, { signal: done.signal });
      }
    };
    this.range.oninput = () => {
      if (playing === this) this.pause();
      this.report(this.held);
    };
    this.box.oninput = () => (this.typing = true);
    this.box.onblur = () => (this.typing = false);
    this.box.onchange = () => {
      if (playing === this) this.pause();
      this.typing = false;
      send({ [this.spec.name]: this.box.value }, playing?.spec.name);
    };
  }

  // The value under the thumb, rounded to what one step can tell apart.
  get value() {
    const { low, high, log } = this.spec;
    const position = this.range.valueAsNumber;
    if (!log) return position;
    const value = low * (high / low) ** (position / LOG_STEPS);
    return Number(value.toPrecision(high / low < 60 ? 4 : 3));
  }

  report(moving) {
    this.write(this.value);
    send({ [this.spec.name]: this.value }, moving ? this.spec.name : playing?.spec.name);
  }

  write(value) {
    if (!this.typing) this.box.value = value;
    this.range.setAttribute("aria-valuetext", value);
  }

  // Shows Python's value, unless the hand has a newer one.
  sync() {
    const { name, symbol, label, help, value, low, high, log } = this.spec;
    this.symbol.textContent = symbol;
    this.label.textContent = label;
    this.label.title = help;
    this.range.ariaLabel = `${symbol} ${label}`;
    this.box.ariaLabel = `${symbol} exact value`;
    this.play.ariaLabel = this.play.title = `${playing === this ? "Pause" : "Play"} ${symbol}`;
    this.play.classList.toggle("vg-playing", playing === this);
    if (this.held || playing === this || isUnanswered(name)) return;
    Object.assign(this.range, log ? { min: 0, max: LOG_STEPS, step: 1 } : { min: low, max: high, step: LINEAR_STEP });
    if (this.value !== value) this.range.value = log ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : value;
    this.write(value);
  }

  toggle() {
    const start = playing !== this;
    playing?.pause();
    if (!start) return;
    playing = this;
    this.sync();
    const low = Number(this.range.min);
    const span = Number(this.range.max) - low;
    let phase = (this.range.valueAsNumber - low) / span;
    let last = performance.now();
    this.timer = setInterval(() => {
      if (isUnanswered(this.spec.name)) return;
      // A slow page plays slowly, and does not leap.
      phase = (phase + Math.min((performance.now() - last) / SWEEP_MS, 0.03)) % 2;
      last = performance.now();
      this.range.value = low + span * (phase < 1 ? phase : 2 - phase);
      this.report(true);
    }, FRAME_MS);
  }

  pause() {
    clearInterval(this.timer);
    playing = null;
    send({});
    this.sync();
  }
}

export function sliders({ data, parentElement }) {
  if (!groups.has(parentElement)) {
    const members = data.map((spec) => new Slider(spec));
    parentElement.append(...members.map((slider) => slider.root));
    groups.set(parentElement, { members, stop: onAnswer(() => members.forEach((slider) => slider.sync())) });
  }
  const { members, stop } = groups.get(parentElement);
  members.forEach((slider, index) => {
    slider.spec = data[index];
    slider.sync();
  });
  return () => {
    if (members.includes(playing)) playing.pause();
    stop();
    members.forEach((slider) => slider.root.remove());
    groups.delete(parentElement);
  };
}
