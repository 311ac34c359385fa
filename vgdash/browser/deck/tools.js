// The sidebar's two buttons for decks, and the deck that an address asks for.

import { answer } from "../channel.js";
import { button, countDoubleClicksOnce, div, whenAnnounced } from "../dom.js";
import { readTheme } from "../streamlit.js";
import { Editor } from "./editor.js";
import { askedBy } from "./opening.js";
import { addView } from "./slides.js";
import { myDeck } from "./store.js";

/** @type {Editor | undefined} */
let editor;
/** An element that has the app's theme. @type {Element} */
let themed = document.body;
/** The app rewrites the address, so this is read before it answers. */
let asked = askedBy(location.href);

const theEditor = () => (editor ??= new Editor(() => readTheme(themed)));

/** Presents the deck that the address asks for, as soon as the app can give pictures. @param {Element} host */
export function openAskedDeck(host) {
  themed = host;
  const { name, slide } = asked;
  asked.name = null;
  if (name !== null) theEditor().presentAsked(name, slide);
}

// A link that differs from the open one only after the # loads no page.
addEventListener("hashchange", ({ newURL }) => {
  asked = askedBy(newURL);
  if (answer) openAskedDeck(themed);
});

export class DeckTools {
  add = button("Add to deck", "Keep this view as a slide", () => theEditor().attempt(addView));
  list = button("Deck", "Edit, save and present your decks, or one that ships with the app", () => theEditor().open());
  root = div("vg-buttons", this.add, this.list);

  /** @param {AbortSignal} signal */
  constructor(signal) {
    countDoubleClicksOnce(this.root);
    this.countSlides();
    whenAnnounced("deck", () => this.countSlides(), signal);
    whenAnnounced("answer", () => this.update(), signal);
  }

  update() {
    this.add.disabled = this.list.disabled = !answer;
  }

  countSlides() {
    const count = myDeck().slides.length;
    this.list.textContent = count ? `Deck (${count})` : "Decks";
  }
}
