// A Plotly chart that outlives the Streamlit element showing it.
//
// Browsers allow few WebGL contexts and free them late. So 3D charts share one canvas for each number of
// scenes, which moves from page to page, and no context is ever thrown away. Cameras and zooms are kept
// apart from the canvases, by the frame that they belong to.

import { element, send } from "./channel.js";
import { sceneNames, softwareWebGL } from "./figure.js";

const CLICK_PIXELS = 4;
const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false, plotGlPixelRatio: softwareWebGL ? 1 : 2 };

await new Promise((resolve, reject) => {
  const src = new URL("plotly.min.js", import.meta.url);
  document.head.append(element("script", { src, onload: resolve, onerror: reject }));
});

const canvases = new Map();
const viewpoints = new Map(); // frame → { camera } or { xaxis: range, … }
const frames = (count) => new Promise((done) => (count ? requestAnimationFrame(() => done(frames(count - 1))) : done()));

window.addEventListener("vg-reset", () => viewpoints.clear());

export function canvasFor(name, layout) {
  const key = sceneNames(layout).length || name;
  if (!canvases.has(key)) canvases.set(key, new Canvas());
  return canvases.get(key);
}

class Canvas {
  constructor() {
    this.plot = element("div", { className: "vg-plot" });
    this.hovered = null;
    this.leader = null; // the scene that the hand is turning
    const listen = (type, listener) => this.plot.addEventListener(type, listener, { capture: true, passive: true });
    listen("pointerdown", (event) => this.press(event));
    listen("wheel", (event) => {
      this.lead(event);
      requestAnimationFrame(() => this.follow());
      this.settle();
    });
  }

  get scenes() {
    return sceneNames(this.plot.layout ?? {});
  }

  get viewpoint() {
    if (!viewpoints.has(this.frame)) viewpoints.set(this.frame, {});
    return viewpoints.get(this.frame);
  }

  async draw(figure, frame, click) {
    if (frame === this.frame) this.readCamera();
    else this.leader = null;
    Object.assign(this, { frame, click });
    const { camera, ...ranges } = this.viewpoint;
    for (const name of sceneNames(figure.layout)) if (camera) figure.layout[name].camera = structuredClone(camera);
    for (const [axis, range] of Object.entries(ranges)) {
      if (figure.layout[axis]) Object.assign(figure.layout[axis], { range: [...range], autorange: false });
    }
    if (this.scenes.some((name) => this.scene(name)?.glplot?.gl.isContextLost())) Plotly.purge(this.plot);
    const fresh = !this.plot.layout;
    await Plotly.react(this.plot, figure.data, figure.layout, CONFIG);
    if (fresh) this.subscribe();
    if (stopResampling(this.scene("scene"))) await Plotly.redraw(this.plot);
  }

  scene(name) {
    return this.plot._fullLayout?.[name]?._scene;
  }

  subscribe() {
    this.plot.on("plotly_hover", ({ points }) => (this.hovered = points[0]));
    this.plot.on("plotly_unhover", () => (this.hovered = null));
    this.plot.on("plotly_relayouting", () => this.follow());
    this.plot.on("plotly_relayout", (changes) => {
      for (const key of Object.keys(changes)) {
        const axis = key.match(/^([xy]axis\d*)\.range/)?.[1];
        if (axis) this.viewpoint[axis] = [...this.plot.layout[axis].range];
        // One scene turned by a script leads the others, like one turned by hand.
        if (/^scene\d*\.camera/.test(key) && !this.aiming && !this.leader) {
          this.leader = key.split(".")[0];
          this.settle();
        }
      }
    });
  }

  lead({ clientX, clientY }) {
    const under = (name) => {
      const box = this.scene(name).container.getBoundingClientRect();
      return clientX >= box.left && clientX <= box.right && clientY >= box.top && clientY <= box.bottom;
    };
    this.leader = this.scenes.find(under) ?? this.leader;
  }

  readCamera() {
    if (this.leader) this.viewpoint.camera = this.scene(this.leader).getCamera();
  }

