// The decks that a link can name: one that ships, the visitor's own, or one that the link itself holds.

import { answer } from "../channel.js";
import { source } from "../export/save.js";
import { fragmentText, fromText } from "./format.js";
import { pageAddress } from "./live.js";
import { myDeck } from "./store.js";

export const SHIPPED = ["meeting", "lecture"];
export const MINE = "mine";
export const IN_LINK = "#deck=";

/** Returns the deck that an address asks for, by its name or as "#deck=" and its text, and the slide. @param {string} address */
export function askedBy(address) {
  const { hash, searchParams } = new URL(address);
  return {
    name: hash.startsWith(IN_LINK) ? hash : searchParams.get("deck"),
    slide: Number(searchParams.get("slide")) || 1,
  };
}

/** The address of a slide of the deck with this name. @type {(name: string, slide: number) => string} */
export const deckAddress = (name, slide) =>
  `${pageAddress("")}?${name.startsWith(IN_LINK) ? `slide=${slide}${name}` : `deck=${name}&slide=${slide}`}`;

/** Returns the deck with this name, or throws an error that says why not. @param {string} name */
export async function deckNamed(name) {
  if (name === MINE) return { deck: myDeck(), problems: [] };
  const pages = answer?.slides ?? [];
  if (name.startsWith(IN_LINK)) return fromText(await fragmentText(name.slice(IN_LINK.length)), pages);
  if (SHIPPED.includes(name)) return fromText(await source(`deck/${name}.json`), pages);
  throw new Error(`There is no deck called “${name.slice(0, 40)}”. The app has ${SHIPPED.join(" and ")}.`);
}
