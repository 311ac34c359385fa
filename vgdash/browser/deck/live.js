// Presents a deck in the app. Its pictures come straight from the route for frames, so no page is loaded between slides.

import { lookFromLink, withLook } from "../chart/viewpoints.js";
import { holdAddress } from "../controls/link.js";
import { Scale } from "../controls/scale.js";
import { announce, button, element } from "../dom.js";
import { fetchFrame, withValues } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { loadPlotly } from "../plot/library.js";
import { appStyle } from "../streamlit.js";
import { Player } from "./player.js";
import { QrCode } from "./qr.js";

const MOST_KEPT = 300; // pictures
const TIMEOUT_MS = 60_000;
const HOME = "compare";

/** The address of one of the app's pages. @param {string} page */
export const pageAddress = (page) => new URL(`../../../${page === HOME ? "" : page}`, import.meta.url).href;

/** @type {(slide: Slide) => string} */
export const slideAddress = ({ page, link }) => `${pageAddress(page)}?${new URLSearchParams(link)}`;

/** Returns what a player needs to know of a slide before its picture comes. @type {(slide: Slide) => ShownSlide} */
export function shownSlide({ title, notes, link }) {
  const query = new URLSearchParams(link);
  return { title, notes, look: lookFromLink(query), slider: query.get("slider") ?? "alpha" };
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
    const link = withValues(slides[index].link, { ...changes, ...dragged ? held[index] : {} });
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

/** Leaves the deck that is being presented, if one is. */
export let leave = () => {};

/**
 * Presents a deck from a slide, until Esc. `address` gives the link to each of its slides, counted from 1.
 * @type {(read: { deck: Deck, problems: string[] }, first: number, theme: Theme, address: (slide: number) => string) => void}
 */
export function present({ deck: { slides }, problems }, first, theme, address) {
  const page = document.documentElement;
  const code = new QrCode();
  const inView = () => {
    const [slide, { changes, look }] = [slides[player.index], player.state];
    return slideAddress({ ...slide, link: String(withLook(withValues(slide.link, changes), look)) });
  };
  leave();
  leave = () => {
    leave = () => {};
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
    arrived: (index) => (code.hide(), holdAddress(address(index + 1))),
    keys: { q: () => code.toggle(inView()), Escape: () => (code.isShown ? code.hide() : leave()) },
  });
  player.buttons.append(
    button("QR", "A code for phones to open this view (Q)", () => code.toggle(inView())),
    button("Page", "Open this view on its own page, with all its controls", () => open(inView())),
    button("Exit", "Leave the deck (Esc)", leave),
  );
  const stage = element("div", { className: "vg-saved vg-stand" }, player.root, code.root);
  stage.style.cssText = appStyle(theme);
  document.body.append(stage);
  page.classList.add("vg-large", "vg-decking");
  loadPlotly();
  player.go(Math.min(Math.max(first, 0), slides.length - 1)).then(() =>
    problems.length && player.say(problems.join("\n"))
  );
}
