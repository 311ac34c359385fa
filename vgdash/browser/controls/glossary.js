// Opens a word's meaning by hover, tap or keyboard. text/glossary.py marks the words.

import { closest, element } from "../dom.js";

const MARGIN = 8; // pixels

export function explainWords() {
  const note = element("div", { className: "vg-meaning", id: "vg-meaning", role: "tooltip", hidden: true });
  document.body.append(note);
  /** @type {Element | null} */
  let explained = null;

  /** @param {Element | null} word */
  function open(word) {
    explained?.removeAttribute("aria-describedby");
    explained = word;
    note.hidden = !word;
    if (!word) return;
    word.setAttribute("aria-describedby", note.id);
    note.textContent = word.getAttribute("data-meaning");
    const { left, top, bottom } = word.getBoundingClientRect();
    const fitsBelow = bottom + note.offsetHeight + 2 * MARGIN < innerHeight;
    note.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - note.offsetWidth - MARGIN))}px`;
    note.style.top = `${fitsBelow ? bottom + MARGIN : top - note.offsetHeight - MARGIN}px`;
  }

  for (const type of ["pointerover", "focusin", "click"]) {
    addEventListener(type, (event) => open(closest(event, "dfn[data-meaning]")), true);
  }
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !explained) return;
    event.stopPropagation();
    open(null);
  }, true);
  // A word that has the keyboard's focus may have been scrolled to for that very reason.
  addEventListener("scroll", () => open(explained === document.activeElement ? explained : null), true);
}
