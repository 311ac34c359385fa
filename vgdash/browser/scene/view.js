// A 3D chart on the screen: its scenes share one camera, and are painted in less detail while they move.

import { announce, div, element, markup, write } from "../dom.js";
import { remembering } from "../same.js";
import { distanceOf, orbited, panned, Projection, toVector, zoomed } from "./camera.js";
import { channels, palette } from "./colours.js";
import { listen } from "./gestures.js";
import { sharedPainter } from "./painter.js";
import { hoverText, pick } from "./pick.js";
import { Raster } from "./raster.js";
import { scenesOf } from "./scene.js";
import { forgetWidths, useFont, writeLabels } from "./text.js";
import { TriangleList } from "./triangles.js";

const REST_MS = 220;
const WARM_UP_MS = 60;
const warmUps = { left: 16, timer: 0 };
const MOST_PIXEL_RATIO = 3;

/** @typedef {import("./scene.js").Scene} Scene */

const [list, raster] = [new TriangleList(), new Raster()];
const paletteOf = remembering(palette);

document.fonts.addEventListener("loadingdone", () => (forgetWidths(), announce("redraw")));

/** Returns a viewpoint's camera, fitted to the scene unless it is fixed. @type {(scene: Scene, view: Viewpoint) => Camera} */
const cameraFor = (scene, { camera, fixed }) => (camera && fixed ? camera : scene.fit(camera));

/**
 * Projects a figure's scenes, and sets the pen's font for their labels.
 * @type {(scenes: Scene[], layout: Layout, room: Room, camera: Camera, pen: CanvasRenderingContext2D, plain?: boolean) => { painting: Omit<import("./painter.js").Painting, "ratio">, labels: import("./axes.js").Label[] }}
 */
function render(scenes, layout, { width, height, theme }, camera, pen, plain = false) {
  const widthOf = useFont(pen, `${scenes[0].size}px ${theme.family}`);
  list.clear();
  const labels = scenes.flatMap((scene) => scene.render(list, camera, widthOf, plain));
  const colours = paletteOf(layout.coloraxis?.colorscale ?? [[0, "#888"], [1, "#888"]], theme.paper);
  return { painting: { list, palette: colours, paper: channels(theme.paper), width, height }, labels };
}

/**
 * Paints without WebGL: the whole chart, or `only` some of its scenes.
 * @type {(pen: CanvasRenderingContext2D, painting: import("./painter.js").Painting, only?: Scene[]) => void}
 */
function putPixels(pen, painting, only) {
  const image = new ImageData(raster.paint(painting, Boolean(only)), pen.canvas.width);
  if (!only) return pen.putImageData(image, 0, 0);
  for (const { cell } of only) pen.putImageData(image, 0, 0, cell.left, cell.top, cell.width, cell.height);
}

/** Draws a 3D figure as an image, at `ratio` times the room's size. @type {(figure: Figure, room: Room, view: Viewpoint, ratio: number) => HTMLCanvasElement} */
export function sceneImage(figure, room, view, ratio) {
  const image = element("canvas", { width: Math.round(ratio * room.width), height: Math.round(ratio * room.height) });
  const pen = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
  const [scenes, painter] = [scenesOf(figure, room), sharedPainter()];
  const { painting, labels } = render(scenes, figure.layout, room, cameraFor(scenes[0], view), pen);
  painter?.paint({ ...painting, ratio });
  if (painter) pen.drawImage(painter.canvas, 0, 0);
  writeLabels(pen, labels, room.theme, ratio, true);
  announce("redraw"); // this drew over the canvas of the chart on the screen
  return image;
}

/**
 * Paints a chart out of sight a few times, while the page is idle. The browser compiles code only once it has run for a
 * while, and would otherwise do that during the first drag.
 * @param {SceneView} view
 */
function warmUp(view) {
  if (warmUps.left <= 0 || warmUps.timer) return;
  warmUps.timer = setTimeout(() => {
    warmUps.timer = 0;
    if (!view.shown || view.rastered) return;
    const { figure, room, camera } = view.shown;
    const scenes = scenesOf(figure, room).slice(0, 1);
    raster.paint({ ...render(scenes, figure.layout, room, camera, view.pen, true).painting, ratio: 1 });
    warmUps.left--;
    warmUp(view);
  }, WARM_UP_MS);
}

