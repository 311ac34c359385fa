// Loads plotly.js, and keeps trying until it has. Each failure is announced.

import { announce, element, fetched, pause } from "../dom.js";

/** @type {Promise<void> | undefined} */
let loading;

export const library = { address: "" };
export const hasPlotly = () => "Plotly" in globalThis;
/** A saved file has no address to load it from, and carries it only if a chart is flat. */
export const canGetPlotly = () => hasPlotly() || library.address !== "";

async function load() {
  for (let attempt = 0; !hasPlotly(); attempt++) {
    if (attempt) await pause(Math.min(250 * 2 ** attempt, 8000));
    await fetched(element("script", { src: library.address })).catch(() => {});
    if (!hasPlotly()) announce("noPlotly");
  }
}

/** Settles once plotly.js is there. */
export const loadPlotly = () => (loading ??= load());
