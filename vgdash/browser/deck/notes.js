// The presenter's notes, in a second window that follows the slides.
//
// The window has a script of its own, which keeps calling the page that opened it. So it finds the slides again after
// that page is reloaded.

import { element } from "../dom.js";

const STYLE = "margin:1.5rem;font:1.3rem/1.45 system-ui,sans-serif;white-space:pre-wrap;overflow-wrap:anywhere";
const CALL_EVERY_MS = 500;
const OWN_ORIGIN = origin === "null" ? "*" : origin; // a saved file has no origin to name

/** Runs in the notes' window, from its own text, so it can use nothing of this module. @type {(target: string, every: number) => void} */
function follow(target, every) {
  setInterval(() => opener?.postMessage({ notes: true }, target), every);
  addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (!(ctrlKey || metaKey || altKey)) opener?.postMessage({ notes: true, key, shiftKey }, target);
  });
  addEventListener("message", ({ source, origin: from, data }) => {
    if (source !== opener || from !== origin) return;
    for (const [index, part] of [...document.body.children].entries()) {
      if (part.textContent !== data[index]) part.textContent = data[index];
    }
  });
}

export class Notes {
  /** @type {Window | null} */
  window = null;
  /** The heading, the notes, and what comes next. */
  texts = ["", "", ""];

  /** @param {(event: KeyboardEvent) => void} onKey @param {AbortSignal} signal */
  constructor(onKey, signal) {
    addEventListener("message", (event) => {
      const caller = /** @type {Window | null} */ (event.source);
      if (!event.data?.notes || event.origin !== origin || caller?.opener !== window) return;
      this.window = caller;
      if (event.data.key) onKey(new KeyboardEvent("keydown", event.data));
      else this.send();
    }, { signal });
  }

  /** Returns whether the browser allowed the window. */
  open() {
    if (this.window && !this.window.closed) {
      this.window.focus();
      return true;
    }
    this.window = open("", "_blank", "width=640,height=560");
    if (!this.window) return false;
    const { document: own } = this.window;
    own.title = "Notes";
    own.body.style.cssText = STYLE;
    own.body.append(element("h2"), element("p"), element("small"));
    own.head.append(element("script", { textContent: `(${follow})("${OWN_ORIGIN}", ${CALL_EVERY_MS})` }));
    this.send();
    return true;
  }

  /** @type {(slides: { title: string, notes: string }[], index: number) => void} */
  show(slides, index) {
    const [{ title, notes }, next] = [slides[index], slides[index + 1]];
    this.texts = [
      `${index + 1} of ${slides.length}: ${title}`,
      notes || "This slide has no notes.",
      next ? `Next: ${next.title}` : "This is the last slide.",
    ];
    this.send();
  }

  send() {
    this.window?.postMessage(this.texts, OWN_ORIGIN);
  }
}
