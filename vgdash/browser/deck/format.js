// A deck as a file and as the end of a link. docs/decks.md describes the format.

import { unzipped, zipped } from "../base64.js";

const VERSION = 1;
export const MOST = { slides: 200, bytes: 2 ** 20, title: 200, notes: 5000, link: 8000 };
const FORMAT = "vg-explorer deck";
const LIMIT_IN_WORDS = "A deck may take 1 MB at most, and this one is larger.";

/** Returns a deck's file, with any `extra` entries, which a reader passes over. @type {(deck: Deck, extra?: object) => string} */
export function toText(deck, extra = {}) {
  const slides = deck.slides.map(({ title, notes, page, link }) => ({ title, notes, page, link }));
  return JSON.stringify({ format: FORMAT, version: VERSION, title: deck.title, slides, ...extra }, null, 2) + "\n";
}

/** Returns what is wrong with a slide, or "". With no `pages`, any page will do. @type {(slide: Partial<Slide> | null, pages?: string[]) => string} */
export function flawOf(slide, pages) {
  if (typeof slide?.page !== "string") return "it names no page";
  if (pages && !pages.includes(slide.page)) {
    return `“${slide.page.slice(0, 40)}” is not a page of this app that can be a slide`;
  }
  for (const part of /** @type {const} */ (["title", "notes", "link"])) {
    const text = slide[part] ?? "";
    if (typeof text !== "string") return `its ${part} must be text`;
    if (text.length > MOST[part]) return `its ${part} may have ${MOST[part].toLocaleString("en")} characters at most`;
  }
  return "";
}

/**
 * Returns the deck in some text, less its bad slides, and a sentence for each of those. Throws an error that names the
 * cause if there is no deck to open.
 * @type {(text: string, pages?: string[]) => { deck: Deck, problems: string[] }}
 */
export function fromText(text, pages) {
  if (text.length > MOST.bytes) throw new Error(LIMIT_IN_WORDS);
  let given;
  try {
    given = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new Error(
      `This is no deck, or it is damaged: it is not whole JSON (${/** @type {Error} */ (error).message}).`,
    );
  }
  if (given?.format !== FORMAT) throw new Error(`This is no deck: it lacks the line "format": "${FORMAT}".`);
  if (!Number.isInteger(given.version) || given.version < 1) {
    throw new Error("This deck is damaged: it has no version.");
  }
  if (given.version > VERSION) {
    throw new Error(
      `This deck has format version ${given.version}, and this app reads up to ${VERSION}. Update the app.`,
    );
  }
  if (!Array.isArray(given.slides)) throw new Error("This deck is damaged: it has no list of slides.");
  if (given.slides.length > MOST.slides) {
    throw new Error(`A deck may have ${MOST.slides} slides at most, and this one has ${given.slides.length}.`);
  }
  /** @type {Deck} */
  const deck = { title: typeof given.title === "string" ? given.title.slice(0, MOST.title) : "", slides: [] };
  const problems = [];
  for (const [index, slide] of given.slides.entries()) {
    const [flaw, { title, notes, page, link }] = [flawOf(slide, pages), slide ?? {}];
    const name = typeof title === "string" && title ? `, “${title.slice(0, 60)}”,` : "";
    if (flaw) problems.push(`Slide ${index + 1}${name} was left out: ${flaw}.`);
    else deck.slides.push({ title: title ?? "", notes: notes ?? "", page, link: link ?? "" });
  }
  return { deck, problems };
}

/** Returns a stream's text, and stops reading once that is past the limit. @param {ReadableStream<Uint8Array>} stream */
export async function boundedText(stream) {
  const [reader, parts] = [stream.getReader(), /** @type {BlobPart[]} */ ([])];
  for (let size = 0, part = await reader.read(); !part.done; part = await reader.read()) {
    if ((size += part.value.length) > MOST.bytes) throw new RangeError(LIMIT_IN_WORDS);
    parts.push(/** @type {BlobPart} */ (part.value));
  }
  const bytes = new Uint8Array(await new Blob(parts).arrayBuffer());
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

/** Returns a deck as deflated text in base 64, with the letters that a link allows. @param {Deck} deck */
export async function toFragment(deck) {
  const letters = await zipped(toText(deck), "deflate");
  return letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Returns the text of a deck from the end of a link. @param {string} fragment */
export async function fragmentText(fragment) {
  try {
    const text = await boundedText(unzipped(fragment.replaceAll("-", "+").replaceAll("_", "/"), "deflate"));
    JSON.parse(text); // not every decompressor notices a missing end
    return text;
  } catch (error) {
    throw error instanceof RangeError
      ? error
      : new Error("The deck in this link is damaged. The link may be cut short.");
  }
}
