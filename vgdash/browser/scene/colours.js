// Colours as numbers, and a colour scale as a table.

export const PALETTE_SIZE = 256;

/** Returns red, green and blue from 0 to 1, of a colour written as #rgb, #rrggbb or rgb(…). @param {string} colour */
export function channels(colour) {
  const digits = colour.length < 7 ? colour.replace(/\w/g, "$&$&") : colour;
  const parts = colour.startsWith("#")
    ? [1, 3, 5].map((start) => parseInt(digits.slice(start, start + 2), 16))
    : (colour.match(/[\d.]+/g) ?? ["128", "128", "128"]).slice(0, 3).map(Number);
  return parts.map((part) => part / 255);
}

/** @type {(one: number[], other: number[], share: number) => number[]} */
export const mixed = (one, other, share) => one.map((value, k) => value + share * (other[k] - value));

/** Returns the opacity of a colour, which is 1 unless it is written as rgba(…). @param {string} colour */
const opacityOf = (colour) => Number(colour.match(/^rgba\(.*,(.*)\)/)?.[1] ?? 1);

/**
 * Samples a colour scale at evenly spaced values, as four bytes each. A see-through colour is laid on the paper.
 * @type {(scale: [number, string][], paper?: string) => Uint8Array<ArrayBuffer>}
 */
export function palette(scale, paper = "#fff") {
  const colours = scale.map(([, colour]) => mixed(channels(paper), channels(colour), opacityOf(colour)));
  const table = new Uint8Array(4 * PALETTE_SIZE).fill(255);
  for (let entry = 0, stop = 1; entry < PALETTE_SIZE; entry++) {
    const value = (entry + 0.5) / PALETTE_SIZE;
    while (stop < scale.length - 1 && scale[stop][0] < value) stop++;
    const share = (value - scale[stop - 1][0]) / (scale[stop][0] - scale[stop - 1][0]);
    table.set(mixed(colours[stop - 1], colours[stop], share).map((part) => Math.round(255 * part)), 4 * entry);
  }
  return table;
}
