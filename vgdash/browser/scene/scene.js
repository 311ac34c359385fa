// One panel of a 3D chart: its box, its shapes, and their projection by a camera.

import { axesOf, boxLines, LabelLayout, placeIn } from "./axes.js";
import { Projection } from "./camera.js";
import { channels, mixed } from "./colours.js";
import { boxFor, firstCamera, fitted, labelSize, sideMargin } from "./fit.js";
import { shapesOf, slices } from "./mesh.js";
import { ticksOf } from "./ticks.js";
import { PanelWriter } from "./triangles.js";
import { remembering, same } from "../same.js";
import { cellOf } from "../chart/layout.js";
import { sceneNames } from "../chart/figure.js";

const USUAL_SIZE = 14; // of type, in pixels. Lines and markers grow with it
const UNDER_A_CARD = 1.5; // of the type's size. The far top edge of a box is mostly empty, so it reaches under its title
const INK_SHARES = { grid: 0.17, edges: 0.55 };
const NET = { opacity: 0.24, mostLines: 11, lift: 3 }; // it is drawn in ink, which shows on the quiet colours of both themes

/** @type {{ key: string, lines: ReturnType<typeof boxLines>, placed: import("./axes.js").Label[] } | undefined} */
let lastAxes;

/**
 * All that a scene is made from. `box` holds the sides of its box, and its card covers the top `covered` pixels of its cell.
 * @typedef {{ name: `scene${string}`, traces: Trace[], layout: SceneLayout, colours?: ColourAxis, cell: Rectangle, covered?: number, theme: Theme, box: number[] }} Source
 */

const [boxOf, cameraOf] = [remembering(boxFor), remembering(fitted)];

export class Scene {
  /** The lines that lie on its surfaces, once they have been needed. @type {number[] | undefined} */
  net;

  /** @param {Source} source */
  constructor(source) {
    const { name, traces, layout, colours, cell, theme, box } = (this.source = source);
    this.name = name;
    this.layout = layout;
    this.cell = cell;
    this.theme = theme;
    this.size = labelSize(cell, theme.size);
    this.box = box;
    this.shapes = shapesOf(traces, layout, box, colours);
  }

  /** Returns the camera that shows the whole box from the direction of `camera`, or else from the figure's own. @param {Camera} [camera] */
  fit(camera = firstCamera(this.layout)) {
    return cameraOf(camera, this.box, this.cell, this.size, sideMargin(this.layout));
  }

  /**
   * Adds the scene's triangles to a list, and returns its labels. A `plain` list is for raster.js.
   * @type {(list: import("./triangles.js").TriangleList, camera: Camera, widthOf: (text: string) => number, plain?: boolean) => import("./axes.js").Label[]}
   */
  render(list, camera, widthOf, plain = false) {
    const { cell, box, shapes: { meshes, paths } } = this;
    const projection = new Projection(camera, this.cell);
    const { labels, lines } = this.axes(camera, widthOf);
    const writer = new PanelWriter(list, projection, box, plain);
    const scale = this.size / USUAL_SIZE;

    for (const mesh of meshes) if (mesh.opacity === 1) writer.mesh(mesh);
    for (const kind of /** @type {const} */ (["edges", "grid"])) {
      const colour = mixed(channels(this.theme.paper), channels(this.theme.ink), INK_SHARES[kind]);
      writer.segments(lines[kind].flat(), Math.max(scale, 1), colour, kind === "grid" ? -1 : 0);
    }
    for (const { trace: { mode = "", line, marker, text = [] }, points } of paths) {
      if (line && mode.includes("lines")) writer.line(points, scale * (line.width ?? 2), channels(line.color));
      if (marker && mode.includes("markers")) addMarkers(writer, points, marker, scale);
      text.forEach((words, index) =>
        labels.note(words, [...points.subarray(3 * index, 3 * index + 3)], this.source.covered)
      );
    }
    writer.endOpaque();
    const ink = [...channels(this.theme.ink), NET.opacity];
    writer.segments(this.net ??= this.netLines(), Math.max(scale, 1), ink, NET.lift);
    writer.finish(meshes.filter(({ opacity }) => opacity < 1));
    return labels.placed.map((label) => ({ ...label, x: label.x + cell.left, y: label.y + cell.top }));
  }

