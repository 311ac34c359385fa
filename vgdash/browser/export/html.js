// Saves a chart or a deck as one HTML file that works offline. Each chart has one slider, and the pictures at its stops.

import { zipped } from "../base64.js";
import { presentLink, withValues } from "../channel.js";
import { drawable, needsPlotly } from "../chart/panels.js";
import { chosenSlider } from "../controls/dock.js";
import { currentLink } from "../controls/link.js";
import { Scale } from "../controls/scale.js";
import { shownSlide, slideAddress } from "../deck/live.js";
import { TEXTS } from "../deck/player.js";
import { element, escaped, plainText, whenAnnounced } from "../dom.js";
import { fetchFrame } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { library as plotly, loadPlotly } from "../plot/library.js";
import { themeStyle } from "../streamlit.js";
import { slideCanvas } from "./png.js";
import { save, source } from "./save.js";

const ENTRY = "export/offline.js";
const INTERVALS = 48;
const ONE_CHART = { letters: 2.3e6, milliseconds: 15_000 }; // which keeps the file small enough to mail
// A deck's slides share its letters, which stay under 10 MB with plotly.js and the handout. The time is for each slide.
const DECK = { letters: 6e6, milliseconds: 10_000 };
const AT_A_TIME = 2; // a picture at rest takes about half a second, and even a small server has two workers
const STYLES = ["page.css", "chart.css", "deck.css", "math.css"];
const PAPER = { ink: "#111111", paper: "#ffffff" };
const JPEG_QUALITY = 0.85;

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
async function storedStops({ page, link, packed, spec }, limits, signal, progress) {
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
      const request = fetchFrame(page, link, { name: spec.name, value, manner: "stored", signal });
      const frame = await request.catch(() => null);
      signal.throwIfAborted();
      if (!frame) return void (isWhole = false);
      const text = await zipped(frame, "gzip");
      stops.set(value, text);
      letters += text.length;
      needsLibrary ||= isFlat(frame);
    }
  }
  await Promise.all(Array.from({ length: AT_A_TIME }, fetchStops));
  const reached = [...stops.keys()].sort((a, b) => a - b);
  const sliders = spec && reached.length > 1 ? [{ ...spec, stops: reached }] : [];
  return { sliders, stops: [...stops].map(([value, packed]) => ({ value, packed })), needsLibrary, isWhole };
}

/**
 * Returns a slide as plain HTML. The file prints as this, and shows it where scripts are off, as in a mail preview.
 * @type {(slide: StoredSlide, packed: ArrayBuffer, theme: Theme) => Promise<string>}
 */
async function handoutPage({ title, notes, address, look }, packed, theme) {
  const picture = unpack(packed, PAPER.ink);
  const canvas = await slideCanvas(picture, { ...theme, ...PAPER }, look, 1);
  return element(
    "section",
    {},
    element("h2", {}, title),
    ...TEXTS.map((name) => element("div", { innerHTML: picture.texts[name] ?? "" })),
    element("img", { src: canvas.toDataURL("image/jpeg", JPEG_QUALITY), alt: plainText(picture.texts.sentence) }),
    element("p", {}, notes),
    element("small", {}, element("a", { href: address }, address)),
  ).outerHTML;
}

/** @type {(content: { title: string, slides: StoredSlide[], handout: string[], isDeck: boolean }, theme: Theme) => Promise<Blob>} */
async function offlineFile({ title, slides, handout, isDeck }, theme) {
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
  const slide = { title: "", notes: "", slider: null, address, look, ...stops };
  const handout = [await handoutPage(slide, packed, room.theme)];
  const file = await offlineFile({ title: "", slides: [slide], handout, isDeck: false }, room.theme);
  signal.throwIfAborted();
  save(`${picture.name}.html`, file);
}

/**
 * Returns a sentence for each slide that had to be left out.
 * @type {(deck: Deck, theme: Theme, signal: AbortSignal, progress: (share: number) => void) => Promise<string[]>}
 */
export async function saveDeckAsHtml({ title, slides }, theme, signal, progress) {
  /** @type {StoredSlide[]} */
  const stored = [];
  const [handout, problems] = /** @type {string[][]} */ ([[], []]);
  await new Promise((done, fail) => {
    whenAnnounced("noPlotly", () => fail(new Error("The file could not be made, since plotly.js did not load.")));
    loadPlotly().then(done);
  });
  for (const [index, slide] of slides.entries()) {
    const tell = (/** @type {number} */ share) => progress((index + share) / slides.length);
    tell(0);
    try {
      const [link, shown] = [new URLSearchParams(slide.link), shownSlide(slide)];
      const packed = await fetchFrame(slide.page, link, { name: "alpha", manner: "full", signal });
      const spec = chosenSlider(unpack(packed, "").sliders ?? [], shown.slider);
      const used = stored.flatMap(({ stops }) => stops).reduce((sum, { packed }) => sum + packed.length, 0);
      const letters = Math.min((DECK.letters - used) / (slides.length - index), DECK.letters / 3);
      const stops = await storedStops({ page: slide.page, link, packed, spec }, { ...DECK, letters }, signal, tell);
      const whole = { ...shown, ...stops, address: slideAddress(slide) };
      handout.push(await handoutPage(whole, packed, theme));
      stored.push(whole);
    } catch (error) {
      signal.throwIfAborted();
      problems.push(`Slide ${index + 1} is not in the file. ${/** @type {Error} */ (error).message}`);
    }
  }
  if (stored.length) save("deck.html", await offlineFile({ title, slides: stored, handout, isDeck: true }, theme));
  return problems;
}
