// What all downloads share.

import { element } from "../dom.js";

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
