// Saves a whole deck as one HTML file, with a picture of each slide for printing.

import { linkOf, shownSlide, slideAddress } from "../deck/live.js";
import { fetchFrame } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { loadPlotly } from "../plot/library.js";
import { offlineFile, storedStops } from "./html.js";
import { slideCanvas } from "./png.js";
import { save } from "./save.js";

const MOST_LETTERS = 6e6; // of all the slides' frames. With plotly.js and the handout, that stays under 10 MB
const MOST_MILLISECONDS = 10_000; // for one slide's frames
const PAPER = { ink: "#111111", paper: "#ffffff" };

/**
 * Returns a sentence for each slide that had to be left out.
 * @type {(deck: Deck, theme: Theme, signal: AbortSignal, progress: (share: number) => void) => Promise<string[]>}
 */
export async function saveDeckAsHtml({ title, slides }, theme, signal, progress) {
  /** @type {StoredSlide[]} */
  const stored = [];
  const problems = [];
  await loadPlotly();
  for (const [index, slide] of slides.entries()) {
    const tell = (/** @type {number} */ share) => progress((index + share) / slides.length);
    tell(0);
    try {
      const [link, shown] = [linkOf(slide), shownSlide(slide)];
      const packed = await fetchFrame(slide.page, link, { name: "sigma", manner: "full", signal });
      const picture = unpack(packed, PAPER.ink);
      const { sliders = [], held = {} } = picture;
      const spec = sliders.find(({ name }) => name === shown.slider) ?? sliders[0];
      for (const [name, value] of Object.entries(held)) link.set(name, value);
      const limits = { letters: MOST_LETTERS / Math.max(slides.length, 3), milliseconds: MOST_MILLISECONDS };
      const stops = await storedStops({ page: slide.page, link, packed, spec }, limits, signal, tell);
      const canvas = await slideCanvas(picture, { ...theme, ...PAPER }, shown.view, 1);
      stored.push({
        ...shown,
        spec,
        ...stops,
        address: slideAddress(slide),
        image: canvas.toDataURL("image/jpeg", 0.85),
      });
    } catch (error) {
      signal.throwIfAborted();
      problems.push(`Slide ${index + 1} is not in the file. ${/** @type {Error} */ (error).message}`);
    }
  }
  if (stored.length) save("deck.html", await offlineFile(title, stored, theme));
  return problems;
}
