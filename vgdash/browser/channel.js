// The one channel from the browser to Python. One message is in flight at a time, since sending every value
// of a drag would starve the page. Each message repeats what is still unanswered, so the last value wins.

// How long a waiting message lets the one in flight run, in milliseconds, before it interrupts it.
const PATIENCE = { dragging: 8000, settled: 400 };

const unanswered = new Map(); // setting → { value, number of the message that first carried it }
const listeners = new Set();
let post = null;
let sent = 0;
let answered = 0;
let sentAt = 0;
let waiting = false;
let dragged = null;
let timer = null;
let resets = 0;
let link = location.search.slice(1);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function send(changes, dragging = null) {
  for (const [name, value] of Object.entries(changes)) unanswered.set(name, { value, number: sent + 1 });
  dragged = dragging;
  waiting = true;
  flush();
}

function flush() {
  clearTimeout(timer);
  if (!waiting || !post) return;
  const wait = sentAt + PATIENCE[dragged ? "dragging" : "settled"] - performance.now();
  if (answered < sent && wait > 0) {
    timer = setTimeout(flush, wait);
    return;
  }
  waiting = false;
  sentAt = performance.now();
  const changes = Object.fromEntries([...unanswered].map(([name, { value }]) => [name, value]));
  post("message", { number: ++sent, changes, dragging: dragged });
}

export const isUnanswered = (name) => unanswered.has(name);
export const isDragging = () => dragged !== null;

// Calls `listener` after each finished run, until the function returned is called.
export function onAnswer(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function inbox({ setStateValue }) {
  post = setStateValue;
  flush();
}

export function echo({ data }) {
  if (data.resets > resets) window.dispatchEvent(new Event("vg-reset"));
  resets = data.resets;
  answered = data.number;
  link = data.link;
  for (const [name, { number }] of unanswered) if (number <= answered) unanswered.delete(name);
  document.documentElement.classList.toggle("vg-present", data.present);
  // Replacing the entry keeps the history clean. Browsers ration even that, so a drag waits for its end.
  if (!dragged) history.replaceState(history.state, "", `?${link}`);
  flush();
  for (const listener of listeners) listener();
}

export const currentLink = () => `${location.origin}${location.pathname}?${link}`;

export function copyLink({ parentElement }) {
  if (parentElement.querySelector("button")) return;
  const button = element("button", { className: "vg-button", textContent: "Copy link" });
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(currentLink());
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy link"), 1500);
    } catch {
      // Browsers keep the clipboard from pages served over plain HTTP to another machine.
      prompt("Copy this link:", currentLink());
    }
  };
  parentElement.append(button);
}

const style = element("link", { rel: "stylesheet", href: new URL("style.css", import.meta.url) });
await new Promise((resolve) => {
  style.onload = style.onerror = resolve;
  document.head.append(style);
});
