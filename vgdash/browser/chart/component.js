// The chart component: its panels, the slider that stands by it on small screens and in a presentation, and its buttons.

import { fromBase64 } from "../base64.js";
import { answer, presentLink, send, withValues } from "../channel.js";
import { Dock } from "../controls/dock.js";
import { button, div, element, whenAnnounced } from "../dom.js";
import { saveCsv } from "../export/csv.js";
import { saveChartAsHtml } from "../export/html.js";
import { savePng } from "../export/png.js";
import { SlowDownload } from "../export/save.js";
import { follow, followed, isMoving, PAGE_DRIVER } from "../frames/drag.js";
import { canFlatten } from "../plot/heatmaps.js";
import { viewFromLink } from "../scene/camera.js";
import { hasWebGL } from "../scene/painter.js";
import { container, find, findAll } from "../streamlit.js";
import { is3D } from "./figure.js";
import { NARROW } from "./layout.js";
import { Panels, writeTexts } from "./panels.js";
import { lookFromLink, viewpoint } from "./viewpoints.js";

const LEAST_HEIGHT = 250;
const MARGIN = 4; // pixels at the foot of the window
const PRESENTED = 1.3; // times its usual share of the window, for a chart in a presentation
const TALLEST_ON_A_PHONE = 1.25; // times its width
const page = document.documentElement;

// A camera that comes with a link, or with a button that opens another page, belongs to the first chart after it.
let takenCamera = "";
/** The zoom and the hidden curves of the link that the app was opened with. @type {Look | undefined} */
let opening = lookFromLink(new URLSearchParams(location.search));

export class Chart {
  /** The settled picture, unpacked from `data`. */
  settled = { text: "", packed: new ArrayBuffer(0) };
  /** The step whose picture is awaited. Until it comes, earlier ones are not drawn over a frame. */
  awaited = 0;
  framed = false;

  /** @type {Panels} */
  panels = new Panels({
    height: () => this.measure(),
    prepare: (picture, settled) => this.prepare(picture, settled),
    move: (values) => this.awaitStep(send({ set: values }), false),
    act: (action) => this.awaitStep(send({ action }), false),
  });
  show = div(
    "vg-presenting",
    button("Controls", "Show or hide the pages and the controls", () => {
      page.classList.toggle("vg-controls");
      this.panels.refresh();
    }),
    button("Exit", "Leave the presentation (Esc)", () => send({ set: { present: 0 } })),
  );
  dock = new Dock(PAGE_DRIVER, (slider) => send({ set: { slider } }));
  hint = element("span", { className: "vg-hint" });
  html = new SlowDownload("HTML", "Download as one file that works offline, with a slider", () => this.saveHtml());
  tools = div(
    "vg-tools",
    this.hint,
    button("Reset view", "Back to the first camera or zoom", () => this.panels.resetView()),
    button("PNG", "Download as a slide", () => savePng(this.panels)),
    button("CSV", "Download the numbers", () => saveCsv(this.panels)),
    this.html.button,
  );
  foot = div("vg-foot", this.panels.legend, this.tools);
  root = div("vg-chart", this.panels.root, this.dock.root, this.foot);
  observer = new ResizeObserver(() => this.relayout());

  /** @param {AbortSignal} signal @param {ChartData} data */
  constructor(signal, data) {
    this.data = data;
    this.dock.root.append(this.show);
    // When anything above the chart comes or goes, the chart's own size stays, and only the page's changes.
    for (const part of [this.root, find("content")]) if (part) this.observer.observe(part);
    addEventListener("resize", () => this.relayout(), { signal });
    addEventListener("keydown", ({ key }) => key === "Escape" && answer?.present && send({ set: { present: 0 } }), {
      signal,
    });
    whenAnnounced("answer", () => this.answered(), signal);
    follow(this);
  }

  /** The link that frames are drawn from: the scenario's, with the values that the page holds during a drag. */
  get frameLink() {
    const link = presentLink();
    return link && withValues(link, { ...this.data.unlinked, ...this.data.held });
  }

