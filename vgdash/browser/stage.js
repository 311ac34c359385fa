// A picture on the screen: its panels with their cards, its legend and its colour bar. The saved HTML file uses it too.

import { arrange, columnsFor, onePanel } from "./arrange.js";
import { canvasFor } from "./canvas.js";
import { button, element, markup, plainText, write } from "./dom.js";
import { flatten, hasWebGL } from "./flatten.js";
import { lens } from "./insides.js";
import { colourBar, legend } from "./key.js";
import { loadPlotly } from "./library.js";
import { readTheme, sameBytes, sceneNames, unpack } from "./picture.js";
import { forget } from "./viewpoints.js";

/** @type {Record<string, [number, number, number]>} turn, tilt and zoom */
const KEYS = {
  ArrowLeft: [0.15, 0, 1],
  ArrowRight: [-0.15, 0, 1],
  ArrowUp: [0, 0.1, 1],
  ArrowDown: [0, -0.1, 1],
  "+": [0, 0, 0.9],
  "-": [0, 0, 1 / 0.9],
};

export class Stage {
  flip = element("div", { className: "vg-flip", role: "group", ariaLabel: "Panel" });
  cards = element("div", { className: "vg-cards" });
  floor = element("div", { className: "vg-stage", tabIndex: 0, role: "img" }, element("p", {}, "Loading the chart…"));
  grab = Object.assign(button("Turn", "Let a finger turn or zoom the chart", () => this.grabTouch(!this.grabbing)), {
    className: "vg-grab",
  });
  area = element("div", { className: "vg-area" }, this.floor, this.cards, this.grab);
  bar = element("div", { className: "vg-bar" });
  legend = element("div", { className: "vg-legend" });
  root = element("div", { className: "vg-show" }, this.flip, this.area, this.bar);

  /** The panel in view, where there is room for only one. */
  panel = 0;
  single = false;
  grabbing = false;
  /** @type {Set<string>} */
  hidden = new Set();
  /** @type {import("./arrange.js").Room | undefined} */
  room;
  /** @type {Picture | undefined} */
  picture;
  /** @type {import("./canvas.js").Canvas | undefined} */
  canvas;
  /** The newest picture that was asked for. @type {{ packed: ArrayBuffer, dragging: boolean } | undefined} */
  wanted;
  drawn = "";
  /** @type {Promise<void> | undefined} */
  busy;
  again = false;
  closed = false;

  /**
   * @param {object} owner
   * @param {() => number} owner.height the pixels that the panels may take
   * @param {(picture: Picture, settled: boolean) => void} owner.prepare is told of each picture just before it is drawn
   * @param {(x: number, y: number) => void} [owner.click]
   */
  constructor(owner) {
    this.owner = owner;
    this.floor.onkeydown = (event) => {
      if (event.key in KEYS && this.canvas?.gestures.orbit(...KEYS[event.key])) event.preventDefault();
    };
    this.legend.onclick = ({ target }) => {
      const name = /** @type {Element} */ (target).closest("button")?.dataset.series ?? "";
      if (!this.hidden.delete(name)) this.hidden.add(name);
      this.refresh();
    };
    this.flip.onclick = ({ target }) => {
      this.panel = Number(/** @type {Element} */ (target).closest("button")?.value ?? this.panel);
      this.refresh();
    };
  }

  get viewpoint() {
    const flat = this.single && !(this.picture && "scene" in this.picture.figure.layout);
    return `${this.picture?.name} ${this.picture?.viewpoint}${flat ? ` panel ${this.panel}` : ""}`;
  }

  /** The setting that spares the server the panels that are not in view. @returns {[string, string] | undefined} */
  get solo() {
    return this.single && this.soloSetting ? [this.soloSetting, String(this.panel + 1)] : undefined;
  }

  /**
   * Draws a packed picture, once the draw before it is done.
   * @type {(packed: ArrayBuffer, dragging: boolean) => Promise<void>}
   */
  show(packed, dragging) {
    if (!this.wanted || dragging !== this.wanted.dragging || !sameBytes(packed, this.wanted.packed)) this.drawn = "";
    this.wanted = { packed, dragging };
    return this.refresh();
  }

  /** Draws the newest picture again, if anything that shapes it has changed. */
  refresh() {
    this.again = true;
    return (this.busy ??= this.catchUp());
  }

  async catchUp() {
    try {
      await loadPlotly();
      while (this.again && !this.closed) {
        this.again = false;
        if (this.wanted && this.root.clientWidth) await this.draw(this.wanted.packed, this.wanted.dragging);
      }
    } finally {
      this.busy = undefined;
    }
  }

