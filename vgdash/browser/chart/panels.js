// A picture on the screen: its panels with their cards, its legend and its colour bar. The saved HTML file uses it too.

import { announce, button, closest, div, element, markup, plainText, whenAnnounced, write } from "../dom.js";
import { sameBytes, unpack } from "../frames/unpack.js";
import { flatten } from "../plot/heatmaps.js";
import { canGetPlotly, hasPlotly, loadPlotly } from "../plot/library.js";
import { PlotView } from "../plot/view.js";
import { pressKey } from "../scene/gestures.js";
import { hasWebGL } from "../scene/painter.js";
import { SceneView } from "../scene/view.js";
import { readTheme } from "../streamlit.js";
import { is3D, panelName, without } from "./figure.js";
import { columnsFor, marginFor, onePanel } from "./layout.js";
import { colourBar, legend } from "./legend.js";
import { forget, viewpoint } from "./viewpoints.js";

/** The digits of the marker's place. A click is no finer than a pixel, but a worst error may be a narrow spike. */
const DIGITS = { clicked: 5, searched: 10 };
const NO_PLOTLY = "The script that draws this chart, plotly.js, did not load. Trying again…";

/** The figure as this browser can draw it: without WebGL, surfaces become heat maps if it can get Plotly. @param {Figure} figure */
export const drawable = (figure) => (is3D(figure) && !hasWebGL() && canGetPlotly() ? flatten(figure) : figure);

/** @param {Figure} figure */
export const needsPlotly = (figure) => !is3D(figure) && figure.data.length > 0;

export class Panels {
  flip = element("div", { className: "vg-flip", role: "group", ariaLabel: "Panel" });
  cards = div("vg-cards");
  loading = element("p", {}, "Loading the chart…");
  floor = element("div", { className: "vg-stage", tabIndex: 0, role: "img" }, this.loading);
  grab = button("Turn", "Let a finger turn or zoom the chart", () => this.grabTouch(!this.grabbing), {
    className: "vg-grab",
  });
  area = div("vg-area", this.floor, this.cards, this.grab);
  bar = div("vg-bar");
  legend = div("vg-legend");
  root = div("vg-show", this.flip, this.area, this.bar);

  /** The panel in view, where there is room for only one. */
  panel = 0;
  single = false;
  /** Whether a finger turns or zooms the chart. */
  grabbing = false;
  /** @type {Set<string>} */
  hidden = new Set();
  /** @type {Room | undefined} */
  room;
  /** @type {Picture | undefined} */
  picture;
  /** @type {SceneView | PlotView | undefined} */
  view;
  /** The newest picture that was asked for. @type {{ packed: ArrayBuffer, dragging: boolean } | undefined} */
  wanted;
  drawn = "";
  /** @type {Promise<void> | undefined} */
  busy;
  again = false;
  closing = new AbortController();

  /**
   * @param {object} owner
   * @param {() => number} owner.height the pixels that the panels may take
   * @param {(picture: Picture, settled: boolean) => void} owner.prepare is told of each picture just before it is drawn
   * @param {(values: Record<string, number>) => void} owner.move is told where the marker is to go
   * @param {(action: string) => void} [owner.act] is told of any other button on a card
   */
  constructor(owner) {
    this.owner = owner;
    this.floor.onkeydown = (event) => {
      const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
      if (isPlain && this.view instanceof SceneView && pressKey(this.view, event.key)) event.preventDefault();
    };
    whenAnnounced("redraw", () => this.redraw(), this.closing.signal);
    whenAnnounced("noPlotly", () => (this.loading.textContent = NO_PLOTLY), this.closing.signal);
    this.legend.onclick = (event) => {
      const name = closest(event, "button")?.dataset.series;
      if (!name) return;
      if (!this.hidden.delete(name)) this.hidden.add(name);
      this.refresh();
    };
    this.cards.onclick = (event) => {
      const action = closest(event, "button")?.dataset.action ?? "";
      const [verb, x, y] = action.split(" ");
      if (verb === "mark") this.moveMarker(Number(x), Number(y), DIGITS.searched);
      else if (action) owner.act?.(action);
    };
    this.flip.onclick = (event) => {
      this.panel = Number(closest(event, "button")?.getAttribute("value") ?? this.panel);
      this.refresh();
    };
  }

  /** @type {(x: number, y: number, digits?: number) => void} */
  moveMarker(x, y, digits = DIGITS.clicked) {
    const [across, along] = this.picture?.click ?? [];
    // The decimals are cut first, so that rounding noise beside 0 becomes 0.
    const tidy = (/** @type {number} */ value) => Number(Number(value.toFixed(5 + digits)).toPrecision(digits));
    if (across && along) this.owner.move({ [across]: tidy(x), [along]: tidy(y) });
  }

  get viewName() {
    return `${this.picture?.name} ${this.picture?.viewpoint}`;
  }

  /** How the picture is looked at. @returns {Look} */
  get look() {
    const { camera, fixed, ranges } = viewpoint(this.viewName);
    const hidden = [...this.hidden].filter((name) => this.picture?.figure.data.some((trace) => trace.name === name));
    const isSolid = this.picture && is3D(drawable(this.picture.figure));
    return isSolid ? { camera, fixed, ranges: {}, hidden } : { ranges, hidden };
  }

