// The visitor's own decks, with undo. They live in the browser's storage, and never reach the server.
//
// Each deck has a key of its own, and is read afresh for every change, so that two tabs do not write over each other.
// It is stored as its file would be, with its slides' ids and whether it is deleted.

import { announce } from "../dom.js";
import { same } from "../same.js";
import { inBrowser, inTab } from "../storage.js";
import { stateOf, takenBack } from "./changes.js";
import { fromText, MOST, toText } from "./format.js";

/** The key of a browser's first deck. Later ones add a colon and an id. */
const FIRST = "vg-deck";
const OPEN = "vg-open-deck";
const STEPS = { undo: "vg-deck-undo", redo: "vg-deck-redo" };
const MOST_UNDONE = 100;

/** The box that was typed in last, and the deck before that typing. All of it is undone in one step. */
let typing = /** @type {{ box: unknown, key: string, before: KeptDeck } | undefined} */ (undefined);

/** An id that sorts by the time of its making. `crypto.randomUUID` does not exist on plain HTTP. */
export const newId = () => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

/** Returns a stored deck, or throws an error that says why it cannot be read. @type {(key: string) => KeptDeck} */
function read(key) {
  const text = inBrowser.get(key);
  if (text === null) return { title: "", slides: [] };
  const [{ deck }, { ids, isDeleted }] = [fromText(text), JSON.parse(text)];
  return {
    ...deck,
    slides: deck.slides.map((slide, place) => ({ ...slide, id: ids?.[place] ?? `${place}` })),
    isDeleted,
  };
}

/** @type {(key: string, deck: KeptDeck) => void} */
function write(key, deck) {
  const text = toText(deck, { ids: deck.slides.map(({ id }) => id), isDeleted: deck.isDeleted });
  if (new Blob([text]).size > MOST.bytes) throw new Error("That would take the deck past 1 MB, so it is not kept.");
  inBrowser.set(key, text);
}

/** Returns the keys of all decks, the oldest first. */
const allKeys = () => inBrowser.keys.filter((key) => key === FIRST || key.startsWith(`${FIRST}:`)).sort();

/** Returns the decks in use and the deleted ones, each with its key, and a sentence on each problem with the storage. */
export function stored(keys = allKeys()) {
  const [kept, deleted] = /** @type {[key: string, deck: KeptDeck][][]} */ ([[], []]);
  const problems = [];
  for (const key of keys) {
    try {
      const deck = read(key);
      (deck.isDeleted ? deleted : kept).push([key, deck]);
    } catch (error) {
      problems.push(
        `A deck in this browser could not be read, and is left as it is. ${/** @type {Error} */ (error).message}`,
      );
    }
    if (inBrowser.unsaved.has(key)) {
      problems.push("This browser refuses to keep a deck, so save it to a file before you leave.");
    }
  }
  return { kept, deleted, problems: [...new Set(problems)] };
}

/** Returns the key of this tab's deck. A new tab takes the one that was chosen last in any. */
export function openKey() {
  const keys = allKeys();
  const wanted = [inTab.get(OPEN) ?? "", inBrowser.get(OPEN) ?? "", ...keys.toReversed()];
  // This is asked at every keystroke, so it reads no further than the first deck that will do.
  const key = wanted.find((key) => keys.includes(key) && stored([key]).kept.length) ?? freeKey();
  inTab.set(OPEN, key);
  return key;
}

const freeKey = () => (inBrowser.get(FIRST) === null ? FIRST : `${FIRST}:${newId()}`);

export const myDeck = () => read(openKey());

/** @param {string} key */
export function choose(key) {
  for (const shelf of [inTab, inBrowser]) shelf.set(OPEN, key);
  announce("deck");
}

/** @typedef {keyof typeof STEPS} Way */
/** The changes that this tab can undo, or redo. @type {(way: Way) => DeckChange[]} */
export const stepsTo = (way) => inTab.read(STEPS[way], []);

/** @type {(way: Way, steps: DeckChange[]) => void} */
const keepSteps = (way, steps) => inTab.set(STEPS[way], JSON.stringify(steps.slice(-MOST_UNDONE)));

/**
 * Changes a deck, or throws an error if it would become too large to open again. `box` is the one being typed in.
 * @type {(edit: (deck: KeptDeck) => Partial<KeptDeck>, options?: { key?: string, box?: unknown }) => void}
 */
export function change(edit, { key = openKey(), box } = {}) {
  const [old, steps] = [read(key), stepsTo("undo")];
  const next = { ...old, ...edit(old) };
  write(key, next);
  const before = box && typing?.box === box && typing.key === key && steps.pop() ? typing.before : old;
  typing = { box, key, before };
  steps.push({ key, before: stateOf(before, next), after: stateOf(next, before) });
  keepSteps("undo", steps);
  keepSteps("redo", []);
  announce("deck", box ? "typed" : undefined);
}

/** Adds a deck beside the others, and opens it. If an equal one is there already, that is opened. @param {Deck} deck */
export function add({ title, slides }) {
  const { kept } = stored();
  const [twin] = kept.find(([, one]) => toText(one) === toText({ title, slides })) ?? [];
  if (twin) return choose(twin);
  let name = title;
  for (let copy = 2; name && kept.some(([, one]) => one.title === name); copy++) {
    name = `${title.slice(0, MOST.title - ` (${copy})`.length)} (${copy})`;
  }
  const key = freeKey();
  // It comes as a deleted deck that is restored, so that Undo takes it away and yet loses nothing.
  write(key, { title: name, slides: slides.map((slide, place) => ({ ...slide, id: `${place}` })), isDeleted: true });
  restore(key);
}

/** Brings a deleted deck back, and opens it. @param {string} key */
export function restore(key) {
  change(() => ({ isDeleted: undefined }), { key });
  choose(key);
}

/** Removes a deleted deck for good. @param {string} key */
export function erase(key) {
  inBrowser.set(key, null);
  for (const way of /** @type {Way[]} */ (["undo", "redo"])) {
    const ofOtherDecks = stepsTo(way).filter((step) => step.key !== key);
    keepSteps(way, ofOtherDecks);
  }
  announce("deck");
}

/**
 * Takes back this tab's last change, or its last Undo, and opens that deck. Returns false if later changes left nothing
 * to take back.
 * @param {Way} way
 */
export function travel(way) {
  const [steps, otherWay] = [stepsTo(way), way === "undo" ? "redo" : /** @type {Way} */ ("undo")];
  const last = steps.pop();
  if (!last) return false;
  const deck = read(last.key);
  const earlier = takenBack(deck, last);
  write(last.key, earlier);
  keepSteps(way, steps);
  keepSteps(otherWay, [...stepsTo(otherWay), { key: last.key, before: last.after, after: last.before }]);
  typing = undefined;
  choose(last.key);
  return !same(earlier, deck);
}

// Another tab has changed a deck.
addEventListener("storage", ({ key }) => {
  if (key !== null && !key.startsWith(FIRST)) return;
  typing = undefined;
  announce("deck");
});
