import { boundedText, fragmentText, fromText, MOST, toFragment, toText } from "../../vgdash/browser/deck/format.js";
import { assert } from "./helpers.js";

const PAGES = ["compare", "lessons"];
const SLIDE = { title: "<b>α</b>", notes: "one\ntwo", page: "compare", link: "alpha=2" };
const DECK = { title: "Ours", slides: [SLIDE] };
const changed = (parts) => JSON.stringify({ ...JSON.parse(toText(DECK)), ...parts });

async function refusal(action) {
  try {
    await action();
  } catch (error) {
    return error.message;
  }
  return "";
}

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
  for (const [cause, action] of Object.entries(cases)) assert((await refusal(action)).includes(cause), cause);
});
