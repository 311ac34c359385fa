// The dialog in which decks are chosen, edited, saved, opened and presented.

import { answer } from "../channel.js";
import { copyText } from "../controls/clipboard.js";
import { button, countDoubleClicksOnce, element, whenAnnounced } from "../dom.js";
import { saveDeckAsHtml } from "../export/html.js";
import { save, SlowDownload } from "../export/save.js";
import { appStyle } from "../streamlit.js";
import { boundedText, fromText, MOST, toFragment, toText } from "./format.js";
import { leave, present, slideAddress } from "./live.js";
import { deckAddress, deckNamed, IN_LINK, MINE, SHIPPED } from "./opening.js";
import { editSlide, moveSlide, removeSlide, viewAsSlide } from "./slides.js";
import { add, change, choose, erase, myDeck, openKey, restore, stepsTo, stored, travel } from "./store.js";

const MOST_PROBLEMS = 10; // that are named, of a deck with bad slides

/** @param {Deck} deck */
const nameOf = ({ title, slides: { length } }) =>
  `${title || "Untitled"}, ${length} ${length === 1 ? "slide" : "slides"}`;

/** @type {(label: string, name: string, onclick: () => void, disabled?: boolean) => HTMLButtonElement} */
const named = (label, name, onclick, disabled = false) => button(label, name, onclick, { ariaLabel: name, disabled });

export class Editor {
  title = element("input", {
    type: "text",
    maxLength: MOST.title,
    placeholder: "The deck's title",
    ariaLabel: "The deck's title",
  });
  message = element("p", { className: "vg-message", role: "alert" });
  list = element("ol");
  file = element("input", { type: "file", accept: ".json,application/json", hidden: true, ariaLabel: "A deck's file" });
  undo = button("Undo", "Undo the last change that was made in this tab", () => this.takeBack("undo"));
  redo = button("Redo", "Make the change that was undone again", () => this.takeBack("redo"));
  html = new SlowDownload(
    "HTML file",
    "One file that works offline, and prints as a handout",
    () => this.attempt(() => this.saveHtml()),
  );
  needSlides = [
    button("Present", "Show the deck from its first slide", () => this.attempt(() => this.present(MINE))),
    button("Save", "Save the deck as a small file", () => save("deck.json", new Blob([toText(myDeck())]))),
    button("Copy the deck's link", "A link that holds the whole deck", () => this.attempt(() => this.copyLink())),
    this.html.button,
  ];
  decks = element("select", { ariaLabel: "Your decks", onchange: () => choose(this.decks.value) });
  delete = named("Delete", "Delete this deck", () => this.attempt(() => change(() => ({ isDeleted: true }))));
  deleted = element("section");
  linked = element("div");
  dialog = element(
    "dialog",
    { className: "vg-saved vg-chart vg-editor", ariaLabel: "Deck" },
    element(
      "header",
      {},
      this.decks,
      button("New", "Start another deck", () => this.attempt(() => add({ title: "", slides: [] }))),
      button("Open", "Add a deck from a file", () => this.file.click()),
      this.delete,
      this.undo,
      this.redo,
      named("✕", "Close", () => this.dialog.close()),
      this.file,
    ),
    element("div", {}, this.title),
    element("div", {}, ...this.needSlides),
    this.message,
    this.list,
    element("div", {}, ...SHIPPED.flatMap((name) => this.offer(name, `the ${name}`))),
    this.linked,
    this.deleted,
  );

  /** @param {() => Theme} theme */
  constructor(theme) {
    this.theme = theme;
    this.title.oninput = () => this.attempt(() => change(() => ({ title: this.title.value }), { box: this.title }));
    this.file.onchange = () => this.attempt(() => this.openFile());
    whenAnnounced("deck", (detail) => this.draw(detail === "typed"));
    countDoubleClicksOnce(this.dialog, this.undo, this.redo);
    document.body.append(this.dialog);
  }

  /** Returns the buttons for a deck that is not the visitor's own. @type {(name: string, label: string) => HTMLElement[]} */
  offer(name, label) {
    const copy = async () => this.take(await deckNamed(name));
    return [
      button(`Present ${label}`, "", () => this.attempt(() => this.present(name))),
      button(`Edit ${label}`, "Add a copy of it to your decks", () => this.attempt(copy)),
    ];
  }

  /** Presents the deck that an address names, in place of any other. @type {(name: string, slide: number) => void} */
  presentAsked(name, slide) {
    leave();
    if (name.startsWith(IN_LINK)) this.linked.replaceChildren(...this.offer(name, "the link's deck"));
    this.attempt(() => this.present(name, slide));
  }

