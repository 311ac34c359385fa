// Presents a deck in the app. Its pictures come straight from the route for frames, so no page is loaded between slides.

import { holdAddress } from "../controls/link.js";
import { Scale } from "../controls/scale.js";
import { announce, button, element } from "../dom.js";
import { fetchFrame, fetchQrCode } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { loadPlotly } from "../plot/library.js";
import { viewFromLink } from "../scene/camera.js";
import { appStyle } from "../streamlit.js";
import { Player } from "./player.js";

const MOST_KEPT = 300; // pictures
const TIMEOUT_MS = 60_000;
const HOME = "compare";
const CAMERA = /^-?[\d.]+(_-?[\d.]+){2}((_-?[\d.]+){3})?$/;

/** The address of one of the app's pages. @param {string} page */
export const pageAddress = (page) => new URL(`../../../${page === HOME ? "" : page}`, import.meta.url).href;

/** @type {(slide: Slide, changes?: Record<string, number>) => URLSearchParams} */
export function linkOf({ link }, changes = {}) {
  const query = new URLSearchParams(link);
  for (const [name, value] of Object.entries(changes)) query.set(name, String(value));
  return query;
}

/** @type {(slide: Slide, changes?: Record<string, number>) => string} */
export const slideAddress = (slide, changes) => `${pageAddress(slide.page)}?${linkOf(slide, changes)}`;

/** Returns what a player needs to know of a slide before its picture comes. @type {(slide: Slide) => ShownSlide} */
export function shownSlide(slide) {
  const [link, { title, notes }] = [linkOf(slide), slide];
  const camera = link.get("camera") ?? "";
  const view = CAMERA.test(camera) ? { ranges: {}, ...viewFromLink(camera) } : { ranges: {} };
  return { title, notes, view, slider: link.get("slider") ?? "alpha" };
}

/** @param {SliderSpec} spec */
function trackOf(spec) {
  const scale = new Scale(spec);
  const values = Array.from({ length: scale.steps + 1 }, (_, position) => scale.valueAt(position));
  return { spec, values: [...new Set([...values, spec.value])].sort((a, b) => a - b) };
}

/** Returns the way to get a deck's pictures, which keeps the latest. @type {(slides: Slide[]) => Show["picture"]} */
function pictures(slides) {
  /** @type {Map<string, Promise<ArrayBuffer>>} */
  const kept = new Map();
  /** What the last full picture of each slide says that a drag should hold fixed. @type {Record<string, string>[]} */
  const held = [];
  return async (index, changes, dragged) => {
    const link = linkOf(slides[index], changes);
    for (const [name, value] of Object.entries(dragged ? held[index] ?? {} : {})) link.set(name, value);
    const key = `${index} ${dragged} ${link}`;
    const request = { name: dragged ?? "sigma", signal: AbortSignal.timeout(TIMEOUT_MS) };
    const found = kept.get(key) ??
      fetchFrame(slides[index].page, link, dragged ? request : { ...request, manner: "full" });
    kept.delete(key);
    kept.set(key, found);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    const packed = await found.catch((error) => (kept.delete(key), Promise.reject(error)));
    if (!dragged) held[index] = unpack(packed, "").held ?? {};
    return packed;
  };
}

/** Shows or hides the QR code of the slide in view. @type {(box: HTMLElement, address: string) => Promise<void>} */
async function toggleQrCode(box, address) {
  if ((box.hidden = !box.hidden)) return;
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  const advice = "Phones cannot reach localhost. Start the app with --server.address 0.0.0.0, and open it by this " +
    "machine's name or number on the room's network.";
  box.replaceChildren(element("p", {}, isLocal ? advice : "Scan to open this view."));
  try {
    box.prepend(element("img", { src: await fetchQrCode(address), alt: `QR code of ${address}` }));
  } catch (error) {
    box.replaceChildren(element("p", {}, /** @type {Error} */ (error).message));
  }
}

/**
 * Presents a deck from a slide, until Esc. `address` gives the link to each of its slides, counted from 1.
 * @type {(read: { deck: Deck, problems: string[] }, first: number, theme: Theme, address: (slide: number) => string) => void}
 */
export function present({ deck: { slides }, problems }, first, theme, address) {
  const page = document.documentElement;
  const code = element("div", { className: "vg-qr", hidden: true, onclick: () => (code.hidden = true) });
  const inView = () => slideAddress(slides[player.index], player.index === player.shown ? player.changes : {});
  const leave = () => {
    player.close();
    stage.remove();
    page.classList.remove("vg-large", "vg-decking");
    holdAddress("");
    announce("redraw");
  };
  /** @type {Player} */
  const player = new Player({
    slides: slides.map(shownSlide),
    isLive: true,
    picture: pictures(slides),
    tracks: (_, { sliders = [] }) => sliders.map(trackOf),
    arrived: (index) => ((code.hidden = true), holdAddress(address(index + 1))),
    keys: { q: () => toggleQrCode(code, inView()), Escape: () => (code.hidden ? leave() : (code.hidden = true)) },
  });
  player.buttons.append(
    button("QR", "A code for phones to open this view (Q)", () => toggleQrCode(code, inView())),
    button("Page", "Open this view on its own page, with all its controls", () => open(inView())),
    button("Exit", "Leave the deck (Esc)", leave),
  );
  const stage = element("div", { className: "vg-saved vg-stand" }, player.root, code);
  stage.style.cssText = appStyle(theme);
  document.body.append(stage);
  page.classList.add("vg-large", "vg-decking");
  loadPlotly();
  player.go(Math.min(Math.max(first, 0), slides.length - 1)).then(() =>
    problems.length && player.say(problems.join("\n"))
  );
}