  /** @type {(packed: ArrayBuffer, dragging: boolean) => Promise<void>} */
  async draw(packed, dragging) {
    // Measuring makes the browser lay the page out, so a drag keeps the room that it started with.
    const kept = dragging && !this.drawn ? this.room : undefined;
    const theme = kept?.theme ?? readTheme(this.root);
    const state = () =>
      JSON.stringify([theme, this.panel, [...this.hidden], kept ?? [this.area.clientWidth, this.owner.height()]]);
    if (this.drawn && this.drawn === state() && this.canvas?.plot.parentNode === this.floor) return;
    const picture = (this.picture = unpack(packed, theme.ink));
    this.owner.prepare(picture, !dragging);
    const { titles } = picture.figure.layout.meta;
    if (!dragging) this.plan(picture, theme);

    const part = this.single && titles.length > 1;
    const whole = sceneNames(picture.figure.layout).length && !hasWebGL ? flatten(picture.figure) : picture.figure;
    const figure = part ? onePanel(whole, this.panel) : whole;
    const cards = picture.cards.length ? picture.cards : titles.map((title) => this.single ? "" : heading(title));
    this.writeCards(part ? [cards[this.panel]] : cards);
    write(this.legend, legend(figure, this.hidden));
    write(this.bar, colourBar(figure.layout.coloraxis));
    this.room = kept ?? this.measure(figure.layout.meta.titles.length, theme);
    this.drawn = state();

    const data = figure.data.filter(({ name = "" }) => !name || !this.hidden.has(name));
    const arranged = arrange({ data, layout: figure.layout }, this.room);
    const canvas = (this.canvas = canvasFor(arranged.layout));
    canvas.onSpoilt = () => this.redraw();
    Object.assign(canvas.gestures, {
      onClick: picture.click ? this.owner.click : undefined,
      grabsTouch: this.grabbing,
    });
    if (canvas.plot.parentNode !== this.floor) this.floor.replaceChildren(canvas.plot, canvas.marks);
    await canvas.draw(arranged, this.viewpoint, dragging);
  }

  /** Chooses between all panels and one at a time. @type {(picture: Picture, theme: Theme) => void} */
  plan(picture, theme) {
    const { titles, together } = picture.figure.layout.meta;
    const height = this.owner.height() + this.flip.offsetHeight;
    this.single = !together && columnsFor(titles.length, this.root.clientWidth, height, theme.size) === 0;
    this.soloSetting = picture.solo;
    if (this.panel >= titles.length) this.panel = 0;
    const buttons = titles.map((title, index) => {
      const name = title.match(/^<b>(.*?)<\/b>/)?.[1] ?? title;
      return `<button value="${index}" aria-pressed="${index === this.panel}">${markup(name)}</button>`;
    });
    write(this.flip, this.single ? buttons.join("") : "");
    this.floor.ariaLabel = plainText(picture.texts.sentence);
    this.grabTouch(this.grabbing);
  }

  /** @param {string[]} cards */
  writeCards(cards) {
    while (this.cards.children.length > cards.length) this.cards.lastElementChild?.remove();
    cards.forEach((card, index) => {
      write(this.cards.children[index] ?? this.cards.appendChild(element("div", { className: "vg-card" })), card);
    });
  }

  /** @type {(count: number, theme: Theme) => import("./arrange.js").Room} */
  measure(count, theme) {
    const [width, height] = [this.area.clientWidth, this.owner.height()];
    const columns = columnsFor(count, width, height, 0) || 1;
    this.floor.style.height = `${height}px`;
    this.cards.style.gridTemplate = `repeat(${
      Math.ceil(count / columns)
    }, minmax(0, 1fr)) / repeat(${columns}, minmax(0, 1fr))`;
    const heading = Math.max(...[...this.cards.children].map((card) => card.clientHeight));
    return { width, height, columns, heading: Math.min(heading, (0.5 * height * columns) / count), theme, lens };
  }

  /** @param {boolean} grabbing */
  grabTouch(grabbing) {
    this.grabbing = grabbing;
    this.grab.textContent = grabbing ? "Done" : this.picture && "scene" in this.picture.figure.layout ? "Turn" : "Zoom";
    this.area.classList.toggle("vg-grabbing", grabbing);
    if (this.canvas) this.canvas.gestures.grabsTouch = grabbing;
  }

  resetView() {
    forget(this.viewpoint);
    this.redraw();
  }

  redraw() {
    this.canvas?.forgetLayout();
    this.drawn = "";
    this.refresh();
  }
}

/** @param {string} title */
const heading = (title) => title && `<div class="vg-title">${markup(title)}</div>`;

/**
 * Puts a picture's texts in their places on the page, and dims the places that it has none for.
 * @param {Record<string, string>} texts
 */
export function writeTexts(texts) {
  for (const place of document.querySelectorAll("[data-live]")) {
    const html = texts[place.getAttribute("data-live") ?? ""];
    place.classList.toggle("vg-old", html === undefined);
    if (html !== undefined) write(place, html);
  }
}
