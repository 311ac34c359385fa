// Shows slides, one at a time, on the whole screen. The app and the saved file differ only in where pictures come from.

import { NARROW } from "../chart/layout.js";
import { Panels } from "../chart/panels.js";
import { Dock } from "../controls/dock.js";
import { button, closest, div, element, write } from "../dom.js";
import { PAUSE_MS } from "../frames/choice.js";
import { Notes } from "./notes.js";

/** The texts of a picture that a slide shows, above its chart. */
export const TEXTS = ["contract", "formula", "sentence", "decision"];
/** The keys that move on or back. Clickers differ in which they send. @type {Record<string, number>} */
const STEPS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, " ": 1, Enter: 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 };
const LEAST_HEIGHT = 140; // of the panels, on a phone that is held sideways
const ROOT_PIXELS = 16;

/** Counts the slides that were opened, so that each has a camera and a zoom of its own. */
let opened = 0;

/** Returns whether the control that has the focus needs a key for itself. @type {(key: string, target: EventTarget | null) => boolean} */
function isForControl(key, target) {
  // A box that has just been hidden keeps the focus until the next frame.
  if (!(target instanceof Element) || !target.checkVisibility() || /^(Page|Escape)/.test(key)) return false;
  if (target.matches("input[type=text]:not([readonly])")) return true;
  if (key === " " || key === "Enter") return target.matches("button, select");
  return /^(Arrow|Home|End)/.test(key) && target.matches("input, select, .vg-stage");
}

export class Player {
  title = element("h1");
  titleIsFinding = false;
  texts = TEXTS.map((name) => div(`vg-${name}`));
  message = element("p", { className: "vg-message", role: "alert" });
  head = div("vg-head", element("div", {}, this.title, this.texts[0]), ...this.texts.slice(1), this.message);
  /** @type {Dock} */
  dock = new Dock({
    move: (slider, isPlaying) => this.drag(slider, isPlaying),
    stop: (_, keep) => this.endDrag(keep),
    keepsUp: () => !this.fetching,
  }, (name) => (this.dock.set(this.sliders, name), this.root.focus()));
  caption = element("small", { className: "vg-caption" });
  count = element("span");
  back = button("‹", "Back (PageUp)", () => this.go(this.index - 1), { ariaLabel: "Previous slide" });
  next = button("›", "Next (PageDown)", () => this.go(this.index + 1), { ariaLabel: "Next slide" });
  buttons = element(
    "nav",
    {},
    this.back,
    this.count,
    this.next,
    button("Notes", "Open the notes in a second window (N)", () => this.openNotes()),
  );
  /** @type {Panels} */
  panels = new Panels({
    height: () => this.measure(),
    prepare: (picture, settled) => this.prepare(picture, settled),
    move: (values) => this.show.isLive && this.change(values, null),
  });
  foot = div("vg-controls-row", this.dock.root, div("vg-foot", this.panels.legend, this.buttons), this.caption);
  root = element("div", { className: "vg-player vg-chart", tabIndex: -1 }, this.head, this.panels.root, this.foot);
  listening = new AbortController();
  notes = new Notes((event) => this.press(event), this.listening.signal);

  /** The slide that was last asked for, and the one in view. */
  index = -1;
  shown = -1;
  /** What the presenter has moved on this slide. @type {Record<string, number>} */
  changes = {};
  /** The newest picture that is wanted, while an earlier one is on its way. @type {{ dragged: string | null } | undefined} */
  wanted;
  /** @type {Promise<void> | undefined} */
  fetching;
  /** @type {SliderSpec[]} */
  sliders = [];
  isDragged = false;
  /** The settings that the last full picture asks a drag to hold fixed. @type {Values} */
  held = {};
  /** Whether a pause gets the full picture. On a slide that holds settings during a drag, that would choose them anew. */
  refines = false;
  /** The timer that asks for the full picture once the thumb pauses. */
  pause = 0;
  turns = 0;
  rootSize = ROOT_PIXELS;
  /** Whether the next picture is a slide's first, which sets its look and its sliders. */
  isOpening = false;

  /** @param {Show} show */
  constructor(show) {
    this.show = show;
    // A chart that was turned by hand and a button that was clicked give the keys back to the slides.
    this.root.onclick = (event) => {
      if (event.detail && closest(event, "button")) this.root.focus();
    };
    this.panels.floor.onpointerup = () => setTimeout(() => this.root.focus());
    const { signal } = this.listening;
    addEventListener("resize", () => this.panels.refresh(), { signal });
    addEventListener("keydown", (event) => this.press(event), { signal, capture: true });
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const key = event.key?.length === 1 ? event.key.toLowerCase() : event.key ?? "";
    if (event.ctrlKey || event.metaKey || event.altKey || isForControl(key, event.target)) return;
    const last = this.show.slides.length - 1;
    const step = key === " " && event.shiftKey ? -1 : STEPS[key];
    const slide = step ? this.index + step : { Home: 0, End: last }[key];
    const others = /** @type {NonNullable<Show["keys"]>} */ ({ n: () => this.openNotes(), ...this.show.keys });
    const action = slide !== undefined && last > 0 ? () => this.go(slide) : others[key];
    if (!action) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    action();
  }

  openNotes() {
    if (this.notes.open()) return;
    this.say("The browser blocked the window for the notes. Allow pop-ups for this page, and try again.");
  }

  /** What the presenter has moved on the slide in view, and how they look at it. */
  get state() {
    if (this.index !== this.shown || this.isOpening) return { changes: {}, look: this.show.slides[this.index].look };
    const slider = this.sliders.length > 1 ? { slider: this.dock.choice.value } : undefined;
    return { changes: { ...this.changes, ...slider }, look: this.panels.look };
  }

