// Unpacks a picture from Python. views/packing.py describes the bytes.

const INK = "#111111"; // stands for the theme's text colour, as in figures/theme.py

/** @param {string} text */
export function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < characters.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes.buffer;
}

/** @type {(one: ArrayBuffer, other: ArrayBuffer) => boolean} */
export function sameBytes(one, other) {
  if (one === other) return true;
  const [words, others] = [new Uint32Array(one), new Uint32Array(other)];
  return words.length === others.length && words.every((word, index) => word === others[index]);
}

/** @type {(values: Float32Array | Float64Array, shape: number[]) => unknown[]} */
function nested(values, shape) {
  let next = 0;
  /** @type {(depth: number) => unknown[]} */
  const nest = (depth) => {
    const items = new Array(shape[depth]);
    for (let index = 0; index < items.length; index++) {
      items[index] = depth + 1 < shape.length ? nest(depth + 1) : values[next++];
    }
    return items;
  };
  return nest(0);
}

/** @type {(packed: ArrayBuffer, ink: string) => Picture} */
export function unpack(packed, ink) {
  const length = new DataView(packed).getUint32(0, true);
  const text = new TextDecoder().decode(new Uint8Array(packed, 4, length));
  /** @type {Picture} */
  const picture = JSON.parse(text, (_, value) => {
    if (value === INK) return ink;
    if (!value?.["@"]) return value;
    const [width, offset, shape] = /** @type {[number, number, number[]]} */ (value["@"]);
    const count = shape.reduce((product, size) => product * size, 1);
    return nested(new (width === 4 ? Float32Array : Float64Array)(packed, 4 + length + offset, count), shape);
  });
  return { ...picture, cards: picture.cards.map((card) => card.replaceAll(INK, ink)) };
}

/** @type {(host: Element) => Theme} */
export function readTheme(host) {
  const style = getComputedStyle(host);
  const [ink, paper, family] = ["text-color", "background-color", "font"].map((name) =>
    style.getPropertyValue(`--st-${name}`).trim()
  );
  return { ink, paper, family, size: 0.875 * parseFloat(getComputedStyle(document.documentElement).fontSize) };
}

/** The end of a panel's names in a layout: "", "2", "3", … @param {number} index */
export const suffix = (index) => (index ? String(index + 1) : "");

/** The index of the panel that "scene2", "x2" or "x2 domain" names. @param {string} name */
export const panelOf = (name) => Number(name.match(/\d+/)?.[0] ?? 1) - 1;

/** @param {Layout} layout */
export const sceneNames = (
  layout,
) => /** @type {`scene${string}`[]} */ (Object.keys(layout).filter((key) => /^scene\d*$/.test(key)));

/** The hover text of a surface's node. @type {(surface: Trace, column: number, row: number) => string} */
export function hoverText({ meta, x, y, customdata }, column, row) {
  const shown = (/** @type {number} */ value) => (Number.isFinite(value) ? Number(value.toPrecision(7)) : "not finite");
  const [across, along, ...names] = (meta?.columns ?? []).map(([name]) => name);
  const values = /** @type {number[][][]} */ (customdata)[row][column];
  const lines = values.map((value, index) => `<br>${names[index]}: ${shown(value)}`).join("");
  const [here, there] = nodeAt(x, y, column, row);
  return `${across} = ${shown(here)}, ${along} = ${shown(there)}${lines}`;
}

/**
 * A node of a grid whose coordinates are given along its axes, or node by node.
 * @type {(x: Grid, y: Grid, column: number, row: number) => Range2}
 */
export function nodeAt(x, y, column, row) {
  const [xs, ys] = [x[row], y[row]];
  return [Array.isArray(xs) ? xs[column] : /** @type {number} */ (x[column]), Array.isArray(ys) ? ys[column] : ys];
}
