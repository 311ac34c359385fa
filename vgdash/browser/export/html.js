// Makes an HTML download: one file that works offline, with each chart, one slider, and the pictures at that slider's stops.

import { zipped } from "../base64.js";
import { presentLink, withValues } from "../channel.js";
import { drawable, needsPlotly } from "../chart/panels.js";
import { chosenSlider } from "../controls/dock.js";
import { currentLink } from "../controls/link.js";
import { Scale } from "../controls/scale.js";
import { escaped } from "../dom.js";
import { fetchFrame } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { library as plotly } from "../plot/library.js";
import { themeStyle } from "../streamlit.js";
import { handoutPage } from "./handout.js";
import { save, source } from "./save.js";

const ENTRY = "export/offline.js";
const INTERVALS = 48;
const ONE_CHART = { letters: 2.3e6, milliseconds: 15_000 }; // which keeps the file small enough to mail
const AT_A_TIME = 2; // a picture at rest takes about half a second, and even a small server has two workers
const STYLES = ["page.css", "chart.css", "deck.css", "math.css"];

/** Every few stops first, and then those between, so that a file cut short still spans the slider. */
function coarseToFine() {
  const stops = Array.from({ length: INTERVALS + 1 }, (_, index) => index);
  return [...new Set([INTERVALS, 8, 4, 2, 1].flatMap((every) => stops.filter((stop) => stop % every === 0)))];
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

/**
 * Returns a chart's picture and as many pictures at rest along its slider as the limits allow, and whether they need plotly.js.
 * @param {{ page: string, link: URLSearchParams | null, packed: ArrayBuffer, spec: SliderSpec | undefined }} chart
 * @param {{ letters: number, milliseconds: number }} limits
 * @param {AbortSignal} signal
 * @param {(share: number) => void} progress
 */
export async function storedStops({ page, link, packed, spec }, limits, signal, progress) {
  const isFlat = (/** @type {ArrayBuffer} */ one) => needsPlotly(drawable(unpack(one, "").figure));
  const [stops, start] = [new Map([[spec?.value ?? 0, await zipped(packed, "gzip")]]), performance.now()];
  let [letters, needsLibrary, isWhole] = [[...stops.values()][0].length, isFlat(packed), true];
  const scale = spec && new Scale(spec);
  const values = scale ? coarseToFine().map((stop) => scale.valueAt(Math.round((scale.steps * stop) / INTERVALS))) : [];
  const waiting = [...new Set(values)].filter((value) => !stops.has(value));
  const used = () => Math.max(letters / limits.letters, (performance.now() - start) / limits.milliseconds);
  async function fetchStops() {
    while (spec && link && isWhole && used() < 1 && waiting.length) {
      progress(Math.max(used(), 1 - waiting.length / INTERVALS, 0));
      const value = /** @type {number} */ (waiting.shift());
      const frame = await fetchFrame(page, link, { name: spec.name, value, manner: "stored", signal }).catch(() =>
        null
      );
      signal.throwIfAborted();
      if (!frame) return void (isWhole = false);
      const text = await zipped(frame, "gzip");
      stops.set(value, text);
      letters += text.length;
      needsLibrary ||= isFlat(frame);
    }
  }
  await Promise.all(Array.from({ length: AT_A_TIME }, fetchStops));
  return {
    stops: [...stops].sort(([a], [b]) => a - b).map(([value, packed]) => ({ value, packed })),
    needsLibrary,
    isWhole,
  };
}

/** @type {(content: { title: string, slides: StoredSlide[], handout: string[], isDeck: boolean }, theme: Theme) => Promise<Blob>} */
export async function offlineFile({ title, slides, handout, isDeck }, theme) {
  const library = slides.some((slide) => slide.needsLibrary) ? await zipped(await source(plotly.address), "gzip") : "";
  const saved = JSON.stringify({ library, slides, isDeck }).replaceAll("<", "\\u003c");
  const parts = [
    `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">`,
    `<title>${escaped(title || "VG Explorer")}</title><link rel="icon" href="data:,">`,
    `<style>${(await Promise.all(STYLES.map(source))).join("")}</style>`,
    `<body class="vg-saved" style="${themeStyle(theme)}">`,
    `<div class="vg-handout">${handout.join("")}</div>`,
    `<script type="importmap">${await importMap()}</script>`,
    `<script type="module">import { open } from "${ENTRY}"; open(${saved})</script>`,
  ];
  return new Blob(parts, { type: "text/html" });
}

/** @type {(chart: import("../chart/component.js").Chart, signal: AbortSignal, progress: (share: number) => void) => Promise<void>} */
export async function saveChartAsHtml({ panels, settled: { packed }, data, hint }, signal, progress) {
  const [{ picture, room, look }, own, address] = [panels, presentLink(), currentLink()];
  if (!picture || !room) return;
  const link = own && withValues(own, data.unlinked);
  const spec = chosenSlider(data.sliders, data.chosen);
  const stops = await storedStops({ page: data.page, link, packed, spec }, ONE_CHART, signal, progress);
  if (!stops.isWhole) {
    hint.textContent = "The server gave no more frames, so the file's slider has fewer stops, or none.";
  }
  const slide = { title: "", notes: "", slider: null, spec, address, look, ...stops };
  const handout = [await handoutPage(slide, packed, room.theme)];
  const file = await offlineFile({ title: "", slides: [slide], handout, isDeck: false }, room.theme);
  signal.throwIfAborted();
  save(`${picture.name}.html`, file);
}
