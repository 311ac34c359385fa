// Makes the HTML download: one file that works offline, with the chart, one slider, and that slider's frames.

import { drawable, needsPlotly } from "../chart/panels.js";
import { viewpoint } from "../chart/viewpoints.js";
import { currentLink } from "../controls/link.js";
import { Scale } from "../controls/scale.js";
import { button, escaped } from "../dom.js";
import { fetchFrame } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { themeStyle } from "../streamlit.js";
import { save, source } from "./save.js";

const ENTRY = "export/offline.js";
const INTERVALS = 48;
const MOST_BYTES = 5 * 2 ** 20; // of frames, which keeps the file small enough to mail
const MOST_MILLISECONDS = 40_000;

/** Every few stops first, and then those between, so that a file cut short still spans the slider. */
function coarseToFine() {
  const stops = Array.from({ length: INTERVALS + 1 }, (_, index) => index);
  return [...new Set([INTERVALS, 8, 4, 2, 1].flatMap((every) => stops.filter((stop) => stop % every === 0)))];
}

/** @param {BlobPart} content */
async function gzipped(content) {
  const zipped = await new Response(new Blob([content]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
  const reader = new FileReader();
  await new Promise((done) => ((reader.onload = done), reader.readAsDataURL(zipped)));
  return String(reader.result).split(",")[1];
}

/** An import map that holds the file's entry and all that it imports. */
async function importMap() {
  /** @type {Record<string, string>} */
  const imports = {};
  const names = new Set([ENTRY]);
  for (const name of names) {
    const code = (await source(name)).replace(/from "(\..+?)"/g, (_, relative) => {
      const path = new URL(relative, `file:///${name}`).pathname.slice(1);
      names.add(path);
      return `from "${path}"`;
    });
    imports[name] = `data:text/javascript;charset=utf-8,${encodeURIComponent(code)}`;
  }
  return JSON.stringify({ imports });
}

export class HtmlExport {
  button = button("HTML", "Download as one file that works offline, with a slider", () => this.toggle());
  /** @type {AbortController | undefined} */
  making;

  /** @param {import("../chart/component.js").Chart} chart */
  constructor(chart) {
    this.chart = chart;
  }

  cancel() {
    this.making?.abort();
  }

  async toggle() {
    if (this.making) return this.cancel();
    const { signal } = (this.making = new AbortController());
    try {
      await this.make(signal);
    } catch {
      if (!signal.aborted) this.chart.hint.textContent = "The file could not be made: the server did not answer.";
    } finally {
      this.making = undefined;
      this.button.textContent = "HTML";
    }
  }

  /**
   * The frames along a slider, as many as can be had.
   * @type {(spec: SliderSpec, signal: AbortSignal) => Promise<Map<number, ArrayBuffer>>}
   */
  async frames(spec, signal) {
    const [scale, link, start] = [new Scale(spec), this.chart.frameLink, performance.now()];
    const frames = new Map();
    let bytes = 0;
    for (const stop of link ? coarseToFine() : []) {
      if (!link || bytes > MOST_BYTES || performance.now() - start > MOST_MILLISECONDS) break;
      this.button.textContent = `Cancel (${Math.round((100 * frames.size) / INTERVALS)}%)`;
      const value = scale.valueAt(Math.round((scale.steps * stop) / INTERVALS));
      try {
        const frame = await fetchFrame(this.chart.page, link, { name: spec.name, value, manner: "ahead", signal });
        frames.set(value, frame);
      } catch {
        signal.throwIfAborted();
        this.chart.hint.textContent = "The server gave no more frames, so the file's slider has fewer stops, or none.";
        break;
      }
      bytes += frames.get(value).byteLength;
    }
    return frames;
  }

  /** @param {AbortSignal} signal */
  async make(signal) {
    const { chosen, panels, settled } = this.chart;
    const { picture, room } = panels;
    if (!picture || !room) return;
    const [link, view] = [currentLink(), viewpoint(panels.viewpoint)];
    const frames = chosen ? await this.frames(chosen, signal) : new Map();
    frames.set(chosen?.value ?? 0, settled.packed);
    const stops = [...frames].sort(([a], [b]) => a - b);
    const isFlat = stops.some(([, packed]) => needsPlotly(drawable(unpack(packed, room.theme.ink).figure)));
    /** @type {import("./offline.js").Saved} */
    const saved = {
      library: isFlat ? await gzipped(await source("plotly.min.js")) : "",
      slider: chosen,
      stops: await Promise.all(stops.map(async ([value, packed]) => ({ value, packed: await gzipped(packed) }))),
      view,
    };
    const parts = [
      `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">`,
      `<title>VG Explorer</title><link rel="icon" href="data:,"><style>${await source("chart.css")}</style>`,
      `<body class="vg-saved" style="${themeStyle(room.theme)}">`,
      `<div class="vg-sentence" data-live="sentence"></div><main></main>`,
      `<p><small><span id="caption"></span><br>${escaped(link)}</small></p>`,
      `<script type="importmap">${await importMap()}</script>`,
      `<script type="module">import { open } from "${ENTRY}"; open(${
        JSON.stringify(saved).replaceAll("<", "\\u003c")
      })</script>`,
    ];
    signal.throwIfAborted();
    save(`${picture.name}.html`, new Blob(parts, { type: "text/html" }));
  }
}
