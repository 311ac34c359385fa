// The chart component: its panels, the slider that stands by it on small screens and in a presentation, and its buttons.

import { answer, presentLink, send } from "../channel.js";
import { travel } from "../controls/link.js";
import { Slider } from "../controls/sliders.js";
import { button, element, events } from "../dom.js";
import { saveCsv } from "../export/csv.js";
import { HtmlExport } from "../export/html.js";
import { savePng } from "../export/png.js";
import { follow, followed, isMoving } from "../frames/drag.js";
import { withValues } from "../frames/fetch.js";
import { fromBase64 } from "../frames/unpack.js";
import { canFlatten } from "../plot/heatmaps.js";
import { viewFromLink } from "../scene/camera.js";
import { hasWebGL } from "../scene/painter.js";
import { find, findAll } from "../streamlit.js";
import { is3D } from "./figure.js";
import { NARROW } from "./layout.js";
import { Panels, writeTexts } from "./panels.js";
import { lookFromLink, viewpoint } from "./viewpoints.js";

const LEAST_HEIGHT = 250;
const MARGIN = 4; // pixels at the foot of the window
const PRESENTED = 1.3; // times its usual share of the window, for a chart in a presentation
const TALLEST_ON_A_PHONE = 1.25; // times its width
const page = document.documentElement;

// A camera that comes with a link, or with a button such as Open in Compare, belongs to the first chart after it.
let takenCamera = "";
/** The zoom and the hidden curves of the link that the app was opened with. @type {Look | undefined} */
let opening = lookFromLink(new URLSearchParams(location.search));

export class Chart {
  /** @type {ChartData | undefined} */
  data;
  /** The settled picture, unpacked from `data`. */
  settled = { text: "", packed: new ArrayBuffer(0) };
  /** The step whose picture is awaited. Until it comes, earlier ones are not drawn over a frame. */
  awaited = 0;
  framed = false;
  /** @type {Slider | undefined} */
  slider;

  /** @type {Panels} */
  panels = new Panels({
    height: () => this.measure(),
    prepare: (picture, settled) => this.prepare(picture, settled),
    click: (x, y) => this.moveMarker(x, y),
  });
  choice = element("select", { ariaLabel: "Slider", onchange: () => send({ set: { slider: this.choice.value } }) });
  show = element(
    "div",
    { className: "vg-presenting" },
    button("Controls", "Show or hide the pages and the controls", () => {
      page.classList.toggle("vg-controls");
      this.panels.refresh();
    }),
    button("Exit", "Leave the presentation (Esc)", () => send({ set: { present: 0 } })),
  );
  dock = element("div", { className: "vg-dock" }, this.show);
  hint = element("span", { className: "vg-hint" });
  htmlExport = new HtmlExport(this);
  tools = element(
    "div",
    { className: "vg-tools" },
    this.hint,
    button("Reset view", "Back to the first camera or zoom", () => this.panels.resetView()),
    button("PNG", "Download as a slide", () => savePng(this.panels)),
    button("CSV", "Download the numbers", () => saveCsv(this.panels)),
    this.htmlExport.button,
  );
  foot = element("div", { className: "vg-foot" }, this.panels.legend, this.tools);
  root = element("div", { className: "vg-chart" }, this.panels.root, this.dock, this.foot);
  listening = new AbortController();
  observer = new ResizeObserver(() => this.relayout());

  /** @param {HTMLElement} host */
  constructor(host) {
    host.append(this.root);
    const { signal } = this.listening;
    this.observer.observe(this.root);
    addEventListener("resize", () => this.relayout(), { signal });
    addEventListener("keydown", ({ key }) => key === "Escape" && answer?.present && send({ set: { present: 0 } }), {
      signal,
    });
    events.addEventListener("reset", () => this.panels.resetView(), { signal });
    events.addEventListener("answer", () => this.answered(), { signal });
    this.panels.cards.onclick = ({ target }) => {
      const [action, key, other] = /** @type {Element} */ (target).closest("button")?.dataset.action?.split(" ") ?? [];
      if (action === "fix") this.awaitStep(send({ fix: key }), false);
      if (action === "mark") this.moveMarker(Number(key), Number(other), 10);
      if (action === "undo") travel("undo");
    };
    follow(this);
  }

  get page() {
    return this.data?.page ?? "";
  }

  /** The slider by the chart, and in the HTML file. */
  get chosen() {
    return this.data?.sliders.find(({ name }) => name === this.data?.chosen) ?? this.data?.sliders[0];
  }

  /** The link that frames are drawn from: the scenario's, with the values that the page holds during a drag. */
  get frameLink() {
    const link = presentLink();
    return link && withValues(link, { ...this.data?.unlinked, ...this.data?.held });
  }

  /** Whether what is in view is a frame with far fewer points than the full picture, which the route can draw too. */
  get isCoarse() {
    if (Object.keys({ ...this.data?.unlinked, ...this.data?.held }).length) return false;
    return (this.panels.wanted?.packed.byteLength ?? Infinity) < 0.7 * this.settled.packed.byteLength;
  }

  /** @param {string} name */
  follows(name) {
    return this.data?.sliders.some((slider) => slider.name === name) ?? false;
  }

  /** @param {ChartData} data */
  update(data) {
    this.data = data;
    if (data.picture !== this.settled.text) this.settled = { text: data.picture, packed: fromBase64(data.picture) };
    this.placeSlider();
    this.showSettled();
  }

  showSettled() {
    if (!this.data || (this.framed && (isMoving() || this.data.step < this.awaited))) return;
    this.setFramed(false);
    if (this.data.step >= this.awaited) this.dim(false);
    this.panels.show(this.settled.packed, false);
  }

  /** @param {ArrayBuffer} packed */
  showFrame(packed) {
    this.setFramed(true);
    return this.panels.show(packed, true);
  }

