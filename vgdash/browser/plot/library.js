// Loads plotly.js, and keeps trying until it has.

import { element, fetched, pause } from "../dom.js";

/** @type {Promise<void> | undefined} */
let loading;

export const hasPlotly = () => "Plotly" in globalThis;

async function load() {
  for (let attempt = 0; !hasPlotly(); attempt++) {
    if (attempt) await pause(Math.min(250 * 2 ** attempt, 8000));
    await fetched(element("script", { src: import.meta.resolve("../plotly.min.js") })).catch(() => {});
  }
}

export const loadPlotly = () => (loading ??= load());
