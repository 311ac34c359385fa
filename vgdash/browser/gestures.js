// What a hand does to a chart: turning all its scenes together, zooming, and clicking.

import { announce, painted } from "./dom.js";
import { refit } from "./fit.js";
import { lens, sceneOf, turnScene } from "./insides.js";
import { sceneNames, suffix } from "./picture.js";
import { viewpoint } from "./viewpoints.js";

const CLICK_PIXELS = 4;
const SETTLE_MS = 100;

/** @param {Camera} camera */
const distance = ({ eye, center }) => Math.hypot(eye.x - center.x, eye.y - center.y, eye.z - center.z);

export class Gestures {
  viewpoint = "";
  /** The scene that the hand is turning. @type {`scene${string}` | undefined} */
  leader;
  /** Its camera when the hand came. @type {Camera | undefined} */
  start;
  /** @type {Vector | undefined} */
  hovered;
  /** Whether a finger turns or zooms the chart. Otherwise it scrolls the page. */
  grabsTouch = false;
  pressed = false;
  aiming = false;
  settling = 0;
  /** @type {((x: number, y: number) => void) | undefined} */
  onClick;

  /** @param {Plot} plot @param {() => void} onZoom */
  constructor(plot, onZoom) {
    this.plot = plot;
    this.onZoom = onZoom;
    const early = { capture: true, passive: true };
    plot.addEventListener("pointerdown", (event) => this.press(event), early);
    plot.addEventListener("wheel", (event) => {
      this.lead(event);
      requestAnimationFrame(() => this.follow());
      this.settle();
    }, early);
    for (const type of ["touchstart", "touchmove", "touchend"]) {
      plot.addEventListener(type, (event) => this.grabsTouch || event.stopPropagation(), early);
    }
  }

  get scenes() {
    return this.plot.layout ? sceneNames(this.plot.layout) : [];
  }

  /** Call before each draw. @param {string} name */
  attend(name) {
    if (name === this.viewpoint) this.readCamera();
    else this.leader = undefined;
    this.viewpoint = name;
  }

  subscribe() {
    this.plot.on("plotly_hover", ({ points }) => (this.hovered = points[0]));
    this.plot.on("plotly_unhover", () => (this.hovered = undefined));
    this.plot.on("plotly_relayouting", () => this.follow());
    this.plot.on("plotly_relayout", (changes) => {
      for (const key of Object.keys(changes)) {
        const axis = /** @type {`xaxis${string}` | undefined} */ (key.match(/^([xy]axis\d*)\.range/)?.[1]);
        if (axis && this.plot.layout) viewpoint(this.viewpoint).ranges[axis] = [...this.plot.layout[axis].range];
        // One scene turned by a script leads the others, like one turned by hand.
        if (/^scene\d*\.camera/.test(key) && !this.aiming && !this.leader && !this.pressed) {
          this.leader = this.scenes.find((name) => key.startsWith(`${name}.`));
          this.settle();
        }
      }
      this.onZoom();
    });
  }

  /** The pointer's place as shares of the chart, from the bottom left. @param {MouseEvent} event */
  shares({ clientX, clientY }) {
    const box = this.plot.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
  }

  /** @param {MouseEvent} event */
  lead(event) {
    const [x, y] = this.shares(event);
    const under = (/** @type {`scene${string}`} */ name) => {
      const domain = this.plot.layout?.[name].domain;
      return domain && along(domain.x, x) !== undefined && along(domain.y, y) !== undefined;
    };
    this.leader = this.scenes.find(under) ?? this.leader;
    this.start ??= this.camera();
  }

  camera() {
    const name = this.leader ?? this.scenes[0];
    return name && (sceneOf(this.plot, name)?.getCamera?.() ?? structuredClone(this.plot.layout?.[name].camera));
  }

  /** Keeps the leader's camera, if the hand has moved it. A click alone leaves the chart to fit its panel. */
  readCamera() {
    const [camera, start] = [this.leader && this.camera(), this.start];
    if (!camera) return;
    const { x, y, z } = camera.eye;
    const still = start && Math.hypot(x - start.eye.x, y - start.eye.y, z - start.eye.z) < 1e-6;
    if (!still) viewpoint(this.viewpoint).camera = camera;
  }

  /** Turns the other scenes to the leader's camera. */
  follow() {
    this.readCamera();
    const { camera } = viewpoint(this.viewpoint);
    if (!this.leader || !camera) return;
    for (const name of this.scenes) if (name !== this.leader) turnScene(this.plot, name, camera);
  }