  /** @param {string} [message] */
  open(message = "") {
    this.dialog.style.cssText = appStyle(this.theme());
    this.message.textContent = "";
    this.draw();
    if (message) this.message.textContent = message;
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

  /** @param {"undo" | "redo"} way */
  takeBack(way) {
    this.attempt(() => {
      if (!travel(way)) this.message.textContent = "That has been changed again since, so it stays as it is.";
    });
  }

  draw(isTyped = false) {
    const [{ title, slides }, key, { kept, deleted, problems }] = [myDeck(), openKey(), stored()];
    const options = kept.map(([one, deck]) => new Option(nameOf(deck), one, false, one === key));
    this.decks.replaceChildren(...options.length ? options : [new Option("No deck yet")]);
    this.decks.disabled = this.delete.disabled = !kept.length;
    [this.undo.disabled, this.redo.disabled] = [!stepsTo("undo").length, !stepsTo("redo").length];
    if (problems.length) this.message.textContent = problems.join("\n");
    // The list already shows what was typed, and drawing it again would lose the focus.
    if (isTyped) return;
    const focused = document.activeElement?.ariaLabel;
    this.title.value = title;
    for (const one of this.needSlides) one.disabled = !slides.length;
    const empty = element("p", {}, "The deck is empty. Set a view up on any page, and press Add to deck.");
    this.list.replaceChildren(
      ...slides.length ? slides.map((slide, index) => this.row(slide, index, slides.length)) : [empty],
    );
    this.deleted.replaceChildren(...deleted.map(([one, deck]) => this.deletedRow(one, deck)));
    [...this.list.querySelectorAll("button")].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }

  /** @type {(key: string, deck: Deck) => HTMLElement} */
  deletedRow(key, deck) {
    const eraseIfSure = () => confirm(`Erase “${nameOf(deck)}” for good?`) && erase(key);
    return element(
      "div",
      {},
      element("span", {}, `Deleted: ${nameOf(deck)}`),
      button("Restore", "", () => this.attempt(() => restore(key))),
      button("Erase", "Free its room in the browser. This cannot be undone", eraseIfSure),
    );
  }

  /** @type {(slide: KeptSlide, index: number, count: number) => HTMLElement} */
  row(slide, index, count) {
    const [name, { id }] = [`slide ${index + 1}`, slide];
    const update = () => {
      const { page, link } = viewAsSlide();
      editSlide(id, { page, link });
      this.message.textContent = `Slide ${index + 1} now shows this view.`;
    };
    const title = element("input", { type: "text", ariaLabel: `Title of ${name}` });
    const notes = element("textarea", { rows: 1, placeholder: "Notes", ariaLabel: `Notes of ${name}` });
    for (const [part, box] of /** @type {const} */ ([["title", title], ["notes", notes]])) {
      box.value = slide[part];
      box.maxLength = MOST[part];
      box.oninput = () => this.attempt(() => editSlide(id, { [part]: box.value }, box));
    }
    const buttons = [
      named("↑", `Move ${name} up`, () => moveSlide(id, -1), index === 0),
      named("↓", `Move ${name} down`, () => moveSlide(id, 1), index === count - 1),
      named("▶", `Present from ${name}`, () => this.attempt(() => this.present(MINE, index + 1))),
      named("View", `Go to the view of ${name}`, () => location.assign(slideAddress(slide))),
      named("Update", `Update ${name} from the current view`, () => this.attempt(update)),
      named("Remove", `Remove ${name}`, () => removeSlide(id)),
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
    const named = problems.slice(0, MOST_PROBLEMS);
    if (named.length && !deck.slides.length) throw new Error(named.join("\n"));
    const others = myDeck().slides.length ? ["Your other decks are in the list at the top."] : [];
    add(deck);
    this.message.textContent = [...named, ...others, ...stored().problems].join("\n");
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
    const address = deckAddress(IN_LINK + fragment, 1);
    if (address.length > MOST.link) throw new Error("This deck is too long for a link. Save it to a file instead.");
    const contents = "It holds every slide, but not your notes.";
    if (await copyText(address, `Copy this link. ${contents}`)) {
      this.message.textContent = `The link is copied. ${contents}`;
    }
  }

  /** @returns {Promise<void>} */
  saveHtml() {
    return this.html.toggle(async (signal, progress) => {
      const problems = await saveDeckAsHtml(myDeck(), this.theme(), signal, progress);
      this.message.textContent = problems.join("\n");
    });
  }
}
