// Loads plotly.js, and keeps trying until it has.

import { element, fetched, pause } from "../dom.js";

/** @type {Promise<void> | undefined} */
let loading;
/** @type {(problem: string) => void} */
let report = () => {};

export const library = { address: "" };
export const hasPlotly = () => "Plotly" in globalThis;

async function load() {
  for (let attempt = 0; !hasPlotly(); attempt++) {
    if (attempt) await pause(Math.min(250 * 2 ** attempt, 8000));
    await fetched(element("script", { src: library.address })).catch(() => {});
    if (!hasPlotly()) report("The script that draws this chart, plotly.js, did not load. Trying again…");
  }
}

/** Settles once plotly.js is there. `onProblem` gets a sentence after each failure. @param {typeof report} [onProblem] */
export function loadPlotly(onProblem) {
  report = onProblem ?? report;
  return (loading ??= load());
}
