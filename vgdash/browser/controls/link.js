// The address bar, and undo and redo. Every state of the scenario is a link, so the history is a list of links.

import { answer, isSettled, send } from "../channel.js";
import { button, closest, div, whenAnnounced } from "../dom.js";
import { swapViewpoints, withLook } from "../chart/viewpoints.js";
import { followed } from "../frames/drag.js";
import { copyText } from "./clipboard.js";

const MOST_UNDONE = 200;

/** A link to go back to, and if Reset left it, the cameras and zooms that went with it. @typedef {{ link: string, views?: Map<string, Viewpoint> }} State */
/** @type {{ undo: State[], redo: State[] }} */
const stacks = { undo: [], redo: [] };
/** @type {("undo" | "redo")[]} */
const asked = [];
/** @type {string | undefined} */
let recorded;
/** What Reset has just cleared. @type {State["views"]} */
let cleared;
let heldAddress = "";
/** The path of the open page, while the bar holds another address. */
let ownPath = "";

/** Streamlit's parameters for a page in a frame, which it reads from the address at every run. */
const embedding = [...new URLSearchParams(location.search)].filter(([name]) => name.startsWith("embed"));

export const currentLink = () =>
  `${location.origin}${heldAddress ? ownPath : location.pathname}?${
    withLook(answer?.link ?? "", followed()?.panels.look)
  }`;

/** Keeps another address in the bar than the scenario's, or with "", lets go of it. @param {string} address */
export function holdAddress(address) {
  if (!heldAddress) ownPath = location.pathname;
  else if (!address) history.replaceState(history.state, "", ownPath);
  heldAddress = address;
  writeAddress();
}

// Replacing the entry keeps the browser's own history clean. Browsers ration even that, so a drag waits for its end.
function writeAddress() {
  if (!answer || !isSettled()) return;
  const address = new URL(heldAddress || currentLink());
  if (parent !== window) tellOuterPage(address, heldAddress ? "" : answer.page);
  for (const [name, value] of embedding) address.searchParams.append(name, value);
  if (location.href !== address.href) history.replaceState(history.state, "", address);
}

/**
 * Asks the page that frames the app to put the scenario in its own address. Streamlit's Community Cloud listens for the
 * first two messages, and follows the path itself. Hugging Face listens for the third, and hands on no path.
 * @type {(address: URL, page: string) => void}
 */
function tellOuterPage({ search, hash }, page) {
  parent.postMessage({ stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: search }, "*");
  parent.postMessage({ stCommVersion: 1, type: "UPDATE_HASH", hash }, "*");
  parent.postMessage({ queryString: page ? `${search}&page=${page}` : search, hash }, "*");
}

function record() {
  if (!answer || !isSettled()) return;
  if (recorded !== undefined && (recorded !== answer.link || cleared)) {
    stacks.undo = [...stacks.undo.slice(1 - MOST_UNDONE), { link: recorded, views: cleared }];
    stacks.redo = [];
  }
  [recorded, cleared] = [answer.link, undefined];
  const way = asked.shift();
  const state = way && stacks[way].pop();
  if (!state) return void (asked.length = 0);
  stacks[way === "undo" ? "redo" : "undo"].push({ link: recorded, views: state.views && swapViewpoints(state.views) });
  send({ open: recorded = state.link });
}

/** Takes effect once Python has answered all that came before. @param {"undo" | "redo"} way */
function travel(way) {
  asked.push(way);
  record();
}

whenAnnounced("answer", () => (writeAddress(), record()));
whenAnnounced("reset", () => (cleared = swapViewpoints(new Map())));
whenAnnounced("look", writeAddress);

addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  // A box that is being typed in has an undo of its own.
  const typing = closest(event, "textarea, input[type=text]:not(.vg-untouched, [role=combobox])");
  if (!(event.ctrlKey || event.metaKey) || typing || heldAddress || document.querySelector("dialog[open]")) return;
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? "redo" : "undo");
});

export class LinkTools {
  undo = button("↶", "Undo (Ctrl+Z)", () => travel("undo"), { ariaLabel: "Undo" });
  redo = button("↷", "Redo (Ctrl+Shift+Z)", () => travel("redo"), { ariaLabel: "Redo" });
  copy = button("Copy link", "The link holds every setting, and the camera or zoom", () => this.copyLink());
  root = div("vg-buttons", this.undo, this.redo, this.copy);

  /** @param {AbortSignal} signal */
  constructor(signal) {
    whenAnnounced("answer", () => this.update(), signal);
  }

  update() {
    this.undo.disabled = !stacks.undo.length;
    this.redo.disabled = !stacks.redo.length;
  }

  async copyLink() {
    if (!await copyText(currentLink(), "Copy this link:")) return;
    this.copy.textContent = "Copied";
    setTimeout(() => (this.copy.textContent = "Copy link"), 1500);
  }
}