  /** @param {string} text */
  say(text) {
    this.message.textContent = text;
    this.panels.refresh();
  }

  /** Shows a slide as it was saved. The one in view stays until it is ready. @param {number} index */
  async go(index) {
    const { slides } = this.show;
    if (!(index in slides)) return;
    const turn = ++this.turns;
    [this.index, this.wanted] = [index, undefined];
    this.dock.slider?.pause(false);
    this.root.ariaBusy = "true";
    if (this.shown < 0) this.title.textContent = slides[index].title;
    const packed = await this.show.picture(index, {}, null).catch((/** @type {Error} */ error) => error);
    if (turn !== this.turns) return;
    opened++;
    this.rootSize = parseFloat(getComputedStyle(document.documentElement).fontSize);
    [this.shown, this.changes, this.isOpening] = [index, {}, true];
    [this.title.textContent, this.titleIsFinding] = [slides[index].title, false];
    this.count.textContent = `${index + 1} / ${slides.length}`;
    [this.back.disabled, this.next.disabled] = [index === 0, index === slides.length - 1];
    this.root.classList.toggle("vg-blank", packed instanceof Error);
    this.message.textContent = packed instanceof Error ? `Slide ${index + 1} cannot be shown. ${packed.message}` : "";
    this.root.focus();
    this.notes.show(slides, index);
    this.show.arrived(index);
    if (!(packed instanceof Error)) {
      this.panels.panel = 0;
      this.panels.drawn = "";
      await this.panels.show(packed, false);
    }
    if (turn === this.turns) this.root.ariaBusy = "false";
    this.fetchAround(index, turn);
  }

  /** @type {(index: number, turn: number) => Promise<void>} */
  async fetchAround(index, turn) {
    for (const near of [index + 1, index + 2, index - 1]) {
      if (near in this.show.slides && turn === this.turns) await this.show.picture(near, {}, null).catch(() => {});
    }
  }

  /** @type {(changes: Record<string, number>, dragged: string | null) => void} */
  change(changes, dragged) {
    if (this.index !== this.shown) return;
    Object.assign(this.changes, changes);
    for (const spec of this.sliders) spec.value = changes[spec.name] ?? spec.value;
    this.wanted = { dragged };
    this.fetching ??= this.catchUp().finally(() => (this.fetching = undefined));
  }

  async catchUp() {
    while (this.wanted) {
      const [{ dragged }, changes, turn] = [this.wanted, { ...this.changes }, this.turns];
      this.wanted = undefined;
      this.root.ariaBusy = String(!dragged);
      try {
        const packed = await this.show.picture(this.shown, dragged ? { ...changes, ...this.held } : changes, dragged);
        if (turn !== this.turns) continue;
        const { slider } = this.dock;
        slider?.sync();
        if (slider && slider.spec.name in changes) slider.write(changes[slider.spec.name]);
        this.message.textContent = "";
        await this.panels.show(packed, Boolean(dragged));
      } catch (error) {
        if (turn === this.turns) this.say(`The picture has not moved. ${/** @type {Error} */ (error).message}`);
      }
      if (turn === this.turns) this.root.ariaBusy = "false";
    }
  }

  /** Moves the picture with a slider, or with `isPlaying`, with Play. @type {SliderDriver["move"]} */
  drag(slider, isPlaying) {
    const [{ name }, value] = [slider.spec, slider.valueAt(slider.position)];
    if (this.isDragged && value === this.changes[name]) return;
    this.isDragged = true;
    clearTimeout(this.pause);
    if (!isPlaying && this.refines) this.pause = setTimeout(() => this.change({}, null), PAUSE_MS);
    this.change({ [name]: value }, name);
  }

  /** @param {boolean} keep */
  endDrag(keep) {
    clearTimeout(this.pause);
    if (this.isDragged && keep) this.change({}, null);
    this.isDragged = false;
  }

  /** @type {(picture: Picture, settled: boolean) => void} */
  prepare(picture, settled) {
    picture.viewpoint = `on a slide, ${opened}`;
    if (settled) this.held = picture.held ?? {};
    if (this.isOpening) {
      const { look, slider, sliders = picture.sliders ?? [] } = this.show.slides[this.shown];
      this.panels.look = look;
      this.sliders = structuredClone(sliders);
      this.dock.set(this.sliders, slider);
      this.refines = !Object.keys(this.held).length;
      this.isOpening = false;
    }
    // Curves grow with the type, so that they read from the back of a room.
    const scale = Math.max(1, this.rootSize / ROOT_PIXELS);
    for (const { type, line } of picture.figure.data) if (type === "scatter" && line?.width) line.width *= scale;
    TEXTS.forEach((name, index) => {
      // A frame of a drag may leave a text out. The last one stays, dimmed, so that the chart does not move.
      const isKept = this.isDragged && !(name in picture.texts);
      this.texts[index].classList.toggle("vg-old", isKept);
      if (!isKept) write(this.texts[index], picture.texts[name] ?? "");
    });
    // A slide whose title is its page's finding need not say it twice, and that title follows the slider.
    const sentence = this.texts[TEXTS.indexOf("sentence")];
    sentence.hidden = this.titleIsFinding ||= sentence.textContent === this.title.textContent;
    if (this.titleIsFinding) this.title.textContent = sentence.textContent;
    this.caption.textContent = picture.caption;
  }

  measure() {
    const around = [this.head, this.foot, this.panels.flip, ...innerWidth < NARROW ? [this.panels.bar] : []];
    return Math.max(LEAST_HEIGHT, around.reduce((left, part) => left - part.offsetHeight, this.root.clientHeight - 12));
  }

  close() {
    this.turns++;
    this.endDrag(false);
    this.dock.close();
    this.listening.abort();
    this.notes.window?.close();
    this.panels.close();
  }
}
