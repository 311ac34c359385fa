// The sidebar's two buttons for decks, and the dialog in which a deck is edited, saved, opened and presented.

import { answer } from "../channel.js";
import { copyText } from "../controls/clipboard.js";
import { currentLink } from "../controls/link.js";
import { button, element, events } from "../dom.js";
import { saveDeckAsHtml } from "../export/deck.js";
import { save } from "../export/save.js";
import { followed } from "../frames/drag.js";
import { appStyle, readTheme } from "../streamlit.js";
import { boundedText, flawOf, fromText, MOST, toFragment, toText } from "./format.js";
import { present, slideAddress } from "./live.js";
import { askedFor, askedSlide, deckAddress, deckNamed, MINE, nameInLink, SHIPPED } from "./opening.js";
import { canUndo, change, myDeck, trouble, undo } from "./store.js";

/** Returns the view as it stands, as a slide, or throws an error that says why it cannot be one. @returns {Slide} */
function viewAsSlide() {
  const chart = followed();
  if (!chart || !answer?.slides.includes(chart.page)) {
    throw new Error(
      "A slide is a chart that a link alone can draw, with no file. From Fit, press “Open in” and add that view.",
    );
  }
  const link = new URL(currentLink()).searchParams;
  link.delete("present");
  // An uploaded file is in no link, so a slide keeps the rows that a drag would show.
  if (chart.data?.held.prices) { for (const [name, value] of Object.entries(chart.data.held)) link.set(name, value); }
  const title = chart.panels.picture?.texts.title ?? document.querySelector(".vg-question")?.textContent ?? "";
  const slide = { title, notes: "", page: chart.page, link: String(link) };
  const flaw = flawOf(slide, answer.slides);
  if (flaw) throw new Error(`This view cannot be a slide: ${flaw}.`);
  return slide;
}

function addView() {
  const { slides } = myDeck();
  if (slides.length >= MOST.slides) throw new Error(`A deck may have ${MOST.slides} slides at most.`);
  change({ slides: [...slides, viewAsSlide()] });
}

/** @type {(label: string, name: string, onclick: () => void, disabled?: boolean) => HTMLButtonElement} */
const named = (label, name, onclick, disabled = false) =>
  Object.assign(button(label, name, onclick), { ariaLabel: name, disabled });

class Editor {
  title = element("input", {
    type: "text",
    maxLength: MOST.title,
    placeholder: "The deck's title",
    ariaLabel: "The deck's title",
  });
  message = element("p", { className: "vg-message", role: "alert" });
  list = element("ol");
  file = element("input", { type: "file", accept: ".json,application/json", hidden: true, ariaLabel: "A deck's file" });
  undo = button("Undo", "Undo the last change to the deck", undo);
  html = button(
    "HTML file",
    "One file that works offline, and prints as a handout",
    () => this.attempt(() => this.saveHtml()),
  );
  needSlides = [
    button("Present", "Show the deck from its first slide", () => this.attempt(() => this.present(MINE))),
    button("Save", "Save the deck as a small file", () => save("deck.json", new Blob([toText(myDeck())]))),
    button("Copy the deck's link", "A link that holds the whole deck", () => this.attempt(() => this.copyLink())),
    this.html,
  ];
  others = element("div");
  dialog = element(
    "dialog",
    { className: "vg-saved vg-chart vg-editor", ariaLabel: "Deck" },
    element("header", {}, this.title, named("✕", "Close", () => this.dialog.close())),
    element(
      "div",
      {},
      ...this.needSlides,
      button("Open", "Open a deck's file", () => this.file.click()),
      this.undo,
      this.file,
    ),
    this.message,
    this.list,
    this.others,
  );
  /** Whether a box is being stored. The list already shows its text, and drawing it again would lose the focus. */
  typing = false;
  /** @type {AbortController | undefined} */
  making;

  /** @param {() => Theme} theme */
  constructor(theme) {
    this.theme = theme;
    this.title.onchange = () => this.store({ title: this.title.value });
    this.file.onchange = () => this.attempt(() => this.openFile());
    events.addEventListener("deck", () => this.draw());
    for (const name of [...SHIPPED, ...askedFor?.startsWith("#") ? [askedFor] : []]) {
      const label = SHIPPED.includes(name) ? `the ${name}` : "the link's deck";
      this.others.append(
        button(`Present ${label}`, "", () => this.attempt(() => this.present(name))),
        button(
          `Edit ${label}`,
          "Make a copy of it your deck",
          () => this.attempt(async () => this.take(await deckNamed(name))),
        ),
      );
    }
    document.body.append(this.dialog);
  }

  /** @param {string} [message] */
  open(message = "") {
    this.dialog.style.cssText = appStyle(this.theme());
    this.draw();
    this.message.textContent = message || trouble;
    if (!this.dialog.open) this.dialog.showModal();
  }

  /** Runs an action, and shows the cause if it fails. @param {() => unknown} action */
  async attempt(action) {
    this.message.textContent = "";
    try {
      await action();
    } catch (error) {
      this.open(/** @type {Error} */ (error).message);
    }
  }

  /** @param {Partial<Deck>} changes */
  store(changes) {
    this.typing = true;
    this.attempt(() => change(changes));
    this.typing = false;
  }

