// The entry: hands each of Streamlit's components to the class that draws it.

import { echo, inbox, watchConnection } from "./channel.js";
import { Chart } from "./chart/component.js";
import { explainWords } from "./controls/glossary.js";
import { LinkTools } from "./controls/link.js";
import { Score } from "./controls/score.js";
import { Sliders } from "./controls/sliders.js";
import { linkTerms } from "./controls/terms.js";
import { DeckTools, openAskedDeck } from "./deck/tools.js";
import { element, fetched, whenAnnounced } from "./dom.js";
import { library } from "./plot/library.js";
import { find } from "./streamlit.js";

const FADE_PIXELS = 48; // at the right end of a row that scrolls
const NARROWEST_WITH_SIDEBAR = 1000;

/** @typedef {{ root: HTMLElement, update(data: never): void, close?(): void }} Part */
/** A part's `signal` aborts when it leaves the page. @type {Record<string, new (signal: AbortSignal, data: never) => Part>} */
const PARTS = { chart: Chart, sliders: Sliders, linkTools: LinkTools, score: Score, deckTools: DeckTools };
/** @type {WeakMap<HTMLElement, { part: Part, leaving: AbortController }>} */
const mounted = new WeakMap();

/** @param {string} plotly the address of plotly.js */
export async function start(plotly) {
  library.address = plotly;
  const sheets = ["./page.css", "./chart.css", "./deck.css", "./math.css"].map((name) => import.meta.resolve(name));
  await Promise.all(sheets.map((href) => fetched(element("link", { rel: "stylesheet", href }))));
  watchConnection();
  explainWords();
  linkTerms();
  foldSidebar();
  whenAnnounced("answer", revealOpenPlace);
  whenAnnounced("place", () => {
    foldSidebar();
    find("main")?.scrollTo(0, 0);
  });
}

// On a tablet the sidebar would take a third of the width. The slider under the chart stands in for it.
function foldSidebar() {
  if (innerWidth < NARROWEST_WITH_SIDEBAR) find("closeSidebar")?.click();
}

// On a phone a guided page's row of places is wider than the screen.
function revealOpenPlace() {
  const open = find("openPlace");
  const { left = 0, right = 0 } = open?.getBoundingClientRect() ?? {};
  if (left < 0 || right > innerWidth - FADE_PIXELS) find("toolbar")?.scrollBy((left + right - innerWidth) / 2, 0);
}

/** @param {Component} component */
export function mount(component) {
  const { data, parentElement: host } = component;
  if (data.part === "inbox") return inbox(component);
  if (data.part === "echo") {
    echo(/** @type {Component<Echo>} */ (component).data);
    return openAskedDeck(host);
  }
  if (!mounted.has(host)) {
    const leaving = new AbortController();
    const part = new PARTS[data.part](leaving.signal, /** @type {never} */ (data));
    host.append(part.root);
    mounted.set(host, { part, leaving });
  }
  mounted.get(host)?.part.update(/** @type {never} */ (data));
}

/** @param {HTMLElement} host */
export function unmount(host) {
  const { part, leaving } = mounted.get(host) ?? {};
  leaving?.abort();
  part?.close?.();
  part?.root.remove();
  mounted.delete(host);
}
