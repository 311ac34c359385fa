// Fills a list of triangles in plain JavaScript, without antialiasing.
//
// Where there is no graphics card, browsers emulate WebGL, and take several times as long as this over each pixel. So it
// paints the pictures in motion there, and all those of a saved file in a browser without WebGL.

import { PALETTE_SIZE } from "./colours.js";
import { OFFSETS, VERTEX_SIZE } from "./triangles.js";

// A pixel is one integer, with red in its lowest byte. Red and blue are scaled in one multiplication, and green in another.
const RED_AND_BLUE = 0xff00ff, GREEN = 0xff00, OPAQUE = 0xff000000 | 0, GREY = 0x010101;
const FRACTION_BITS = 12, ONE = 1 << FRACTION_BITS; // along a row, colours are stepped as integers with this fraction
const UNITS = [PALETTE_SIZE * ONE, 256 * ONE, 255 * ONE]; // of a vertex's value, its shade and its white
const planes = new Float64Array(9);
const LONGEST_LINE = 8192; // pixels. Close to the eye, a line can run on far beyond the screen

/** Returns a colour multiplied by share / 256. @type {(colour: number, share: number) => number} */
const scaled = (colour, share) =>
  ((Math.imul(colour & RED_AND_BLUE, share) >>> 8) & RED_AND_BLUE) | ((Math.imul(colour & GREEN, share) >>> 8) & GREEN);

/** @type {(channels: ArrayLike<number>, start: number) => number} */
const packed = (channels, start) =>
  (255.5 * channels[start]) | ((255.5 * channels[start + 1]) << 8) | ((255.5 * channels[start + 2]) << 16);

export class Raster {
  pixels = new Int32Array();
  depths = new Float32Array();
  /** Each vertex's pixel, and its z. */
  screen = new Float32Array();
  width = 0;

  /**
   * Returns the picture as rows of red, green, blue and alpha. The next call writes over it.
   * @param {import("./painter.js").Painting} painting
   * @param {boolean} partly whether to paint only the cells of the list's panels, over the last picture
   */
  paint({ list, palette, paper, width, height, ratio }, partly = false) {
    const size = (this.width = Math.round(ratio * width)) * Math.round(ratio * height);
    const [colours, blank] = [new Int32Array(palette.buffer), packed(paper, 0) | OPAQUE];
    if (this.pixels.length !== size) [this.pixels, this.depths] = [new Int32Array(size), new Float32Array(size)];
    if (!partly) this.pixels.fill(blank), this.depths.fill(1);
    this.project(list, ratio);
    for (const { cell, start, seeThrough, end, hairlines } of list.batches) {
      const edges = [cell.left, cell.top, cell.left + cell.width, cell.top + cell.height];
      const clip = Int32Array.from(edges, (edge) => Math.round(ratio * edge));
      for (let row = clip[1] * this.width; partly && row < clip[3] * this.width; row += this.width) {
        this.pixels.fill(blank, row + clip[0], row + clip[2]);
        this.depths.fill(1, row + clip[0], row + clip[2]);
      }
      for (let first = start; first < seeThrough; first += 3) this.fill(list, first, colours, clip);
      for (const vertex of hairlines) this.stroke(list, vertex, clip);
      for (let first = seeThrough; first < end; first += 3) this.fill(list, first, colours, clip);
    }
    return new Uint8ClampedArray(this.pixels.buffer);
  }

  /**
   * Draws a line one pixel wide, from a vertex to the next.
   * @type {(list: import("./triangles.js").TriangleList, vertex: number, clip: Int32Array) => void}
   */
  stroke({ vertices }, vertex, clip) {
    const { screen, pixels, depths, width } = this;
    const at = vertex * VERTEX_SIZE, opacity = (256 * vertices[at + OFFSETS.opacity]) | 0;
    const ink = scaled(packed(vertices, at + OFFSETS.red), opacity);
    let x = screen[3 * vertex], y = screen[3 * vertex + 1], z = screen[3 * vertex + 2];
    const across = screen[3 * vertex + 3] - x, down = screen[3 * vertex + 4] - y;
    const steps = Math.min(Math.ceil(Math.max(Math.abs(across), Math.abs(down))), LONGEST_LINE);
    const stepX = across / steps, stepY = down / steps, stepZ = (screen[3 * vertex + 5] - z) / steps;
    for (let step = 0; step < steps; step++, x += stepX, y += stepY, z += stepZ) {
      if (x < clip[0] || x >= clip[2] || y < clip[1] || y >= clip[3]) continue;
      const pixel = (y | 0) * width + (x | 0);
      if (z < depths[pixel]) pixels[pixel] = (ink + scaled(pixels[pixel], 256 - opacity)) | OPAQUE;
    }
  }

