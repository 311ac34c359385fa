// The visitor's own deck, with undo. It lives in the browser's storage, and never reaches the server.

import { answer } from "../channel.js";
import { announce } from "../dom.js";
import { fromText, MOST, toText } from "./format.js";

const KEY = "vg-deck";

/** Earlier decks, the latest last. @type {Deck[]} */
const undone = [];
/** @type {Deck | undefined} */
let deck;
/** What went wrong with the storage, or "". */
export let trouble = "";

/** @returns {Deck} */
export function myDeck() {
  try {
    // Until the app has named its pages, every slide would look like a bad one.
    const text = !deck && answer && localStorage.getItem(KEY);
    if (text && answer) deck = fromText(text, answer.slides).deck;
  } catch (error) {
    trouble = `The deck that this browser keeps could not be read. ${/** @type {Error} */ (error).message}`;
  }
  return deck ?? { title: "", slides: [] };
}

/** @param {Deck} next */
function keep(next) {
  deck = next;
  try {
    // Whatever could not be read is set aside, and not written over.
    const unread = trouble && localStorage.getItem(KEY);
    if (unread) localStorage.setItem(`${KEY}-unread`, unread);
    localStorage.setItem(KEY, toText(next));
    trouble = "";
  } catch {
    trouble = "This browser refuses to keep the deck, so save it to a file before you leave.";
  }
  announce("deck");
}

/** Throws an error if the deck would become too large to open again. @param {Partial<Deck>} changes */
export function change(changes) {
  const next = { ...myDeck(), ...changes };
  if (new Blob([toText(next)]).size > MOST.bytes) {
    throw new Error("That would take the deck past 1 MB, so it is not kept.");
  }
  undone.push(myDeck());
  keep(next);
}

export const canUndo = () => undone.length > 0;

export function undo() {
  const last = undone.pop();
  if (last) keep(last);
}

// Another tab has changed the deck.
addEventListener("storage", ({ key }) => {
  if (key !== KEY) return;
  deck = undefined;
  announce("deck");
});
