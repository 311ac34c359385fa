// A running score, which stays in the browser, and a sheet that the page prints as.

import { button, div, element } from "../dom.js";
import { inBrowser } from "../storage.js";

const KEY = "vg-score";

/** The question that was last seen unanswered. An answer that came with a link does not count. */
let asked = 0;

/** Returns whether the first answer to each question was right. @type {() => Record<string, boolean>} */
const results = () => inBrowser.read(KEY, {});

/** @param {Record<string, boolean>} changed */
const save = (changed) => inBrowser.set(KEY, JSON.stringify(changed));

export class Score {
  count = element("span", { role: "status" });
  clear = button("Clear", "Start the score again", () => (save({}), this.show()));
  print = button("Print the table", "On one page", () => print());
  root = div("vg-buttons vg-score", this.count, this.clear, this.print);
  sheet = document.body.appendChild(div("vg-sheet"));

  /** @param {{ question: number, right: boolean | null, sheet: string }} data */
  update({ question, right, sheet }) {
    if (right !== null && asked === question) save({ [question]: right, ...results() });
    asked = right === null ? question : 0;
    this.sheet.innerHTML = sheet;
    this.show();
  }

  show() {
    const all = Object.values(results());
    this.count.textContent = all.length ? `${all.filter(Boolean).length} of ${all.length} right` : "";
    this.clear.hidden = !all.length;
  }

  close() {
    this.sheet.remove();
  }
}
