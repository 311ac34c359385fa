// Pointing at a term of a formula, at its curve or at its line of code lights all three. They share a colour.
// The code has a button that copies it.

import { closest, element, whenAnnounced } from "../dom.js";
import { copyText } from "./clipboard.js";

export function linkTerms() {
  const style = element("style");
  document.head.append(style);

  /** Dims whatever has another colour, which is written as #RRGGBB. @param {string | null | undefined} colour */
  function light(colour) {
    const isTerm = colour && document.querySelector(`[data-colour="${colour}"]`);
    const rgb = colour?.slice(1).match(/../g)?.map((pair) => parseInt(pair, 16)).join(", ");
    const others = `[data-colour]:not([data-colour="${colour}"]), .vg-plot .js-line:not([style*="rgb(${rgb})"])`;
    const rule = isTerm ? `${others} { opacity: 0.2 !important; }` : "";
    if (style.textContent !== rule) style.textContent = rule;
  }

  for (const type of ["pointerover", "focusin"]) {
    addEventListener(type, (event) => {
      const swatch = closest(event, "[data-series]")?.querySelector("path[stroke]");
      light(closest(event, "[data-colour]")?.getAttribute("data-colour") ?? swatch?.getAttribute("stroke"));
    }, true);
  }
  addEventListener("click", async (event) => {
    const copy = closest(event, "[data-copy]");
    const lines = [...copy?.nextElementSibling?.children ?? []].map((line) => `${line.textContent}\n`);
    if (copy && await copyText(lines.join(""), "Copy this code:")) copy.textContent = "Copied";
  });
  whenAnnounced("curve", light);
  whenAnnounced("place", () => light(null));
}