  set look({ hidden, ...view }) {
    Object.assign(viewpoint(this.viewName), structuredClone(view));
    this.hidden = new Set(hidden);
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
      await null; // so that `busy` is set before it is cleared
      while (this.again && !this.closing.signal.aborted) {
        this.again = false;
        if (this.wanted && (this.wanted.dragging || this.root.clientWidth)) {
          await this.draw(this.wanted.packed, this.wanted.dragging);
        }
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
    if (this.drawn && this.drawn === state() && this.view?.isIntact) return;
    const picture = (this.picture = unpack(packed, theme.ink));
    this.owner.prepare(picture, !dragging);
    const { titles } = picture.figure.layout.meta;
    if (!dragging) this.plan(picture, theme);

    const part = this.single && titles.length > 1;
    const whole = drawable(picture.figure);
    const figure = part ? onePanel(whole, this.panel) : whole;
    const cards = picture.cards.length ? picture.cards : titles.map((title) => this.single ? "" : titleCard(title));
    this.writeCards(part ? [cards[this.panel]] : cards);
    write(this.legend, legend(figure, this.hidden));
    write(this.bar, colourBar(figure.layout.coloraxis));
    this.room = kept ?? this.measure(figure.layout, theme);
    this.drawn = state();

    if (needsPlotly(figure) && !hasPlotly()) {
      this.use(undefined);
      return void loadPlotly().then(() => this.redraw());
    }
    const View = is3D(figure) ? SceneView : PlotView;
    const view = this.view instanceof View ? this.view : new View(this);
    this.use(view);
    if (!dragging) announce("look");
    await view.draw(without(figure, this.hidden), this.room, viewpoint(this.viewName), dragging);
  }

  /** Puts a view on the page in place of the last, or with none, a note that it is loading. @param {Panels["view"]} view */
  use(view) {
    if (view === this.view) return;
    this.view?.close();
    this.view = view;
    this.floor.replaceChildren(...view?.parts ?? [this.loading]);
  }

  /** Chooses between all panels and one at a time. @type {(picture: Picture, theme: Theme) => void} */
  plan(picture, theme) {
    const { titles, together } = picture.figure.layout.meta;
    const height = this.owner.height() + this.flip.offsetHeight;
    this.single = !together && columnsFor(titles.length, this.root.clientWidth, height, theme.size) === 0;
    this.soloSetting = picture.solo;
    if (this.panel >= titles.length) this.panel = 0;
    const buttons = titles.map((title, index) => {
      const name = markup(panelName(title));
      const state = picture.cards[index]?.includes("vg-wrong") ? "vg-off" : "";
      return `<button value="${index}" class="${state}" aria-pressed="${index === this.panel}">${name}</button>`;
    });
    write(this.flip, this.single ? buttons.join("") : "");
    this.floor.ariaLabel = plainText(picture.texts.sentence);
    this.grabTouch(this.grabbing);
  }

  /** @param {string[]} cards */
  writeCards(cards) {
    while (this.cards.children.length > cards.length) this.cards.lastElementChild?.remove();
    cards.forEach((card, index) => {
      write(this.cards.children[index] ?? this.cards.appendChild(div("vg-card")), card);
    });
  }

  /** @type {(layout: Layout, theme: Theme) => Room} */
  measure(layout, theme) {
    const [width, height] = [this.area.clientWidth, this.owner.height()];
    const columns = layout.meta.stacked ? 1 : columnsFor(layout.meta.titles.length, width, height, 0) || 1;
    this.floor.style.height = `${height}px`;
    return roomUnder(this.cards, { width, height, columns, margin: marginFor(layout, theme.size), theme });
  }

  /** @param {boolean} grabbing */
  grabTouch(grabbing) {
    this.grabbing = grabbing;
    this.grab.textContent = grabbing ? "Done" : this.picture && is3D(this.picture.figure) ? "Turn" : "Zoom";
    this.area.classList.toggle("vg-grabbing", grabbing);
  }

  resetView() {
    forget(this.viewName);
    this.redraw();
  }

  redraw() {
    this.drawn = "";
    this.refresh();
  }

  close() {
    this.closing.abort();
    this.view?.close();
  }
}

/**
 * Lays cards out, one over each panel, and returns the room with the height that they take.
 * @type {(cards: HTMLElement, room: Omit<Room, "heading">) => Room}
 */
export function roomUnder(cards, room) {
  const rows = Math.ceil(cards.children.length / room.columns);
  cards.style.gridTemplate = `repeat(${rows}, minmax(0, 1fr)) / repeat(${room.columns}, minmax(0, 1fr))`;
  cards.style.inset = `0 0 ${room.margin?.bottom ?? 0}px ${room.margin?.left ?? 0}px`;
  const heading = Math.max(...[...cards.children].map((card) => card.clientHeight));
  return { ...room, heading: Math.min(heading, room.height / rows / 2) };
}

/** @param {string} title */
export const titleCard = (title) => title && `<div class="vg-title">${markup(title)}</div>`;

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