  draw() {
    const { title, slides } = myDeck();
    this.undo.disabled = !canUndo();
    if (trouble) this.message.textContent = trouble;
    if (this.typing) return;
    const focused = document.activeElement?.ariaLabel;
    this.title.value = title;
    for (const one of this.needSlides) one.disabled = !slides.length;
    const empty = element("p", {}, "The deck is empty. Set a view up on any page, and press Add to deck.");
    this.list.replaceChildren(...slides.length ? slides.map((slide, index) => this.row(slide, index)) : [empty]);
    [...this.list.querySelectorAll("button")].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }

  /** @type {(slide: Slide, index: number) => HTMLElement} */
  row(slide, index) {
    const name = `slide ${index + 1}`;
    const edited = (/** @type {Partial<Slide>} */ parts) => ({
      slides: myDeck().slides.with(index, { ...myDeck().slides[index], ...parts }),
    });
    const without = () => myDeck().slides.toSpliced(index, 1);
    const moveTo = (/** @type {number} */ place) =>
      change({ slides: without().toSpliced(place, 0, myDeck().slides[index]) });
    const update = () => {
      const { page, link } = viewAsSlide();
      change(edited({ page, link }));
      this.message.textContent = `Slide ${index + 1} now shows this view.`;
    };
    const title = element("input", {
      type: "text",
      value: slide.title,
      maxLength: MOST.title,
      ariaLabel: `Title of ${name}`,
    });
    const notes = element("textarea", {
      value: slide.notes,
      maxLength: MOST.notes,
      rows: 1,
      placeholder: "Notes",
      ariaLabel: `Notes of ${name}`,
    });
    title.onchange = () => this.store(edited({ title: title.value }));
    notes.onchange = () => this.store(edited({ notes: notes.value }));
    const buttons = [
      named("↑", `Move ${name} up`, () => moveTo(index - 1), index === 0),
      named("↓", `Move ${name} down`, () => moveTo(index + 1), index === myDeck().slides.length - 1),
      named("▶", `Present from ${name}`, () => this.attempt(() => this.present(MINE, index + 1))),
      named("View", `Go to the view of ${name}`, () => location.assign(slideAddress(slide))),
      named("Update", `Update ${name} from the current view`, () => this.attempt(update)),
      named("Remove", `Remove ${name}`, () => change({ slides: without() })),
    ];
    return element("li", {}, element("div", {}, title, ...buttons), notes);
  }

  /** @type {(name: string, slide?: number) => Promise<void>} */
  async present(name, slide = 1) {
    const { deck, problems } = await deckNamed(name);
    if (!deck.slides.length) throw new Error([...problems, "This deck has no slide to show."].join("\n"));
    this.dialog.close();
    present({ deck, problems }, Math.round(slide) - 1, this.theme(), (number) => deckAddress(name, number));
  }

  /** @param {{ deck: Deck, problems: string[] }} read */
  take({ deck, problems }) {
    if (problems.length && !deck.slides.length) throw new Error(problems.slice(0, 10).join("\n"));
    const replaced = myDeck().slides.length ? ["Undo brings back the deck that was open."] : [];
    change(deck);
    this.message.textContent = [...problems.slice(0, 10), ...replaced, trouble].join("\n").trim();
  }

  async openFile() {
    const [file] = this.file.files ?? [];
    const stream = file?.stream();
    this.file.value = "";
    if (stream) this.take(fromText(await boundedText(stream), answer?.slides ?? []));
  }

  async copyLink() {
    const { title, slides } = myDeck();
    const fragment = await toFragment({ title, slides: slides.map((slide) => ({ ...slide, notes: "" })) });
    const address = deckAddress(nameInLink(fragment), 1);
    if (address.length > MOST.link) throw new Error("This deck is too long for a link. Save it to a file instead.");
    const contents = "It holds every slide, but not your notes.";
    if (await copyText(address, `Copy this link. ${contents}`)) {
      this.message.textContent = `The link is copied. ${contents}`;
    }
  }

  async saveHtml() {
    if (this.making) return this.making.abort();
    const { signal } = (this.making = new AbortController());
    try {
      const problems = await saveDeckAsHtml(myDeck(), this.theme(), signal, (share) => {
        this.html.textContent = `Cancel (${Math.round(100 * share)}%)`;
      });
      this.message.textContent = problems.join("\n");
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      [this.making, this.html.textContent] = [undefined, "HTML file"];
    }
  }
}

/** @type {Editor | undefined} */
let editor;
/** An element that has the app's theme. @type {Element} */
let themed = document.body;

const theEditor = () => (editor ??= new Editor(() => readTheme(themed)));

/** Presents the deck that the address asks for, as soon as the app can give pictures. @param {Element} host */
export function openAskedDeck(host) {
  themed = host;
  if (editor || askedFor === null) return;
  const [name, own] = [askedFor, theEditor()];
  own.attempt(() => own.present(name, askedSlide));
}

export class DeckTools {
  add = button("Add to deck", "Keep this view as a slide", () => theEditor().attempt(addView));
  list = button("Deck", "Edit, save and present your deck, or one that ships with the app", () => theEditor().open());
  root = element("div", { className: "vg-buttons" }, this.add, this.list);

  /** @param {HTMLElement} host */
  constructor(host) {
    host.append(this.root);
    for (const name of ["deck", "answer"]) events.addEventListener(name, this.update);
  }

  update = () => {
    const count = myDeck().slides.length;
    this.add.disabled = this.list.disabled = !answer;
    this.list.textContent = count ? `Deck (${count})` : "Decks";
  };

  close() {
    for (const name of ["deck", "answer"]) events.removeEventListener(name, this.update);
    this.root.remove();
  }
}
