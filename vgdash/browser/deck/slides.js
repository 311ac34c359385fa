// The edits of the open deck's slides. Each finds its slide by id, since another tab may have moved it.

import { answer, withValues } from "../channel.js";
import { currentLink } from "../controls/link.js";
import { followed } from "../frames/drag.js";
import { flawOf, MOST } from "./format.js";
import { change, newId } from "./store.js";

/** Returns the view as it stands, as a slide, or throws an error that says why it cannot be one. @returns {Slide} */
export function viewAsSlide() {
  const chart = followed();
  if (!chart || !answer?.slides.includes(chart.data.page)) {
    throw new Error(
      "A slide is a chart that a link alone can draw, with no file. Press “Open in”, and add that view.",
    );
  }
  const link = withValues(new URL(currentLink()).searchParams, chart.data.unlinked);
  link.delete("present");
  const title = chart.panels.picture?.texts.title ?? document.querySelector(".vg-question")?.textContent ?? "";
  const slide = { title, notes: "", page: chart.data.page, link: String(link) };
  const flaw = flawOf(slide, answer.slides);
  if (flaw) throw new Error(`This view cannot be a slide: ${flaw}.`);
  return slide;
}

export function addView() {
  change(({ slides }) => {
    if (slides.length >= MOST.slides) throw new Error(`A deck may have ${MOST.slides} slides at most.`);
    return { slides: [...slides, { ...viewAsSlide(), id: newId() }] };
  });
}

/** @type {(id: string, parts: Partial<Slide>, box?: HTMLElement) => void} */
export const editSlide = (id, parts, box) =>
  change(({ slides }) => ({ slides: slides.map((slide) => (slide.id === id ? { ...slide, ...parts } : slide)) }), {
    box,
  });

/** @param {string} id */
export const removeSlide = (id) => change(({ slides }) => ({ slides: slides.filter((slide) => slide.id !== id) }));

/** Swaps a slide with the one before it or after it. @type {(id: string, way: 1 | -1) => void} */
export const moveSlide = (id, way) =>
  change(({ slides }) => {
    const place = slides.findIndex((slide) => slide.id === id);
    const [own, other] = [slides[place], slides[place + way]];
    return own && other ? { slides: slides.with(place, other).with(place + way, own) } : {};
  });
