// Small helpers for building the page.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @type {(className: string, ...children: (Node | string)[]) => HTMLDivElement} */
export const div = (className, ...children) => element("div", { className }, ...children);

/** @type {(label: string, title: string, onclick: () => void, others?: Partial<HTMLButtonElement>) => HTMLButtonElement} */
export const button = (label, title, onclick, others) =>
  element("button", { textContent: label, title, onclick, ...others });

/** Returns the nearest element of a kind around an event's target. @type {(event: Event, selector: string) => HTMLElement | null} */
export const closest = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);

/** @param {string} text */
export const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** A label in Plotly's markup as HTML. Anything but its few tags stays text. @param {string} text */
export const markup = (text) => escaped(text).replace(/&lt;(\/?(?:b|br|sub|sup))&gt;/g, "<$1>");

/** @param {string} html */
export const plainText = (html) => new DOMParser().parseFromString(html, "text/html").body.textContent ?? "";

/** @type {WeakMap<Element, string>} */
const written = new WeakMap();

/** Sets an element's HTML, unless it already has it. @type {(target: Element, html: string) => void} */
export function write(target, html) {
  const old = written.get(target);
  written.set(target, html);
  if (old !== html && !(old && rewriteText(target, old, html))) target.innerHTML = html;
}

/**
 * Changes only the text nodes, if two pieces of HTML differ in plain text alone, and returns whether they did. New
 * elements would make the browser work the page's styles out again, which is a good part of a frame's time.
 * @type {(target: Element, old: string, html: string) => boolean}
 */
function rewriteText(target, old, html) {
  const [before, after] = [old, html].map((one) => one.split(/(<[^>]*>)/).filter(Boolean));
  const isTag = (/** @type {string} */ part) => part.startsWith("<");
  const differsInText = (/** @type {string} */ part, /** @type {number} */ index) =>
    part === before[index] || !/[<&]/.test(part + before[index]);
  if (before.length !== after.length || !after.every(differsInText)) return false;
  const [walker, nodes] = [document.createTreeWalker(target, NodeFilter.SHOW_TEXT), /** @type {Node[]} */ ([])];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  const places = [...after.keys()].filter((index) => !isTag(after[index]));
  if (nodes.length !== places.length) return false;
  places.forEach((index, node) => after[index] !== before[index] && (nodes[node].nodeValue = after[index]));
  return true;
}

/** Adds a script or a stylesheet, and settles when it has loaded or failed. @param {HTMLElement} tag */
export function fetched(tag) {
  return new Promise((resolve, reject) => {
    tag.onload = resolve;
    tag.onerror = () => {
      tag.remove();
      reject(new Error(`${tag.getAttribute("src") ?? tag.getAttribute("href")} could not be fetched`));
    };
    document.head.append(tag);
  });
}

/**
 * Makes a double click on a button inside `holder` count once, unless the button is one of those that `repeat`.
 * @type {(holder: HTMLElement, ...repeat: HTMLElement[]) => void}
 */
export function countDoubleClicksOnce(holder, ...repeat) {
  holder.addEventListener("click", (event) => {
    const pressed = closest(event, "button");
    if (event.detail > 1 && pressed && !repeat.includes(pressed)) event.stopImmediatePropagation();
  }, true);
}

/** A pointer that moves less than this between press and release has clicked. */
export const CLICK_PIXELS = 4;

/**
 * Listens for a click or a tap that is not the end of a drag. The release may fall on another element.
 * @type {(target: HTMLElement, listener: (event: PointerEvent) => void) => void}
 */
export function onClick(target, listener) {
  target.addEventListener("pointerdown", (down) => {
    if (down.button !== 0 || !down.isPrimary) return;
    const ended = new AbortController();
    const options = { capture: true, signal: ended.signal };
    /** @param {PointerEvent} event */
    const isStill = (event) => Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < CLICK_PIXELS;
    addEventListener("pointermove", (event) => isStill(event) || ended.abort(), options);
    addEventListener("pointercancel", () => ended.abort(), options);
    addEventListener("pointerup", (up) => (ended.abort(), isStill(up) && listener(up)), options);
  }, true);
}

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/** Settles once the browser has painted. */
export const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

/**
 * What modules that do not know each other announce: Python has answered, Reset was pressed, the chart is looked at in
 * another way, the reader has gone to another page or lesson, the chart has to be drawn again, the deck has changed
 * (`detail` is "typed" after a keystroke), the pointer is on the curve whose colour is `detail`, or plotly.js did not load.
 * @typedef {"answer" | "reset" | "look" | "place" | "redraw" | "deck" | "curve" | "noPlotly"} News
 */

const events = new EventTarget();

/** @type {(name: News, detail?: string) => unknown} */
export const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

/** Listens until `signal` aborts. @type {(name: News, listener: (detail: string | null) => void, signal?: AbortSignal) => void} */
export const whenAnnounced = (name, listener, signal) =>
  events.addEventListener(name, (event) => listener(/** @type {CustomEvent<string | null>} */ (event).detail), {
    signal,
  });