  /** Shows a step's full picture, unless Python's own has come. @type {(packed: ArrayBuffer, step: number) => Promise<void>} */
  async showEarly(packed, step) {
    if (!this.data || step !== this.awaited || this.data.step >= step) return;
    this.setFramed(true);
    this.dim(false);
    await this.panels.show(packed, false);
  }

  /** @param {boolean} framed */
  setFramed(framed) {
    if (framed && this.framed) return;
    this.framed = framed;
    for (const part of findAll("settled")) part.classList.toggle("vg-old", framed);
  }

  /**
   * Tells the chart that Python has a new step, and whether what is in view already shows it.
   * @type {(step: number, current: boolean) => void}
   */
  awaitStep(step, current) {
    this.awaited = step;
    if (isMoving()) this.setFramed(false); // a drag with no frames, which Python draws itself
    this.dim(!current);
  }

  /** @param {boolean} behind */
  dim(behind) {
    page.classList.toggle("vg-behind", behind);
  }

  answered() {
    if (!answer?.present) page.classList.remove("vg-controls");
    this.placeSlider();
    this.showSettled();
    // A run that ends in mid-drag writes older texts over those of the frame.
    // It may also have left empty places, for texts that only the browser can write.
    if (this.panels.picture) writeTexts(this.panels.picture.texts);
  }

  relayout() {
    this.placeSlider();
    if (!this.framed) this.panels.refresh();
  }

  /**
   * Returns the height of the panels: what the window has left once the parts that must stay in view have theirs, and
   * at most the page's share of it. On a phone the legend and the buttons may fall below the window.
   */
  measure() {
    const [narrow, { area, bar, single }] = [innerWidth < NARROW, this.panels];
    const { top, bottom } = area.getBoundingClientRect();
    const last = find(narrow ? "lastOnAPhone" : "lastInView");
    const share = (this.data?.height ?? 0) * (answer?.present ? PRESENTED : 1) * innerHeight;
    if (share && !narrow && !last) return Math.max(LEAST_HEIGHT, Math.round(share));
    const own = this.dock.offsetHeight + (narrow ? bar.offsetHeight : this.foot.offsetHeight);
    // Until the chart is drawn, its legend and what follows it are not where they will be.
    const below = last ? Math.max(last.getBoundingClientRect().bottom - bottom, own) : own;
    const left = innerHeight - top - (find("main")?.scrollTop ?? 0) - below - MARGIN;
    // On a phone held upright, a panel that is taller than it is wide gains nothing.
    const most = single || narrow ? TALLEST_ON_A_PHONE * this.root.clientWidth : share || Infinity;
    return Math.floor(Math.max(LEAST_HEIGHT, Math.min(left, most)));
  }

  /** @type {(picture: Picture, settled: boolean) => void} */
  prepare(picture, settled) {
    writeTexts(picture.texts);
    if (!settled) return;
    if (opening) this.panels.look = opening;
    opening = undefined;
    const solid = is3D(picture.figure);
    const camera = this.data?.camera ?? "";
    if (solid && camera && camera !== takenCamera) {
      Object.assign(viewpoint(this.panels.viewpoint), viewFromLink(camera));
    }
    takenCamera = camera;
    if (solid && !hasWebGL() && !canFlatten(picture.figure)) send({ set: { flat: 1 } });
    const flattened = (solid || picture.name === "compare") && !hasWebGL();
    const hints = [
      solid ? "Drag to turn, scroll to zoom." : "Drag to zoom.",
      picture.click ? "Click to move the marker." : "",
    ];
    this.hint.textContent = flattened ? "WebGL is not available here, so surfaces are drawn as maps." : "";
    this.tools.title = hints.join(" ");
  }

  /** @type {(x: number, y: number, digits?: number) => void} */
  moveMarker(x, y, digits = 5) {
    const [across, along] = this.panels.picture?.click ?? [];
    const tidy = (/** @type {number} */ value) => Number(Number(value.toFixed(5 + digits)).toPrecision(digits));
    if (across && along) this.awaitStep(send({ set: { [across]: tidy(x), [along]: tidy(y) } }), false);
  }

  /** Keeps a slider by the chart wherever the sidebar does not show it. */
  placeSlider() {
    const { chosen, data } = this;
    const sidebar = find("openSidebar");
    const docked = chosen && (data?.sliders.length === 1 || answer?.present || !sidebar || innerWidth < NARROW);
    if (this.slider && (!docked || this.slider.spec.name !== chosen.name)) this.slider = void this.slider.close();
    if (docked) {
      this.slider ??= new Slider(chosen);
      this.slider.spec = chosen;
      this.slider.sync();
      if (!this.slider.root.parentNode) this.show.before(this.slider.root);
    }
    const options = data && data.sliders.length > 1 ? data.sliders : [];
    if (this.choice.options.length !== options.length) {
      this.choice.replaceChildren(...options.map(({ name, symbol }) => new Option(symbol, name)));
    }
    this.choice.value = chosen?.name ?? "";
    this.choice.title = docked ? "The slider by the chart" : "The slider in the HTML file, and in a presentation";
    const home = options.length ? (docked ? this.dock : this.tools) : null;
    if (this.choice.parentNode === home) return;
    if (home === this.dock) home.prepend(this.choice);
    else if (home) home.append(this.choice);
    else this.choice.remove();
  }

  close() {
    this.slider?.close();
    this.htmlExport.cancel();
    this.observer.disconnect();
    this.listening.abort();
    this.panels.close();
    this.root.remove();
    // When a chart moves on the page, the old one lingers beside the new, and may have taken back the painter's canvas.
    if (followed() !== this) return void followed()?.panels.refresh();
    follow(undefined);
    this.dim(false);
  }
}
