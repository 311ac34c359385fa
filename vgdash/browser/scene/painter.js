// Paints a list of triangles. A page has one WebGL context and one shader program, which its 3D charts take in turn.

import { announce, element, pause } from "../dom.js";
import { PALETTE_SIZE } from "./colours.js";
import { OFFSETS, VERTEX_SIZE } from "./triangles.js";

const VERTEX_SHADER = `
  attribute vec4 place, tint;
  attribute vec2 scaled;
  uniform vec2 pixel;
  varying vec4 added;
  varying vec2 lookUp;
  void main() {
    gl_Position = vec4(place.xy * pixel + vec2(-1, 1) * place.w, place.zw);
    added = tint;
    lookUp = scaled;
  }`;
const FRAGMENT_SHADER = `
  precision mediump float;
  uniform sampler2D palette;
  varying vec4 added;
  varying vec2 lookUp;
  void main() {
    vec3 colour = texture2D(palette, vec2(lookUp.x, 0.5)).rgb * lookUp.y + added.rgb;
    gl_FragColor = vec4(colour * added.a, added.a);
  }`;
/** Each attribute's name, size and offset in a vertex. @type {[string, number, number][]} */
const ATTRIBUTES = [["place", 4, 0], ["scaled", 2, OFFSETS.value], ["tint", 4, OFFSETS.red]];

/**
 * @typedef {object} Painting
 * @property {import("./triangles.js").TriangleList} list
 * @property {Uint8Array} palette
 * @property {number[]} paper
 * @property {number} width in the page's pixels, as is the height
 * @property {number} height
 * @property {number} ratio the canvas's pixels to each of those
 */

class Painter {
  /** @type {Uint8Array | undefined} */
  palette;

  /** @param {HTMLCanvasElement} canvas @param {WebGLRenderingContext} gl */
  constructor(canvas, gl) {
    this.canvas = canvas;
    this.gl = gl;
    const unmasked = /webkit/i.test(gl.getParameter(gl.RENDERER)) && gl.getExtension("WEBGL_debug_renderer_info");
    /** Whether WebGL is emulated in software, which is too slow for a moving chart. */
    this.isSoftware = /swiftshader|llvmpipe|software|basic render/i.test(
      gl.getParameter(unmasked ? unmasked.UNMASKED_RENDERER_WEBGL : gl.RENDERER),
    );
    gl.getExtension("OES_element_index_uint");

    const program = gl.createProgram();
    for (const [kind, source] of new Map([[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    ATTRIBUTES.forEach(([name, size, offset], index) => {
      gl.bindAttribLocation(program, index, name);
      gl.enableVertexAttribArray(index);
      gl.vertexAttribPointer(index, size, gl.FLOAT, false, 4 * VERTEX_SIZE, 4 * offset);
    });
    gl.linkProgram(program);
    gl.useProgram(program);
    this.pixel = gl.getUniformLocation(program, "pixel");

    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) {
      gl.texParameteri(gl.TEXTURE_2D, name, gl.NEAREST);
    }
    for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
    gl.enable(gl.DEPTH_TEST);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** @param {Painting} painting */
  paint({ list, palette, paper, width, height, ratio }) {
    const { gl, canvas } = this;
    const size = [width, height].map((length) => Math.max(Math.round(ratio * length), 1));
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const [across, up] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    gl.viewport(0, 0, across, up);
    gl.uniform2f(this.pixel, 2 / width, -2 / height);
    if (palette !== this.palette) {
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, PALETTE_SIZE, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, this.palette = palette);
    }
    gl.bufferData(gl.ARRAY_BUFFER, list.vertices.subarray(0, list.vertexCount * VERTEX_SIZE), gl.DYNAMIC_DRAW);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, list.indices.subarray(0, list.indexCount), gl.DYNAMIC_DRAW);
    gl.clearColor(paper[0], paper[1], paper[2], 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);

    gl.enable(gl.SCISSOR_TEST);
    for (const { cell, start, seeThrough, end } of list.batches) {
      const [left, bottom] = [cell.left / width, 1 - (cell.top + cell.height) / height];
      gl.scissor(left * across, bottom * up, (cell.width / width) * across, (cell.height / height) * up);
      gl.drawElements(gl.TRIANGLES, seeThrough - start, gl.UNSIGNED_INT, 4 * start);
      if (end === seeThrough) continue;
      gl.enable(gl.BLEND), gl.depthMask(false);
      gl.drawElements(gl.TRIANGLES, end - seeThrough, gl.UNSIGNED_INT, 4 * seeThrough);
      gl.disable(gl.BLEND), gl.depthMask(true);
    }
    gl.disable(gl.SCISSOR_TEST);
  }
}

/** The page's painter, null if the browser has no WebGL, and undefined until one is needed. @type {Painter | null | undefined} */
let painter;
let losses = 0;

/** Returns the page's painter, or null if the browser has no WebGL. */
export function sharedPainter() {
  if (painter !== undefined) return painter;
  const canvas = element("canvas");
  const gl = canvas.getContext("webgl");
  // A lost context may never come back, so a new one takes its place.
  canvas.addEventListener("webglcontextlost", async () => {
    await pause(Math.min(100 * 2 ** losses++, 5000));
    painter = undefined;
    canvas.remove();
    announce("redraw");
  });
  return (painter = gl && new Painter(canvas, gl));
}

export const hasWebGL = () => sharedPainter() !== null;
