// Asks the server for one frame, or for a QR code. serving/frames.py and qr.py describe the routes.

import { answer } from "../channel.js";
import { applyPatch } from "./unpack.js";

/** A visitor's own prices. They go in the body of a request, since proxies log addresses. */
const PRIVATE = "prices";

/** The last frame that came, and the server's name for it. The next is sent as a patch to it. @type {{ tag: string, packed: ArrayBuffer } | undefined} */
let latest;

/** Asks one of the app's routes, and throws an error that names the cause. @type {(path: string, request: RequestInit) => Promise<Response>} */
async function ask(path, request) {
  const headers = { ...request.headers, "x-vg-pass": answer?.frames.pass ?? "" };
  const response = await fetch(import.meta.resolve(`../../../${path}`), { ...request, headers, cache: "no-store" })
    .catch(() => {
      throw new Error("The server did not answer.");
    });
  if (!response.ok) throw new Error((await response.text()).slice(0, 300));
  return response;
}

/** Returns the address of an image of a link's QR code. @param {string} link */
export const fetchQrCode = async (link) => (await ask(answer?.frames.qr ?? "", { method: "POST", body: link })).text();

/**
 * @param {string} page
 * @param {URLSearchParams} link
 * @param {{ name: string, value?: number, manner?: "ahead" | "full", signal: AbortSignal }} request
 */
export async function fetchFrame(page, link, { name, value, manner, signal }) {
  if (!answer) throw new Error("The app has not answered yet");
  const [query, base] = [new URLSearchParams(String(link)), latest];
  const body = query.get(PRIVATE) || undefined;
  query.delete(PRIVATE);
  if (value !== undefined) query.set(name, String(value));
  query.set("dragging", name);
  if (manner) query.set(manner, "1");
  const headers = { "x-vg-base": base?.tag ?? "" };
  const response = await ask(`${answer.frames.route}/${page}?${query}`, {
    method: body ? "POST" : "GET",
    body,
    signal,
    headers,
  });
  if (response.headers.get("content-type") !== "application/octet-stream") throw new Error("That was no frame.");
  const content = await response.arrayBuffer();
  const packed = base && response.headers.has("x-vg-base") ? applyPatch(base.packed, content) : content;
  const tag = response.headers.get("x-vg-tag");
  if (tag && manner !== "full") latest = { tag, packed };
  return packed;
}
