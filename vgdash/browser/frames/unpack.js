// Reads the bytes that Python sends: a packed picture (drawing/packing.py), and a patch to one (serving/patches.py).

const INK = "#111111"; // stands for the theme's text colour, as in drawing/theme.py
const ARRAYS = { 2: Uint16Array, 4: Float32Array, 8: Float64Array };
const NEW_BYTES = 0xffffffff;

/** @type {(one: ArrayBuffer, other: ArrayBuffer) => boolean} */
export function sameBytes(one, other) {
  if (one === other) return true;
  const [words, others] = [new Uint32Array(one), new Uint32Array(other)];
  return words.length === others.length && words.every((word, index) => word === others[index]);
}

/** Returns nested lists of a shape, filled from each block in turn. @type {(blocks: ArrayLike<number>[], shape: number[]) => unknown[]} */
function nested(blocks, shape) {
  let next = 0;
  /** @type {(length: number) => number[]} */
  const innermost = (length) => {
    const numbers = [];
    for (let index = 0; index < length; index++) {
      numbers.push(blocks.length > 1 ? blocks[index][next] : blocks[0][next + index]);
    }
    next += blocks.length > 1 ? 1 : length;
    return numbers;
  };
  /** @type {(depth: number) => unknown[]} */
  const nest = (depth) => {
    if (depth === shape.length - 1) return innermost(shape[depth]);
    const items = [];
    for (let index = 0; index < shape[depth]; index++) items.push(nest(depth + 1));
    return items;
  };
  return nest(0);
}

/** @type {(packed: ArrayBuffer, ink: string) => Picture} */
export function unpack(packed, ink) {
  const length = new DataView(packed).getUint32(0, true);
  const text = new TextDecoder().decode(new Uint8Array(packed, 4, length));
  /** Replaces each pointer in an object by its array. @param {Record<string, unknown>} holder */
  const fill = (holder) => {
    for (const key in holder) {
      const value = /** @type {{ "@"?: [keyof typeof ARRAYS, number[], number[]] } | null} */ (holder[key]);
      if (typeof value !== "object" || !value) continue;
      if (!value["@"]) fill(value);
      else {
        const [width, offsets, shape] = value["@"];
        const count = shape.reduce((product, size) => product * size, 1) / offsets.length;
        holder[key] = nested(offsets.map((offset) => new ARRAYS[width](packed, 4 + length + offset, count)), shape);
      }
    }
  };
  const picture = JSON.parse(
    text.replaceAll(`"${INK}"`, JSON.stringify(ink)).replaceAll(`background:${INK}`, `background:${ink}`),
  );
  fill(picture.figure);
  return picture;
}

/** Applies a patch to an earlier frame, and returns the new frame. @type {(base: ArrayBuffer, patch: ArrayBuffer) => ArrayBuffer} */
export function applyPatch(base, patch) {
  const count = new DataView(patch).getUint32(0, true);
  const steps = new Uint32Array(patch, 4, 2 * count);
  const frame = new Uint8Array(steps.reduce((sum, value, index) => sum + (index % 2) * value, 0));
  for (let step = 0, read = 4 + steps.byteLength, written = 0; step < count; step++) {
    const [start, length] = [steps[2 * step], steps[2 * step + 1]];
    frame.set(start === NEW_BYTES ? new Uint8Array(patch, read, length) : new Uint8Array(base, start, length), written);
    if (start === NEW_BYTES) read += length;
    written += length;
  }
  return frame.buffer;
}
