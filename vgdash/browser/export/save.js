// What all downloads share.

import { button, element } from "../dom.js";

/** @type {(name: string, content: Blob) => void} */
export function save(name, content) {
  const href = URL.createObjectURL(content);
  element("a", { download: `vg-${name}`, href }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The text of one of the browser's own files, by its path from the top of their folder, or by its address. @param {string} path */
export async function source(path) {
  const response = await fetch(new URL(path, import.meta.resolve("../")));
  if (!response.ok) throw new Error(`${path} could not be fetched`);
  return response.text();
}

/** A download that takes a while. Meanwhile its button shows the progress, and a second press cancels it. */
export class SlowDownload {
  /** @type {AbortController | undefined} */
  making;

  /** @param {string} label @param {string} title @param {() => void} onclick */
  constructor(label, title, onclick) {
    this.label = label;
    this.button = button(label, title, onclick);
  }

  /** Starts `make`, or cancels it if it is under way. @param {(signal: AbortSignal, progress: (share: number) => void) => Promise<void>} make */
  async toggle(make) {
    if (this.making) return this.making.abort();
    const { signal } = (this.making = new AbortController());
    try {
      await make(signal, (share) => (this.button.textContent = `Cancel (${Math.round(100 * share)}%)`));
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      [this.making, this.button.textContent] = [undefined, this.label];
    }
  }
}
