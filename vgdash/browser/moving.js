// Makes the HTML download: one file that works offline, with the chart, one slider, and that slider's frames.

import { button, escaped } from "./dom.js";
import { save } from "./downloads.js";
import { fetchFrame } from "./frames.js";
import { currentLink } from "./links.js";
import { Scale } from "./sliders.js";
import { viewpoint } from "./viewpoints.js";

const INTERVALS = 48;
const MOST_BYTES = 5 * 2 ** 20; // of frames, which keeps the file small enough to mail
const MOST_MILLISECONDS = 40_000;

/** Every few stops first, and then those between, so that a file cut short still spans the slider. */
function coarseToFine() {
  const stops = Array.from({ length: INTERVALS + 1 }, (_, index) => index);
  return [...new Set([INTERVALS, 8, 4, 2, 1].flatMap((every) => stops.filter((stop) => stop % every === 0)))];
}

/** @param {BlobPart} content */
async function squeezed(content) {
  const zipped = await new Response(new Blob([content]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
  const reader = new FileReader();
  await new Promise((done) => ((reader.onload = done), reader.readAsDataURL(zipped)));
  return String(reader.result).split(",")[1];
}

/** @param {string} name */
async function source(name) {
  const response = await fetch(import.meta.resolve(`./${name}`));
  if (!response.ok) throw new Error(`${name} could not be fetched`);
  return response.text();
}

/** An import map that holds `saved.js` and all that it imports. */
async function importMap() {
  /** @type {Record<string, string>} */
  const imports = {};
  const names = new Set(["saved.js"]);
  for (const name of names) {
    const code = (await source(name)).replace(/from "\.\/(.+?)"/g, (_, other) => (names.add(other), `from "${other}"`));
    imports[name] = `data:text/javascript;charset=utf-8,${encodeURIComponent(code)}`;
  }
  return JSON.stringify({ imports });
}

export class MovingFile {
  button = button("HTML", "Download as one file that works offline, with a slider", () => this.toggle());
  /** @type {AbortController | undefined} */
  making;

  /** @param {import("./chart.js").Chart} chart */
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
    const { chosen, stage, settled } = this.chart;
    const { picture, room } = stage;
    if (!picture || !room) return;
    const [link, view] = [currentLink(), viewpoint(stage.viewpoint)];
    const frames = chosen ? await this.frames(chosen, signal) : new Map();
    frames.set(chosen?.value ?? 0, settled.packed);
    const stops = [...frames].sort(([a], [b]) => a - b);
    /** @type {import("./saved.js").Saved} */
    const saved = {
      library: await squeezed(await source("plotly.min.js")),
      slider: chosen,
      stops: await Promise.all(stops.map(async ([value, packed]) => ({ value, packed: await squeezed(packed) }))),
      view,
    };
    const { ink, paper } = room.theme;
    const parts = [
      `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">`,
      `<title>VG Explorer</title><link rel="icon" href="data:,"><style>${await source("chart.css")}</style>`,
      `<body class="vg-saved" style="--st-text-color:${ink};--st-background-color:${paper}">`,
      `<div class="vg-sentence" data-live="sentence"></div><main></main>`,
      `<p><small><span id="caption"></span><br>${escaped(link)}</small></p>`,
      `<script type="importmap">${await importMap()}</script>`,
      `<script type="module">import { open } from "saved.js"; open(${
        JSON.stringify(saved).replaceAll("<", "\\u003c")
      })</script>`,
    ];
    signal.throwIfAborted();
    save(`${picture.name}.html`, new Blob(parts, { type: "text/html" }));
  }
}
