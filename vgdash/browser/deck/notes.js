// The presenter's notes, in a second window that follows the slides.

import { element } from "../dom.js";

const STYLE = "margin:1.5rem;font:1.3rem/1.45 system-ui,sans-serif;white-space:pre-wrap;overflow-wrap:anywhere";

export class Notes {
  /** @type {Window | null} */
  window = null;

  /** Returns whether the browser allowed the window. @param {(event: KeyboardEvent) => void} onKey */
  open(onKey) {
    this.window = open("", "vg-notes", "width=640,height=560");
    if (!this.window) return false;
    this.window.document.title = "Notes";
    this.window.document.body.style.cssText = STYLE;
    this.window.onkeydown = onKey;
    return true;
  }

  /** @type {(slides: { title: string, notes: string }[], index: number) => void} */
  show(slides, index) {
    if (!this.window || this.window.closed) return;
    const next = slides[index + 1];
    this.window.document.body.replaceChildren(
      element("h2", {}, `${index + 1} of ${slides.length}: ${slides[index].title}`),
      element("p", {}, slides[index].notes || "This slide has no notes."),
      element("small", {}, next ? `Next: ${next.title}` : "This is the last slide."),
    );
  }
}
