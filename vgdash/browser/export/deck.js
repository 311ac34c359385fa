// Saves a whole deck as one HTML file.

import { chosenSlider } from "../controls/dock.js";
import { shownSlide, slideAddress } from "../deck/live.js";
import { whenAnnounced } from "../dom.js";
import { fetchFrame } from "../frames/fetch.js";
import { unpack } from "../frames/unpack.js";
import { loadPlotly } from "../plot/library.js";
import { handoutPage } from "./handout.js";
import { offlineFile, storedStops } from "./html.js";
import { save } from "./save.js";

const MOST_LETTERS = 6e6; // of all the slides' frames. With plotly.js and the handout, that stays under 10 MB
const MOST_MILLISECONDS = 10_000; // for one slide's frames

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
      const letters = Math.min((MOST_LETTERS - used) / (slides.length - index), MOST_LETTERS / 3);
      const limits = { letters, milliseconds: MOST_MILLISECONDS };
      const stops = await storedStops({ page: slide.page, link, packed, spec }, limits, signal, tell);
      const whole = { ...shown, spec, ...stops, address: slideAddress(slide) };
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
