// The one channel from the browser to Python, and the scenario as Python last told it.
//
// What the visitor does is a list of numbered steps. One message is in flight at a time, and each repeats the steps
// that are still unanswered, so none is lost. Each also carries the last link, from which a server that has restarted
// or forgotten the visit carries on.

import { announce } from "./dom.js";
import { onReconnection } from "./streamlit.js";

// How long a waiting message lets the one in flight run, in milliseconds, before it interrupts it.
const PATIENCE = { dragging: 8000, settled: 400 };

/** @type {(Step & { number: number })[]} */
let steps = [];
/** @type {Component["setStateValue"] | undefined} */
let post;
/** @type {string | null} */
let dragging = null;
/** @type {object | undefined} */
let keeper;
let [counted, sent, sentAt, timer] = [0, 0, 0, 0];

/** Python's last answer. Its link has no camera, which is the browser's own affair. @type {Echo | undefined} */
export let answer;

/**
 * Returns the step's number. `dragged` names a slider that is in motion and has no frames to follow it.
 * @type {(step: Step, dragged?: string | null) => number}
 */
export function send(step, dragged = null) {
  const last = steps.at(-1);
  if (step.set && last?.set && Object.keys(last.set).every((name) => step.set && name in step.set)) steps.pop();
  steps.push({ ...step, number: ++counted });
  dragging = dragged;
  flush();
  return counted;
}

/** Keeps steps back until `work` is done, or the visitor does anything else. @param {() => Promise<void>} work */
export async function after(work) {
  const own = (keeper = {});
  try {
    await work();
  } finally {
    if (keeper === own) letGo();
  }
}

function letGo() {
  keeper = undefined;
  flush();
}

for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => keeper && letGo(), true);

function flush() {
  clearTimeout(timer);
  if (!post || keeper || sent === counted) return;
  const wait = sentAt + PATIENCE[dragging ? "dragging" : "settled"] - performance.now();
  if ((answer?.step ?? 0) < sent && wait > 0) {
    timer = setTimeout(flush, wait);
    return;
  }
  [sent, sentAt] = [counted, performance.now()];
  post("message", { steps: [...steps], visit: answer?.visit ?? null, link: answer?.link ?? "", dragging });
}

export const isSettled = () => !steps.length && !dragging;

/** @param {string} name */
export const isUnanswered = (name) => steps.some((step) => name in { ...step.set, ...step.type });

/** Returns a copy of a link with some values set. @type {(link: string | URLSearchParams, values: Values) => URLSearchParams} */
export function withValues(link, values) {
  const query = new URLSearchParams(link);
  for (const [name, value] of Object.entries(values)) query.set(name, String(value));
  return query;
}

/** The scenario's link with the unanswered steps in it, or null if only Python can tell what they come to. */
export function presentLink() {
  if (!answer || steps.some((step) => !step.set)) return null;
  return steps.reduce((link, { set = {} }) => withValues(link, set), new URLSearchParams(answer.link));
}

/** @param {Component} component */
export function inbox({ setStateValue }) {
  post = setStateValue;
  flush();
}

/** @param {Echo} data */
export function echo(data) {
  const stranger = answer && data.visit !== answer.visit;
  if (answer && stranger && data.step <= answer.step) {
    // A new visit that has not yet heard from this page knows only an old link. Tell it the present one.
    if (!steps.length) send({ set: {} });
    return;
  }
  const reset = answer && data.resets > (stranger ? 0 : answer.resets);
  if (answer && data.place !== answer.place) announce("place");
  answer = { ...data, link: data.link.replace(/&camera=[^&]*/, "") };
  steps = steps.filter((step) => step.number > data.step);
  document.documentElement.classList.toggle("vg-present", data.present);
  document.documentElement.style.setProperty("--vg-page", JSON.stringify(data.title));
  if (reset) announce("reset");
  flush();
  announce("answer");
}

/** Speaks first after a reconnection, which restores the scenario before any of Streamlit's own controls is used. */
export function watchConnection() {
  onReconnection(() => {
    sentAt = -Infinity;
    send({ set: {} });
  });
}