export class SceneView {
  text = element("canvas");
  pen = /** @type {CanvasRenderingContext2D} */ (this.text.getContext("2d"));
  /** Holds a picture in motion, with its labels. It is opaque, so the browser need not draw what lies beneath. */
  motion = element("canvas");
  motionPen = /** @type {CanvasRenderingContext2D} */ (this.motion.getContext("2d", { alpha: false }));
  dot = element("i", { className: "vg-hover-dot", hidden: true });
  tip = element("div", { className: "vg-hover", hidden: true });
  /** Like Plotly's element, it has the figure in view as `data` and `layout`. */
  plot = /** @type {Plot} */ (div("vg-plot vg-scene", this.text, this.dot, this.tip));
  parts = [this.plot];
  /** @type {{ figure: Figure, room: Room, scenes: Scene[], viewpoint: Viewpoint, camera: Camera } | undefined} */
  shown;
  /** Where the mouse is, or where a finger last tapped. @type {Range2 | undefined} */
  pointer;
  /** What the last picture showed, if raster.js painted it. @type {{ scenes: Scene[], camera: Camera } | undefined} */
  rastered;
  isTurning = false;
  restTimer = 0;
  frameRequest = 0;

  /** @param {ViewOwner} owner */
  constructor(owner) {
    listen(this, owner);
  }

  /** Whether the painter's canvas is still here. Another chart may have taken it. */
  get isIntact() {
    return (sharedPainter()?.canvas ?? this.text).parentNode === this.plot;
  }

  /** @type {(figure: Figure, room: Room, viewpoint: Viewpoint, dragging: boolean) => void} */
  draw(figure, room, viewpoint, dragging) {
    const scenes = scenesOf(figure, room, this.shown?.scenes);
    this.shown = { figure, room, scenes, viewpoint, camera: cameraFor(scenes[0], viewpoint) };
    const size = `width:${room.width}px;height:${room.height}px`;
    if (this.plot.getAttribute("style") !== size) this.plot.setAttribute("style", size);
    this.showValues(dragging ? undefined : this.pointer);
    this.paint(dragging || this.isTurning);
    if (!dragging && sharedPainter()?.isSoftware) warmUp(this);
  }

  /** @param {boolean} moving */
  paint(moving) {
    if (!this.shown) return;
    const { figure, room, scenes, camera } = this.shown;
    const painter = sharedPainter();
    const plain = moving && (painter?.isSoftware ?? true);
    const ratio = Math.min(devicePixelRatio, plain ? 1 : MOST_PIXEL_RATIO);
    const pen = plain ? this.motionPen : this.pen;
    const size = [room.width, room.height].map((length) => Math.round(ratio * length));
    if (String(size) !== String([pen.canvas.width, pen.canvas.height])) [pen.canvas.width, pen.canvas.height] = size;

    if (painter && !this.isIntact) this.plot.prepend(painter.canvas);
    for (const canvas of [painter?.canvas, this.text]) if (canvas && canvas.hidden !== plain) canvas.hidden = plain;
    if (!plain) this.motion.remove();
    else if (!this.motion.parentNode) this.text.after(this.motion);
    // In motion, a panel that has not changed stays on the canvas as it is.
    const kept = plain && this.rastered?.camera === camera ? this.rastered.scenes : [];
    const fresh = scenes.filter((scene) => !kept.includes(scene));
    this.rastered = plain ? { scenes, camera } : undefined;
    if (fresh.length) {
      const { painting, labels } = render(fresh, figure.layout, room, camera, pen, plain);
      if (painter && !plain) {
        painter.paint({ ...painting, ratio });
        pen.clearRect(0, 0, size[0], size[1]);
      } else putPixels(pen, { ...painting, ratio }, fresh.length < scenes.length ? fresh : undefined);
      writeLabels(pen, labels, room.theme, ratio, !plain);
    }
    this.publish(this.shown);

    clearTimeout(this.restTimer);
    if (moving) this.restTimer = setTimeout(() => this.rest(plain), REST_MS);
  }

