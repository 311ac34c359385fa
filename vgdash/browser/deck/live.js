// Presents a deck in the app. Its pictures come straight from the route for frames, so no page is loaded between slides.

import { answer, withValues } from "../channel.js";
import { lookFromLink, withLook } from "../chart/viewpoints.js";
import { holdAddress } from "../controls/link.js";
import { announce, button, div } from "../dom.js";
import { FrameCache } from "../frames/cache.js";
import { fetchFrame } from "../frames/fetch.js";
import { loadPlotly } from "../plot/library.js";
import { appStyle } from "../streamlit.js";
import { Player } from "./player.js";
import { QrCode } from "./qr.js";

const TIMEOUT_MS = 60_000;

/** The address of one of the app's pages. @param {string} page */
export const pageAddress = (page) => new URL(`../../../${page === answer?.home ? "" : page}`, import.meta.url).href;

/** @type {(slide: Slide) => string} */
export const slideAddress = ({ page, link }) => `${pageAddress(page)}?${new URLSearchParams(link)}`;

/** Returns what a player needs to know of a slide before its picture comes. @type {(slide: Slide) => ShownSlide} */
export function shownSlide({ title, notes, link }) {
  const query = new URLSearchParams(link);
  return { title, notes, look: lookFromLink(query), slider: query.get("slider") ?? "alpha" };
}

/**
 * Returns a slide's full picture with some values changed, or a frame of the slider that is `dragged`.
 * @type {(slide: Slide, changes: Values, dragged: string | null) => Promise<ArrayBuffer>}
 */
function fetchPicture({ page, link: saved }, changes, dragged) {
  const link = withValues(saved, changes);
  const request = { name: dragged ?? "alpha", signal: AbortSignal.timeout(TIMEOUT_MS) };
  // The frames of one drag share a cache, in which each is known by its value.
  const cache = FrameCache.for(`slide ${page} ${dragged ? withValues(link, { [dragged]: "" }) : link}`, 0);
  const fetch = () => fetchFrame(page, link, dragged ? request : { ...request, manner: "full" });
  return cache.get(dragged ? Number(changes[dragged]) : 0, fetch);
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
    picture: (index, changes, dragged) => fetchPicture(slides[index], changes, dragged),
    arrived: (index) => (code.hide(), holdAddress(address(index + 1))),
    keys: { q: () => code.toggle(inView()), Escape: () => (code.isShown ? code.hide() : leave()) },
  });
  player.buttons.append(
    button("QR", "A code for phones to open this view (Q)", () => code.toggle(inView())),
    button("Page", "Open this view on its own page, with all its controls", () => open(inView())),
    button("Exit", "Leave the deck (Esc)", leave),
  );
  const stage = div("vg-saved vg-stand", player.root, code.root);
  stage.style.cssText = appStyle(theme);
  document.body.append(stage);
  page.classList.add("vg-large", "vg-decking");
  loadPlotly();
  player.go(Math.min(Math.max(first, 0), slides.length - 1)).then(() =>
    problems.length && player.say(problems.join("\n"))
  );
}
