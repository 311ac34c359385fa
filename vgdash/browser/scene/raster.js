// Fills a list of triangles in plain JavaScript, without antialiasing.
//
// Where there is no graphics card, browsers emulate WebGL, and take several times as long as this over each pixel. So it
// paints the pictures in motion there, and all those of a saved file in a browser without WebGL.

import { PALETTE_SIZE } from "./colours.js";
import { OFFSETS, VERTEX_SIZE } from "./triangles.js";

// A pixel is one integer, with red in its lowest byte. Red and blue are scaled in one multiplication, and green in another.
const RED_AND_BLUE = 0xff00ff, GREEN = 0xff00, OPAQUE = 0xff000000 | 0, GREY = 0x010101;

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
   */
  paint({ list, palette, paper, width, height, ratio }) {
    const size = (this.width = Math.round(ratio * width)) * Math.round(ratio * height);
    if (this.pixels.length !== size) [this.pixels, this.depths] = [new Int32Array(size), new Float32Array(size)];
    this.pixels.fill(packed(paper, 0) | OPAQUE);
    this.depths.fill(1);
    this.project(list, ratio);
    const colours = new Int32Array(palette.buffer);
    for (const { cell, start, end } of list.batches) {
      const edges = [cell.left, cell.top, cell.left + cell.width, cell.top + cell.height];
      const clip = Int32Array.from(edges, (edge) => Math.round(ratio * edge));
      for (let first = start; first < end; first += 3) this.fill(list, first, colours, clip);
    }
    return new Uint8ClampedArray(this.pixels.buffer);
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

    // How each quantity changes from a to b and from a to c.
    const at = a * VERTEX_SIZE, toB = b * VERTEX_SIZE, toC = c * VERTEX_SIZE;
    const zB = screen[3 * b + 2] - z, zC = screen[3 * c + 2] - z;
    const value = vertices[at + OFFSETS.value],
      shade = vertices[at + OFFSETS.shade],
      white = vertices[at + OFFSETS.red];
    const valueB = vertices[toB + OFFSETS.value] - value, valueC = vertices[toC + OFFSETS.value] - value;
    const shadeB = vertices[toB + OFFSETS.shade] - shade, shadeC = vertices[toC + OFFSETS.shade] - shade;
    const whiteB = vertices[toB + OFFSETS.red] - white, whiteC = vertices[toC + OFFSETS.red] - white;
    const solid = packed(vertices, at + OFFSETS.red), opacity = (256 * vertices[at + OFFSETS.opacity]) | 0;
    const stepB = cy / area, stepC = -by / area;

    for (let row = top | 0; row < bottom; row++) {
      const down = row - y, long = (cx * down) / cy;
      const short = down < by ? (bx * down) / by : bx + ((cx - bx) * (down - by)) / (cy - by);
      const left = Math.max(Math.ceil(x + Math.min(long, short)), clip[0]) | 0;
      const right = Math.min(Math.ceil(x + Math.max(long, short)), clip[2]) | 0;
      // Each pixel's barycentric weights for b and c.
      let ofB = (left - x) * stepB - (down * cx) / area, ofC = (left - x) * stepC + (down * bx) / area;
      for (let pixel = row * width + left; pixel < row * width + right; pixel++, ofB += stepB, ofC += stepC) {
        const depth = z + ofB * zB + ofC * zC;
        if (depth >= depths[pixel]) continue;
        let colour = solid;
        if (shade > 0) {
          const entry = (PALETTE_SIZE * (value + ofB * valueB + ofC * valueC)) | 0;
          colour = colours[entry < 0 ? 0 : entry < PALETTE_SIZE ? entry : PALETTE_SIZE - 1];
          colour = scaled(colour, (256 * (shade + ofB * shadeB + ofC * shadeC)) | 0) +
            Math.imul((255 * (white + ofB * whiteB + ofC * whiteC)) | 0, GREY);
        }
        if (opacity === 256) depths[pixel] = depth;
        else colour = scaled(colour, opacity) + scaled(pixels[pixel], 256 - opacity);
        pixels[pixel] = colour | OPAQUE;
      }
    }
  }
}
