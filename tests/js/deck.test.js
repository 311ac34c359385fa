import { lookFromLink, withLook } from "../../vgdash/browser/chart/viewpoints.js";
import { stateOf, takenBack } from "../../vgdash/browser/deck/changes.js";
import { Shelf } from "../../vgdash/browser/storage.js";
import { boundedText, fragmentText, fromText, MOST, toFragment, toText } from "../../vgdash/browser/deck/format.js";
import { assert } from "./helpers.js";

const PAGES = ["compare", "lessons"];
const SLIDE = { title: "<b>α</b>", notes: "one\ntwo", page: "compare", link: "alpha=2" };
const DECK = { title: "Ours", slides: [SLIDE] };
const changed = (parts) => JSON.stringify({ ...JSON.parse(toText(DECK)), ...parts });

Deno.test("a deck comes back whole from a file, as people save it, and from a link", async () => {
  const utf16 = new Uint16Array([..."\uFEFF" + toText(DECK)].map((letter) => letter.charCodeAt(0)));
  const files = [toText(DECK), "\uFEFF" + toText(DECK).replaceAll("\n", "\r\n"), utf16];
  const texts = await Promise.all(files.map((file) => boundedText(new Blob([file]).stream())));
  for (const text of [...texts, await fragmentText(await toFragment(DECK))]) {
    assert(JSON.stringify(fromText(text, PAGES)) === JSON.stringify({ deck: DECK, problems: [] }));
  }
});

Deno.test("a bad slide is named, and the rest open", () => {
  const bad = [null, { ...SLIDE, page: "https://example.org" }, { ...SLIDE, notes: 3 }, {
    ...SLIDE,
    link: "x".repeat(9000),
  }];
  const { deck, problems } = fromText(changed({ slides: [SLIDE, ...bad, { page: "lessons" }] }), PAGES);
  assert(deck.slides.map(({ page }) => page).join() === "compare,lessons");
  const causes = ["names no page", "not a page of this app", "notes must be text", "8,000 characters"];
  assert(
    causes.every((cause, index) => problems[index].startsWith(`Slide ${index + 2}`) && problems[index].includes(cause)),
  );
});

Deno.test("what is no deck is refused with the cause", async () => {
  const huge = { title: "", slides: [{ ...SLIDE, notes: " ".repeat(2 * MOST.bytes) }] };
  const cases = {
    "not whole JSON": () => fromText(toText(DECK).slice(0, 60), PAGES),
    "no deck": () => fromText("null", PAGES),
    "version 2": () => fromText(changed({ version: 2 }), PAGES),
    "no list of slides": () => fromText(changed({ slides: {} }), PAGES),
    "200 slides at most": () => fromText(changed({ slides: Array(201).fill(SLIDE) }), PAGES),
    "cut short": async () => fragmentText((await toFragment(DECK)).slice(0, 40)),
    "1 MB at most": async () => fragmentText(await toFragment(huge)),
  };
  for (const [cause, action] of Object.entries(cases)) {
    await assert.rejects(async () => await action(), { message: new RegExp(cause) });
  }
});

const slide = (id, notes = "") => ({ ...SLIDE, id, notes });
const deckOf = (ids, notes = {}) => ({ title: "", slides: [...ids].map((id) => slide(id, notes[id])) });
const told = ({ slides }) => slides.map(({ id, notes }) => id + notes).join(" ");

Deno.test("undo takes back its own change, and keeps what was changed after it", () => {
  const cases = [
    // Before the change, after it, after another tab's work, and what undo must leave.
    [deckOf("ab"), deckOf("abc"), deckOf("abcd", { a: "!" }), "a! b d"],
    [deckOf("ab"), deckOf("abc"), deckOf("abc", { c: "!" }), "a b c!"],
    [deckOf("abc", { b: "?" }), deckOf("ac"), deckOf("xacy"), "x a b? c y"],
    [deckOf("abc"), deckOf("bc"), deckOf("cx"), "a c x"],
    [deckOf("abc"), deckOf("bac"), deckOf("xbac", { a: "!" }), "x a! b c"],
    [deckOf("abc"), deckOf("bac"), deckOf("ac"), "a c"],
    [deckOf("ab"), deckOf("ab", { a: "?" }), deckOf("ba", { a: "?", b: "!" }), "b! a"],
    [deckOf("ab"), deckOf("ab", { a: "?" }), deckOf("ab", { a: "?!" }), "a?! b"],
    [deckOf("ab"), deckOf("ab", { a: "?" }), deckOf("b"), "b"],
  ];
  for (const [before, after, later, expected] of cases) {
    const change = JSON.parse(JSON.stringify({ before: stateOf(before, after), after: stateOf(after, before) }));
    assert.equal(told(takenBack(later, change)), expected);
    assert.equal(told(takenBack(after, change)), told(before));
  }
});

Deno.test("a link keeps a zoom and hidden curves, and passes over what makes no sense", () => {
  const look = { ranges: { xaxis: [-1.5, 2e-7], yaxis3: [9, 3] }, hidden: ["α = 1.5, n = 64", "a&b"] };
  assert.deepEqual(lookFromLink(new URLSearchParams(String(withLook("alpha=2&zoom=y_0_1", look)))), look);
  assert.deepEqual(lookFromLink(new URLSearchParams("zoom=x_1_1_y_a_2_x2_0_Infinity&camera=up")), {
    ranges: {},
    hidden: [],
  });
});

Deno.test("what the browser refuses to store is kept for the visit", () => {
  const shelf = new Shelf(() => {
    throw new Error("Storage is off");
  });
  shelf.set("a", "[1]");
  assert.deepEqual([shelf.keys, shelf.read("a", []), shelf.read("a", {}), shelf.get("b")], [["a"], [1], {}, null]);
});
