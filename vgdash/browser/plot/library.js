// Loads plotly.js, and keeps trying until it has.

import { element, fetched, pause } from "../dom.js";

/** @type {Promise<void> | undefined} */
let loading;
/** @typedef {(problem: string) => void} Listener */
/** @type {Set<Listener>} */
const listeners = new Set();
const PROBLEM = "The script that draws this chart, plotly.js, did not load. Trying again…";

export const library = { address: "" };
export const hasPlotly = () => "Plotly" in globalThis;
/** A saved file has no address to load it from, and carries it only if a chart is flat. */
export const canGetPlotly = () => hasPlotly() || library.address !== "";

async function load() {
  for (let attempt = 0; !hasPlotly(); attempt++) {
    if (attempt) await pause(Math.min(250 * 2 ** attempt, 8000));
    await fetched(element("script", { src: library.address })).catch(() => {});
    if (!hasPlotly()) listeners.forEach((listener) => listener(PROBLEM));
  }
  listeners.clear();
}

/** Settles once plotly.js is there. `onProblem` gets a sentence after each failure. @param {Listener} [onProblem] */
export function loadPlotly(onProblem) {
  if (onProblem && !hasPlotly()) listeners.add(onProblem);
  return (loading ??= load());
}