  /** Whether what is in view is a frame with far fewer points than the full picture, which the route can draw too. */
  get isCoarse() {
    if (Object.keys({ ...this.data.unlinked, ...this.data.held }).length) return false;
    return (this.panels.wanted?.packed.byteLength ?? Infinity) < 0.7 * this.settled.packed.byteLength;
  }

  /** @param {string} name */
  follows(name) {
    return this.data.sliders.some((slider) => slider.name === name);
  }

  /** @param {ChartData} data */
  update(data) {
    this.data = data;
    if (data.picture !== this.settled.text) this.settled = { text: data.picture, packed: fromBase64(data.picture) };
    this.placeSlider();
    this.showSettled();
  }

  showSettled() {
    if (this.framed && (isMoving() || this.data.step < this.awaited)) return;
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
    if (step !== this.awaited || this.data.step >= step) return;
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

  /** Returns the height of the panels, in pixels. */
  measure() {
    const isNarrow = innerWidth < NARROW;
    const { height, above } = this.data;
    const share = (height ?? 0) * (answer?.present ? PRESENTED : 1) * innerHeight;
    const last = container(above[isNarrow ? 1 : 0]);
    if (share && !isNarrow && !last) return Math.max(LEAST_HEIGHT, Math.round(share));
    // On a phone held upright, a panel that is taller than it is wide gains nothing.
    const most = this.panels.single || isNarrow ? TALLEST_ON_A_PHONE * this.root.clientWidth : share || Infinity;
    return Math.floor(Math.max(LEAST_HEIGHT, Math.min(this.heightLeft(last, isNarrow), most)));
  }

  /**
   * Returns what the window has left for the panels, once all down to `last` is in view.
   * @type {(last: Element | null, isNarrow: boolean) => number}
   */
  heightLeft(last, isNarrow) {
    const { top, bottom } = this.panels.area.getBoundingClientRect();
    const above = top + (find("main")?.scrollTop ?? 0);
    // On a phone the legend and the buttons may fall below the window.
    const ownParts = this.dock.root.offsetHeight + (isNarrow ? this.panels.bar : this.foot).offsetHeight;
    // Until the chart is drawn, what follows it is not yet where it will be, so its own parts are the least.
    const below = Math.max(last ? last.getBoundingClientRect().bottom - bottom : 0, ownParts);
    return innerHeight - above - below - MARGIN;
  }

  /** @type {(picture: Picture, settled: boolean) => void} */
  prepare(picture, settled) {
    writeTexts(picture.texts);
    if (!settled) return;
    if (opening) this.panels.look = opening;
    opening = undefined;
    const solid = is3D(picture.figure);
    const { camera } = this.data;
    if (solid && camera && camera !== takenCamera) {
      Object.assign(viewpoint(this.panels.viewName), viewFromLink(camera));
    }
    takenCamera = camera;
    if (solid && picture.flat && !hasWebGL() && !canFlatten(picture.figure)) send({ set: { [picture.flat]: 1 } });
    const flattened = (solid || picture.flat) && !hasWebGL();
    this.hint.textContent = flattened ? "WebGL is not available here, so surfaces are drawn as maps." : "";
    const dragging = solid ? "Drag to turn, scroll to zoom." : "Drag to zoom.";
    this.tools.title = picture.click ? `${dragging} Click to move the marker.` : dragging;
  }

  /** Keeps a slider by the chart wherever the sidebar does not show it. */
  placeSlider() {
    const { sliders, chosen } = this.data;
    const isDocked = sliders.length === 1 || answer?.present || !find("openSidebar") || innerWidth < NARROW;
    this.dock.set(sliders, chosen, isDocked ? undefined : this.tools);
    this.dock.choice.title = isDocked
      ? "The slider by the chart"
      : "The slider in the HTML file, and in a presentation";
  }

  saveHtml() {
    this.html.toggle((signal, progress) => saveChartAsHtml(this, signal, progress)).catch(() => {
      this.hint.textContent = "The file could not be made: the server did not answer.";
    });
  }

  close() {
    this.dock.close();
    this.html.making?.abort();
    this.observer.disconnect();
    this.panels.close();
    // When a chart moves on the page, the old one lingers beside the new, and may have taken back the painter's canvas.
    if (followed() !== this) return void followed()?.panels.refresh();
    follow(undefined);
    this.dim(false);
  }
}