  /**
   * Returns the lines of the box, and the axes' labels in pixels from the cell's corner. Panels and the frames of a
   * drag often have the same ones, so the last result is cached.
   * @type {(camera: Camera, widthOf: (text: string) => number) => { labels: LabelLayout, lines: ReturnType<typeof boxLines> }}
   */
  axes(camera, widthOf) {
    const { layout, box, size, cell: { width, height } } = this;
    const labels = new LabelLayout(new Projection(camera, { left: 0, top: 0, width, height }), size, widthOf);
    const key = JSON.stringify([axesOf(layout), box, camera, width, height, size, widthOf(layout.xaxis.title.text)]);
    if (lastAxes?.key !== key) {
      const lines = boxLines(layout, box, labels.projection.eye, labels.axes(layout, box));
      lastAxes = { key, lines, placed: labels.placed };
    }
    labels.placed = [...lastAxes.placed];
    return { labels, lines: lastAxes.lines };
  }

  /** Returns the grid lines on the opaque surfaces, at round values of x and y. */
  netLines() {
    /** @type {number[]} */
    const ends = [];
    for (const [axis, own] of axesOf(this.layout).slice(0, 2).entries()) {
      const places = ticksOf(own, NET.mostLines).values.map((value) => placeIn(own.range, this.box[axis], value));
      const inside = places.filter((place) => Math.abs(place) < 0.499 * this.box[axis]);
      for (const mesh of this.shapes.meshes) if (mesh.opacity === 1) slices(mesh, axis, inside, ends);
    }
    return ends;
  }
}

/** @type {(writer: PanelWriter, points: Float64Array, marker: Marker, scale: number) => void} */
function addMarkers(writer, points, { color, symbol = "circle", size = 6, line: rim }, scale) {
  const colour = channels(color);
  for (let index = 0; 3 * index < points.length; index++) {
    const at = writer.projection.project(points, 3 * index);
    const radius = (scale * (Array.isArray(size) ? size[index] : size)) / 2;
    if (!radius) continue;
    // A marker with a rim is a pin's head, which no surface may hide.
    const lift = rim ? writer.liftToFront(at.depth) : 0;
    if (rim) writer.marker(at, symbol, radius + scale * rim.width, channels(rim.color), lift);
    // A marker stands in front of its rim, and of a line through it.
    writer.marker(at, symbol, radius, colour, lift + 4 * scale * (rim?.width ?? 1));
  }
}

/**
 * Returns a figure's scenes, each in its own cell of the chart. Any of the `old` ones that would not differ is kept.
 * @type {(figure: Figure, room: Room, old?: Scene[]) => Scene[]}
 */
export function scenesOf({ data, layout }, room, old = []) {
  const [names, { theme }] = [sceneNames(layout), room];
  const heading = Math.max(room.heading - UNDER_A_CARD * theme.size, 0);
  const cells = names.map((_, index) => cellOf(index, names.length, { ...room, heading }));
  // The scenes share one camera, so they share one box too.
  const { aspectratio, camera } = layout[names[0]];
  const box = boxOf({ aspectratio, camera }, cells[0], labelSize(cells[0], theme.size), layout.meta.shapedFor);
  return names.map((name, index) => {
    const traces = data.filter(({ scene }) => scene === name);
    const place = { cell: cells[index], covered: room.heading - heading };
    const source = { name, layout: layout[name], colours: layout.coloraxis, ...place, theme, box, traces };
    return same(old[index]?.source, source) ? old[index] : new Scene(source);
  });
}