  // Turns the other scenes to the leader's camera. A relayout would also pull the leader back to its last one.
  follow() {
    if (!this.leader) return;
    this.readCamera();
    for (const name of this.scenes.filter((name) => name !== this.leader)) {
      this.scene(name).setViewport({ ...this.plot._fullLayout[name], camera: this.viewpoint.camera });
    }
  }

  // Writes the camera into every scene's layout.
  async aim() {
    if (!this.scenes.length || !this.viewpoint.camera) return;
    const cameras = this.scenes.map((name) => [`${name}.camera`, structuredClone(this.viewpoint.camera)]);
    this.aiming = true;
    await Plotly.relayout(this.plot, Object.fromEntries(cameras));
    this.aiming = false;
  }

  // The camera may move on after the last event, so follow it until it rests.
  settle() {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      const before = JSON.stringify(this.viewpoint.camera);
      this.follow();
      if (this.pressed) return;
      if (JSON.stringify(this.viewpoint.camera) !== before) return this.settle();
      this.leader = null;
      this.aim();
    }, 100);
  }

  // Plotly's own click misses quick clicks and fires after drags. The last hover is what counts here.
  press(down) {
    this.lead(down);
    this.pressed = true;
    const release = async (up) => {
      this.pressed = false;
      if (this.leader) this.settle();
      if (down.button !== 0 || !this.click || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) >= CLICK_PIXELS) return;
      const point = this.scenes.length ? await frames(3).then(() => this.hovered) : this.pointAt(up);
      const tidy = (value) => Number(Number(value.toFixed(10)).toPrecision(5));
      if (point) send({ [this.click[0]]: tidy(point.x), [this.click[1]]: tidy(point.y) });
    };
    window.addEventListener("pointerup", release, { once: true, capture: true });
  }

  // The data under the pointer on a flat chart.
  pointAt({ clientX, clientY }) {
    const box = this.plot.getBoundingClientRect();
    for (const { xaxis, yaxis } of Object.values(this.plot._fullLayout._plots)) {
      const [x, y] = [clientX - box.left - xaxis._offset, clientY - box.top - yaxis._offset];
      if (x < 0 || x > xaxis._length || y < 0 || y > yaxis._length) continue;
      return { x: Number(xaxis.p2d(x).toPrecision(3)), y: Number(yaxis.p2d(y).toPrecision(3)) };
    }
    return null;
  }

  // Turns, tilts and zooms from the keyboard.
  orbit(turn, tilt, zoom) {
    if (!this.scenes.length) return false;
    const camera = this.scene("scene").getCamera();
    const [x, y, z] = [..."xyz"].map((axis) => camera.eye[axis] - camera.center[axis]);
    const radius = zoom * Math.hypot(x, y, z);
    const around = Math.atan2(y, x) + turn;
    const up = Math.max(-1.5, Math.min(1.5, Math.atan2(z, Math.hypot(x, y)) + tilt));
    const direction = { x: Math.cos(up) * Math.cos(around), y: Math.cos(up) * Math.sin(around), z: Math.sin(up) };
    for (const axis of "xyz") camera.eye[axis] = camera.center[axis] + radius * direction[axis];
    this.viewpoint.camera = camera;
    this.aim();
    return true;
  }

  forgetViewpoint() {
    this.leader = null;
    viewpoints.delete(this.frame);
  }
}

// Plotly resamples every surface to over 120 points a side, which is slow and shows values that nobody
// computed. It has no option for this, so its estimate is replaced. Returns whether that happened just now.
function stopResampling(scene) {
  const surface = Object.values(scene?.traces ?? {}).find((trace) => trace.estimateScale);
  if (!surface || surface.estimateScale === unscaled) return false;
  const prototype = Object.getPrototypeOf(surface);
  const { handlePick } = prototype;
  prototype.estimateScale = unscaled;
  // Picking allows for a row of padding that only resampled surfaces have.
  prototype.handlePick = function (selection) {
    if (selection.object !== this.surface) return undefined;
    const { index } = selection.data;
    selection.data.index = index.map((place) => place + 1);
    const picked = handlePick.call(this, selection);
    selection.data.index = index;
    return picked;
  };
  return true;
}

const unscaled = () => 1;
