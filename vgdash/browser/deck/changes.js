// What one change did to a deck, and how to take it back from a deck that another tab has changed since.

import { same } from "../same.js";

const PARTS = /** @type {const} */ (["title", "notes", "page", "link"]);

/** @type {(slides: KeptSlide[], id: string) => KeptSlide | undefined} */
const find = (slides, id) => slides.find((slide) => slide.id === id);

/** Returns what sets one state of a deck apart from another. @type {(deck: KeptDeck, other: KeptDeck) => DeckState} */
export const stateOf = ({ title, isDeleted, slides }, other) => ({
  title,
  isDeleted,
  order: slides.map(({ id }) => id),
  slides: slides.filter((slide) => !same(slide, find(other.slides, slide.id))),
});

/**
 * Returns a deck with a change taken back. Whatever has been changed again since then stays as it is.
 * @type {(deck: KeptDeck, change: DeckChange) => KeptDeck}
 */
export function takenBack(deck, { before, after }) {
  const wasAdded = (/** @type {KeptSlide} */ slide) =>
    !before.order.includes(slide.id) && same(slide, find(after.slides, slide.id));
  const slides = inOldOrder(deck.slides.filter((slide) => !wasAdded(slide)), before.order, after.order).map((slide) => {
    const [old, made, now] = [find(before.slides, slide.id), find(after.slides, slide.id), { ...slide }];
    for (const part of PARTS) if (old && made && now[part] === made[part]) now[part] = old[part];
    return now;
  });
  for (const removed of before.slides.filter(({ id }) => !after.order.includes(id) && !find(slides, id))) {
    const earlier = before.order.slice(0, before.order.indexOf(removed.id));
    slides.splice(slides.findLastIndex(({ id }) => earlier.includes(id)) + 1, 0, removed);
  }
  return {
    title: deck.title === after.title ? before.title : deck.title,
    slides,
    isDeleted: before.isDeleted === after.isDeleted ? deck.isDeleted : before.isDeleted,
  };
}

/** Returns slides with those that a change moved back in their old order. @type {(slides: KeptSlide[], before: string[], after: string[]) => KeptSlide[]} */
function inOldOrder(slides, before, after) {
  const [old, made] = [before.filter((id) => after.includes(id)), after.filter((id) => before.includes(id))];
  const moved = old.filter((id, place) => id !== made[place]).flatMap((id) => find(slides, id) ?? []);
  const waiting = [...moved];
  return slides.map((slide) => (moved.includes(slide) ? waiting.shift() ?? slide : slide));
}