  /** Writes the camera into every scene's layout, and into the link. */
  async aim() {
    const { camera } = viewpoint(this.viewpoint);
    if (!this.scenes.length || !camera) return;
    this.aiming = true;
    const cameras = this.scenes.map((name) => [`${name}.camera`, structuredClone(camera)]);
    await Plotly.relayout(this.plot, Object.fromEntries(cameras));
    this.aiming = false;
    announce("camera");
  }

  /** A long box that is turned would leave its panel. Once the hand has zoomed, the distance is its own choice. */
  keepInView() {
    const [view, { layout }] = [viewpoint(this.viewpoint), this.plot];
    const { camera } = view;
    const domain = layout?.scene?.domain;
    if (!camera || !this.start || !layout || !domain) return;
    view.zoomed ||= Math.abs(distance(camera) / distance(this.start) - 1) > 0.01;
    const { scene, width = 0, height = 0 } = layout;
    const [across, up] = [domain.x, domain.y].map(([from, to]) => to - from);
    if (!view.zoomed) view.camera = refit(camera, scene, across * width, up * height, lens);
  }

  /** The camera may move on after the last event, so this follows it until it rests. */
  settle() {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      const before = JSON.stringify(viewpoint(this.viewpoint).camera);
      this.follow();
      if (this.pressed) return;
      if (JSON.stringify(viewpoint(this.viewpoint).camera) !== before) return this.settle();
      this.keepInView();
      this.leader = this.start = undefined;
      this.aim();
    }, SETTLE_MS);
  }

  /**
   * Plotly's own click misses quick clicks and fires after drags. The last hover is what counts here.
   * @param {PointerEvent} down
   */
  press(down) {
    this.lead(down);
    this.pressed = true;
    const ended = new AbortController();
    /** @param {PointerEvent} up */
    const release = async (up) => {
      ended.abort();
      this.pressed = false;
      if (this.leader) this.settle();
      const still = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < CLICK_PIXELS;
      if (down.button !== 0 || up.type !== "pointerup" || !still) return;
      for (let frame = 0; frame < 3 * Math.sign(this.scenes.length); frame++) await painted();
      const point = this.scenes.length ? this.hovered : this.pointAt(up);
      const tidy = (/** @type {number} */ value) => Number(Number(value.toFixed(10)).toPrecision(5));
      if (point) this.onClick?.(tidy(point.x), tidy(point.y));
    };
    const options = { capture: true, signal: ended.signal };
    addEventListener("pointerup", release, options);
    addEventListener("pointercancel", release, options);
  }

  /** The data under the pointer on a flat chart, to the digits that a pixel can tell. @param {MouseEvent} event */
  pointAt(event) {
    const { layout } = this.plot;
    const shares = this.shares(event);
    for (let index = 0; layout && `xaxis${suffix(index)}` in layout; index++) {
      const [x, y] = [layout[`xaxis${suffix(index)}`], layout[`yaxis${suffix(index)}`]].map(({ domain, range }, k) => {
        const share = domain && along(domain, shares[k]);
        const step = 10 ** Math.floor(Math.log10((range[1] - range[0]) / 100));
        return share === undefined ? NaN : step * Math.round((range[0] + share * (range[1] - range[0])) / step);
      });
      if (!Number.isNaN(x + y)) return { x, y };
    }
    return undefined;
  }

  /** Turns, tilts and zooms from the keyboard. @type {(turn: number, tilt: number, zoom: number) => boolean} */
  orbit(turn, tilt, zoom) {
    const camera = this.camera();
    if (!camera) return false;
    const { eye, center } = camera;
    const [x, y, z] = [eye.x - center.x, eye.y - center.y, eye.z - center.z];
    const radius = zoom * Math.hypot(x, y, z);
    const around = Math.atan2(y, x) + turn;
    const up = Math.max(-1.5, Math.min(1.5, Math.atan2(z, Math.hypot(x, y)) + tilt));
    eye.x = center.x + radius * Math.cos(up) * Math.cos(around);
    eye.y = center.y + radius * Math.cos(up) * Math.sin(around);
    eye.z = center.z + radius * Math.sin(up);
    viewpoint(this.viewpoint).camera = camera;
    this.aim();
    return true;
  }
}

/**
 * How far along a range a value lies, from 0 to 1, if it lies in it.
 * @type {(range: Range2, value: number) => number | undefined}
 */
const along = ([low, high], value) => (value >= low && value <= high ? (value - low) / (high - low) : undefined);
