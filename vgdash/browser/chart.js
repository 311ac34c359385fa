// The chart component: a canvas that is redrawn in place, and a row of buttons under it.

import { canvasFor } from "./canvas.js";
import { element, isDragging, onAnswer } from "./channel.js";
import { downloads } from "./downloads.js";
import { fitScenes, flatten, hasWebGL, readFigure, readTheme, sceneNames } from "./figure.js";

const LEAST_HEIGHT = 340;
const KEYS = {
  ArrowLeft: [0.15, 0, 1],
  ArrowRight: [-0.15, 0, 1],
  ArrowUp: [0, 0.1, 1],
  ArrowDown: [0, -0.1, 1],
  "+": [0, 0, 0.9],
  "-": [0, 0, 1 / 0.9],
};

const charts = new WeakMap();

class Chart {
  constructor(host) {
    this.stage = element("div", { className: "vg-stage", tabIndex: 0, role: "img" });
    this.stage.onkeydown = (event) => KEYS[event.key] && this.canvas.orbit(...KEYS[event.key]) && event.preventDefault();
    this.hint = element("span");
    const button = (textContent, title, onclick) => element("button", { textContent, title, onclick });
    const reset = button("Reset view", "Back to the first camera or zoom", () => {
      this.canvas.forgetViewpoint();
      this.update(true);
    });
    const savers = Object.entries(downloads).map(([format, save]) =>
      button(format, `Download as ${format}`, () => save(this.canvas.plot, this.data)),
    );
    this.tools = element("div", { className: "vg-tools" }, this.hint, reset, ...savers);
    this.root = element("div", { className: "vg-chart" }, this.stage, this.tools);
    host.append(this.root);

    const refresh = () => this.update();
    const observer = new ResizeObserver(refresh);
    observer.observe(this.root);
    const listening = new AbortController();
    window.addEventListener("resize", refresh, { signal: listening.signal });
    window.addEventListener("vg-reset", () => this.update(true), { signal: listening.signal });
    const stopListening = onAnswer(refresh);
    this.close = () => {
      observer.disconnect();
      listening.abort();
      stopListening();
      this.root.remove();
      charts.delete(host);
    };
  }

  // The rest of the window, or a share of it. It holds still during a drag.
  measure() {
    if (this.height && isDragging()) return this.height;
    if (this.data.height) return Math.max(LEAST_HEIGHT, Math.round(this.data.height * innerHeight));
    const top = this.stage.getBoundingClientRect().top + (this.root.closest("[data-testid=stMain]")?.scrollTop ?? 0);
    return Math.max(LEAST_HEIGHT, Math.floor(innerHeight - top - this.tools.offsetHeight - 6));
  }

  // Draws the newest data, once the draw before it is done, and only if something has changed.
  async update(force = false) {
    if (force) this.drawn = null;
    if (this.busy) return void (this.again = true);
    const width = this.root.clientWidth;
    if (!this.root.isConnected || !width) return;
    const theme = readTheme(this.root);
    const height = (this.height = this.measure());
    const wanted = [this.data.figure, this.data.frame, width, height, theme.ink, theme.size];
    if (this.drawn?.every((value, index) => value === wanted[index])) return;
    this.drawn = wanted;
    this.busy = true;
    try {
      await this.draw(theme, width, height);
    } finally {
      this.busy = false;
    }
    if (this.again) {
      this.again = false;
      this.update();
    }
  }

  async draw(theme, width, height) {
    const { name, frame, click, label } = this.data;
    let figure = readFigure(this.data.figure, theme);
    const solid = sceneNames(figure.layout).length > 0;
    const hints = [solid ? "Drag to turn, scroll to zoom." : "Drag to zoom.", click ? "Click to move the marker." : ""];
    if (solid && !hasWebGL) {
      figure = flatten(figure);
      hints[0] = "WebGL is not available in this browser, so the surfaces are drawn as heat maps, without overlays.";
    }
    this.hint.textContent = hints.join(" ");
    this.hint.classList.toggle("vg-alert", solid && !hasWebGL);
    this.stage.ariaLabel = label;
    this.stage.style.height = `${height}px`;
    Object.assign(figure.layout, { width, height });
    fitScenes(figure.layout);
    this.canvas = canvasFor(name, figure.layout);
    if (this.canvas.plot.parentNode !== this.stage) this.stage.replaceChildren(this.canvas.plot);
    await this.canvas.draw(figure, `${name} ${frame}`, click);
  }
}

export function chart({ data, parentElement }) {
  if (!charts.has(parentElement)) charts.set(parentElement, new Chart(parentElement));
  const found = charts.get(parentElement);
  found.data = data;
  found.update();
  return found.close;
}