  /** @param {boolean} wasPlain */
  rest(wasPlain) {
    if (wasPlain && this.isIntact) this.paint(false);
    if (this.isTurning) announce("look");
    this.isTurning = false;
  }

  /** Puts the figure on the element, with the boxes, cells and camera that it was drawn with. @param {NonNullable<SceneView["shown"]>} shown */
  publish({ figure, room: { width, height, theme }, scenes, camera }) {
    /** @type {Layout} */
    const layout = { ...figure.layout, width, height, font: { size: theme.size } };
    for (const { name, box, cell } of scenes) {
      const x = /** @type {Range2} */ ([cell.left / width, (cell.left + cell.width) / width]);
      const y = /** @type {Range2} */ ([1 - (cell.top + cell.height) / height, 1 - cell.top / height]);
      layout[name] = { ...layout[name], aspectratio: toVector(box), camera, domain: { x, y } };
    }
    Object.assign(this.plot, { data: figure.data, layout });
  }

  /**
   * Moves the camera, and paints in the next animation frame. One that is not `fixed` keeps the whole box in view.
   * @type {(change: (camera: Camera, scene: Scene) => Camera, fixed: boolean) => void}
   */
  moveCamera(change, fixed) {
    if (!this.shown) return;
    const { camera, viewpoint, scenes: [scene] } = this.shown;
    Object.assign(viewpoint, { camera: change(camera, scene), fixed });
    this.shown.camera = viewpoint.camera = cameraFor(scene, viewpoint);
    this.isTurning = true;
    this.hover(undefined);
    clearTimeout(this.restTimer);
    this.frameRequest ||= requestAnimationFrame(() => ((this.frameRequest = 0), this.paint(true)));
  }

  /** @type {(turn: number, tilt: number) => void} */
  turn(turn, tilt) {
    if (!this.shown) return;
    const { camera, scenes: [scene] } = this.shown;
    // A camera that has been zoomed or shifted keeps its distance. Any other keeps the box filling the panel.
    const gap = distanceOf({ eye: camera.eye, center: scene.fit(camera).eye }) / distanceOf(camera);
    this.moveCamera((old) => orbited(old, turn, tilt), gap > 0.003);
  }

  /** @param {number} factor */
  zoom(factor) {
    this.moveCamera((camera) => zoomed(camera, factor), true);
  }

  /** @type {(across: number, down: number) => void} */
  pan(across, down) {
    this.moveCamera((camera, { cell }) => panned(camera, cell, across, down), true);
  }

  /** @param {Range2} pixel */
  pickAt([x, y]) {
    const scene = this.shown?.scenes.find(({ cell: { left, top, width, height } }) =>
      x >= left && x <= left + width && y >= top && y <= top + height
    );
    return scene && this.shown && pick(scene.shapes, new Projection(this.shown.camera, scene.cell), x, y);
  }

  /** Shows the values of the node under the pointer, or hides them. @param {MouseEvent | undefined} event */
  hover(event) {
    const corner = event && this.plot.getBoundingClientRect();
    this.pointer = corner && [event.clientX - corner.left, event.clientY - corner.top];
    return this.showValues(this.pointer);
  }

  /** @param {Range2 | undefined} pixel */
  showValues(pixel) {
    const found = pixel && this.pickAt(pixel);
    if (this.tip.hidden !== !found) this.tip.hidden = this.dot.hidden = !found;
    if (!found || !this.shown) return;
    const { x, y, trace, node } = found;
    const { width, height } = this.shown.room;
    write(this.tip, markup(hoverText(trace, node, this.shown.figure.layout.coloraxis?.colorbar.ticktext)));
    const [across, down] = [this.tip.offsetWidth, this.tip.offsetHeight];
    const left = x + 14 + across < width ? x + 14 : Math.max(x - 14 - across, 0);
    const top = Math.max(Math.min(y - down / 2, height - down), 0);
    this.tip.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
    this.dot.style.translate = `${x}px ${y}px`;
    return found;
  }

  close() {
    clearTimeout(this.restTimer);
    cancelAnimationFrame(this.frameRequest);
    this.shown = undefined;
  }
}
