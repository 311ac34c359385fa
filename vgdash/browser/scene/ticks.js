// Round values along an axis, and their labels.

import { drawnAt } from "../chart/figure.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * Returns the multiples of 1, 2 or 5 times a power of ten in a range, at the finest such step that gives at most `most`.
 * @type {(range: Range2, most: number) => number[]}
 */
export function roundValues([low, high], most) {
  if (!(high > low && Number.isFinite(high - low))) return [];
  for (let power = Math.floor(Math.log10((high - low) / (most + 1)));; power++) {
    for (const size of [1, 2, 5]) {
      const step = Number(`${size}e${power}`);
      const first = Math.ceil(low / step - 1e-9);
      const length = Math.floor(high / step + 1e-9) - first + 1;
      if (length <= most) return Array.from({ length }, (_, index) => Number(`${(first + index) * size}e${power}`));
    }
  }
}

/**
 * Returns at most so many ticks of an axis: its own if it has any, and else round values. `values` are in the units of its range.
 * @type {(axis: Axis, most: number) => { values: number[], texts: string[] }}
 */
export function ticksOf(axis, most) {
  const { tickvals, ticktext = [], range } = axis;
  if (!tickvals) {
    const values = roundValues(range, most);
    return { values, texts: tickLabels(values) };
  }
  const isKept = (/** @type {unknown} */ _, /** @type {number} */ index) =>
    index % Math.ceil(tickvals.length / most) === 0;
  return { values: tickvals.filter(isKept).map((value) => drawnAt(axis, value)), texts: ticktext.filter(isKept) };
}

/** Returns the labels of an axis's values. Powers of ten are used only where plain digits would be longer. @param {number[]} values */
export function tickLabels(values) {
  const largest = Math.max(...values.map(Math.abs));
  const plain = largest < 1e7 && largest >= 1e-4;
  return values.map((value) => {
    if (plain || value === 0) return String(value).replace("-", "−");
    const [digits, power] = value.toExponential().split("e");
    const raised = String(Number(power)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]).replace("-", "⁻");
    return `${digits}×10${raised}`.replace(/^(-?)1×/, "$1").replace("-", "−");
  });
}
