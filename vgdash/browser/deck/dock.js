// A slide's slider. It steps through a list of values, which are all of a live slider's or a file's stored stops.

import { element, painted, pause } from "../dom.js";
import { PAUSE_MS } from "../frames/choice.js";

const SWEEP_MS = 6000;
const MOST_PLAYED = 100; // stops in one sweep

export class Dock {
  choice = element("select", { ariaLabel: "Slider", onchange: () => this.choose(this.choice.value) });
  symbol = element("b");
  label = element("span");
  range = element("input", { type: "range", oninput: () => this.moved(true), onchange: () => this.moved(false) });
  box = element("input", { type: "text", readOnly: true });
  play = element("button", { className: "vg-play", onclick: () => this.toggle() });
  slider = element("div", { className: "vg-slider" }, this.symbol, this.label, this.box, this.play, this.range);
  root = element("div", { className: "vg-dock" });
  /** @type {Track[]} */
  tracks = [];
  /** @type {Track | undefined} */
  track;
  presses = 0;
  /** Whether a pause gets the full picture. On a slide that holds settings during a drag, that would choose them anew. */
  refines = false;
  /** The timer that asks for the full picture once the thumb pauses. */
  pause = 0;

  /** @param {(name: string, value: number, dragging: boolean) => Promise<void>} move */
  constructor(move) {
    this.move = move;
  }

  /** @type {(tracks: Track[], chosen: string | null) => void} */
  set(tracks, chosen) {
    this.tracks = tracks;
    this.choice.replaceChildren(...tracks.map(({ spec }) => new Option(spec.symbol, spec.name)));
    this.root.replaceChildren(...[this.choice, this.slider].slice(Math.max(0, 2 - tracks.length)));
    this.choose(chosen);
  }

  /** @param {string | null} name */
  choose(name) {
    this.track = this.tracks.find(({ spec }) => spec.name === name) ?? this.tracks[0];
    this.setPlaying(false);
    if (!this.track) return;
    const { spec: { symbol, label, value }, values } = this.track;
    [this.choice.value, this.symbol.textContent, this.label.textContent] = [this.track.spec.name, symbol, label];
    Object.assign(this.range, { max: values.length - 1, ariaLabel: `${symbol} ${label}` });
    this.range.valueAsNumber = Math.max(0, values.findLastIndex((one) => one <= value));
    this.box.ariaLabel = `${symbol} exact value`;
    this.write(value);
  }

  /** Shows the value of the picture in view. @param {number} value */
  write(value) {
    this.range.ariaValueText = this.box.value = String(value);
  }

  /** @type {(dragging: boolean) => Promise<void>} */
  moved(dragging) {
    const { spec, values } = /** @type {Track} */ (this.track);
    clearTimeout(this.pause);
    if (dragging && !this.isPlaying && this.refines) this.pause = setTimeout(() => this.moved(false), PAUSE_MS);
    return this.move(spec.name, spec.value = values[this.range.valueAsNumber], dragging);
  }

  get isPlaying() {
    return this.play.classList.contains("vg-playing");
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.pause);
    this.presses++;
    this.play.classList.toggle("vg-playing", playing);
    this.play.ariaLabel = `${playing ? "Pause" : "Play"} ${this.track?.spec.symbol}`;
  }

  async toggle() {
    const [playing, count] = [!this.isPlaying, this.track?.values.length ?? 0];
    this.setPlaying(playing);
    if (!playing) return this.moved(false);
    for (let press = this.presses, way = Math.ceil(count / MOST_PLAYED); press === this.presses;) {
      const next = this.range.valueAsNumber + way;
      if (next < 0 || next >= count) way = -way;
      this.range.valueAsNumber += way;
      await Promise.all([this.moved(true).then(painted), pause((SWEEP_MS * Math.abs(way)) / count)]);
    }
  }
}
