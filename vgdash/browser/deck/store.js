// The visitor's own deck, with undo. It lives in the browser's storage, and never reaches the server.

import { answer } from "../channel.js";
import { announce } from "../dom.js";
import { fromText, toText } from "./format.js";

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
    const text = deck ? null : localStorage.getItem(KEY);
    if (text) deck = fromText(text, answer?.slides ?? []).deck;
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

/** @param {Partial<Deck>} changes */
export function change(changes) {
  undone.push(myDeck());
  keep({ ...myDeck(), ...changes });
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
