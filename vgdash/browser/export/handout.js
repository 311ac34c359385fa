// A slide as plain HTML. It is what a saved file prints as, and what it shows where scripts are off, as in a mail preview.

import { TEXTS } from "../deck/player.js";
import { element, plainText } from "../dom.js";
import { unpack } from "../frames/unpack.js";
import { slideCanvas } from "./png.js";

const PAPER = { ink: "#111111", paper: "#ffffff" };
const JPEG_QUALITY = 0.85;

/** @type {(slide: StoredSlide, packed: ArrayBuffer, theme: Theme) => Promise<string>} */
export async function handoutPage({ title, notes, address, look }, packed, theme) {
  const picture = unpack(packed, PAPER.ink);
  const canvas = await slideCanvas(picture, { ...theme, ...PAPER }, look, 1);
  return element(
    "section",
    {},
    element("h2", {}, title),
    ...TEXTS.map((name) => element("div", { innerHTML: picture.texts[name] ?? "" })),
    element("img", { src: canvas.toDataURL("image/jpeg", JPEG_QUALITY), alt: plainText(picture.texts.sentence) }),
    element("p", {}, notes),
    element("small", {}, element("a", { href: address }, address)),
  ).outerHTML;
}