  /** @type {(list: import("./triangles.js").TriangleList, ratio: number) => void} */
  project({ vertices, vertexCount }, ratio) {
    if (this.screen.length < 3 * vertexCount) this.screen = new Float32Array(6 * vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const at = vertex * VERTEX_SIZE, depth = vertices[at + OFFSETS.depth];
      // A vertex in front of the near plane gets NaN coordinates, which drops its triangles.
      const inverse = vertices[at + 2] > -depth ? 1 / depth : NaN;
      this.screen[3 * vertex] = ratio * vertices[at] * inverse;
      this.screen[3 * vertex + 1] = ratio * vertices[at + 1] * inverse;
      this.screen[3 * vertex + 2] = vertices[at + 2] * inverse;
    }
  }

  /**
   * Fills the pixels whose centres lie in one triangle, row by row.
   * @type {(list: import("./triangles.js").TriangleList, first: number, colours: Int32Array, clip: Int32Array) => void}
   */
  fill({ vertices, indices }, first, colours, clip) {
    const { screen, pixels, depths, width } = this;
    // The corners a, b and c, from the top down.
    let a = indices[first], b = indices[first + 1], c = indices[first + 2], spare = 0;
    if (screen[3 * a + 1] > screen[3 * b + 1]) spare = a, a = b, b = spare;
    if (screen[3 * b + 1] > screen[3 * c + 1]) spare = b, b = c, c = spare;
    if (screen[3 * a + 1] > screen[3 * b + 1]) spare = a, a = b, b = spare;
    const x = screen[3 * a] - 0.5, y = screen[3 * a + 1] - 0.5, z = screen[3 * a + 2];
    const bx = screen[3 * b] - 0.5 - x, by = screen[3 * b + 1] - 0.5 - y;
    const cx = screen[3 * c] - 0.5 - x, cy = screen[3 * c + 1] - 0.5 - y;
    const area = bx * cy - cx * by;
    const top = Math.max(Math.ceil(y), clip[1]), bottom = Math.min(Math.ceil(y + cy), clip[3]);
    if (!(top < bottom && Math.abs(area) > 1e-9)) return;

    // Each quantity is linear over the triangle: its value at a, and how it changes with a step across and a step down.
    const at = a * VERTEX_SIZE, toB = b * VERTEX_SIZE, toC = c * VERTEX_SIZE;
    const acrossB = cy / area, acrossC = -by / area, downB = -cx / area, downC = bx / area;
    const zB = screen[3 * b + 2] - z, zC = screen[3 * c + 2] - z;
    const zAcross = zB * acrossB + zC * acrossC, zDown = zB * downB + zC * downC;
    for (let k = 0; k < 3; k++) {
      const unit = UNITS[k], own = unit * vertices[at + OFFSETS.value + k];
      const ofB = unit * vertices[toB + OFFSETS.value + k] - own, ofC = unit * vertices[toC + OFFSETS.value + k] - own;
      planes[3 * k] = own;
      planes[3 * k + 1] = ofB * acrossB + ofC * acrossC;
      planes[3 * k + 2] = ofB * downB + ofC * downC;
    }
    const valueStep = planes[1] | 0, shadeStep = planes[4] | 0, whiteStep = planes[7] | 0, isShaded = planes[3] > 0;
    const solid = packed(vertices, at + OFFSETS.red), opacity = (256 * vertices[at + OFFSETS.opacity]) | 0;
    const longSlope = cx / cy, upperSlope = bx / by, lowerSlope = (cx - bx) / (cy - by);

    for (let row = top | 0; row < bottom; row++) {
      const down = row - y,
        long = longSlope * down,
        short = down < by ? upperSlope * down : bx + lowerSlope * (down - by);
      const left = Math.max(Math.ceil(x + Math.min(long, short)), clip[0]) | 0, across = left - x;
      const end = row * width + (Math.min(Math.ceil(x + Math.max(long, short)), clip[2]) | 0);
      let depth = z + across * zAcross + down * zDown;
      let value = (planes[0] + across * planes[1] + down * planes[2]) | 0;
      let shade = (planes[3] + across * planes[4] + down * planes[5]) | 0;
      let white = (planes[6] + across * planes[7] + down * planes[8]) | 0;
      for (let pixel = row * width + left; pixel < end; pixel++) {
        if (depth < depths[pixel]) {
          let colour = solid;
          if (isShaded) {
            const entry = value >> FRACTION_BITS;
            colour = colours[entry < 0 ? 0 : entry < PALETTE_SIZE ? entry : PALETTE_SIZE - 1];
            colour = scaled(colour, shade >> FRACTION_BITS) + Math.imul(white > 0 ? white >> FRACTION_BITS : 0, GREY);
          }
          if (opacity === 256) depths[pixel] = depth;
          else colour = scaled(colour, opacity) + scaled(pixels[pixel], 256 - opacity);
          pixels[pixel] = colour | OPAQUE;
        }
        depth += zAcross,
          value = (value + valueStep) | 0,
          shade = (shade + shadeStep) | 0,
          white = (white + whiteStep) | 0;
      }
    }
  }
}
