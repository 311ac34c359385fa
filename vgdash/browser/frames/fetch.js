// Asks the server for one frame. serving/frames.py describes the route.

import { answer } from "../channel.js";
import { applyPatch } from "./unpack.js";

/** A visitor's own prices. They go in the body of a request, since proxies log addresses. */
const PRIVATE = "prices";

/** The last frame that came, and the server's name for it. The next is sent as a patch to it. @type {{ tag: string, packed: ArrayBuffer } | undefined} */
let latest;

/**
 * @param {string} page
 * @param {URLSearchParams} link
 * @param {{ name: string, value: number, manner?: "ahead" | "full", signal: AbortSignal }} request
 */
export async function fetchFrame(page, link, { name, value, manner, signal }) {
  if (!answer) throw new Error("The app has not answered yet");
  const [query, base] = [new URLSearchParams(link), latest];
  const body = query.get(PRIVATE) || undefined;
  query.delete(PRIVATE);
  query.set(name, String(value));
  query.set("dragging", name);
  if (manner) query.set(manner, "1");
  const address = import.meta.resolve(`../../../${answer.frames.route}/${page}?${query}`);
  const headers = { "x-vg-pass": answer.frames.pass, "x-vg-base": base?.tag ?? "" };
  const response = await fetch(address, { method: body ? "POST" : "GET", body, signal, headers });
  if (response.headers.get("content-type") !== "application/octet-stream") throw new Error("That was no frame");
  const content = await response.arrayBuffer();
  const packed = base && response.headers.has("x-vg-base") ? applyPatch(base.packed, content) : content;
  const tag = response.headers.get("x-vg-tag");
  if (tag && manner !== "full") latest = { tag, packed };
  return packed;
}
