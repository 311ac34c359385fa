// Asks the server for one frame, or for a QR code. serving/frames.py and qr.py describe the routes.

import { answer } from "../channel.js";
import { applyPatch } from "./unpack.js";

const NO_ROUTE = "The server's route for slides did not answer. It may be down, or this host may not pass it on.";
/** The flags of each manner of frame: fetched ahead, at rest, or at rest and small enough for a file. */
const MANNERS = { ahead: ["ahead"], full: ["full"], stored: ["full", "ahead", "compact"] };

/** The last frame that came, and the server's name for it. The next is sent as a patch to it. @type {{ tag: string, packed: ArrayBuffer } | undefined} */
let latest;

/** Asks one of the app's routes, and throws an error that names the cause. @type {(path: string, request: RequestInit) => Promise<Response>} */
async function ask(path, request) {
  const headers = { ...request.headers, "x-vg-pass": answer?.frames.pass ?? "" };
  const response = await fetch(import.meta.resolve(`../../../${path}`), { ...request, headers, cache: "no-store" })
    .catch(() => {
      throw new Error("The server did not answer.");
    });
  // The app's routes put this header on every answer, and Streamlit or a proxy would not.
  if (!response.headers.has("x-vg-route")) throw new Error(NO_ROUTE);
  if (!response.ok) throw new Error((await response.text()).slice(0, 300));
  return response;
}

/** Returns the address of an image of a link's QR code. @param {string} link */
export const fetchQrCode = async (link) => (await ask(answer?.frames.qr ?? "", { method: "POST", body: link })).text();

/**
 * @param {string} page
 * @param {URLSearchParams} link
 * @param {{ name: string, value?: number, manner?: keyof typeof MANNERS, signal: AbortSignal }} request
 */
export async function fetchFrame(page, link, { name, value, manner, signal }) {
  if (!answer) throw new Error("The app has not answered yet");
  const [query, base] = [new URLSearchParams(String(link)), latest];
  // A visitor's own data goes in the body of the request, since proxies log addresses.
  const body = query.get(answer.frames.private[page]) || undefined;
  for (const setting of Object.values(answer.frames.private)) query.delete(setting);
  if (value !== undefined) query.set(name, String(value));
  query.set("dragging", name);
  for (const flag of manner ? MANNERS[manner] : []) query.set(flag, "1");
  const headers = { "x-vg-base": base?.tag ?? "" };
  const response = await ask(`${answer.frames.route}/${page}?${query}`, {
    method: body ? "POST" : "GET",
    body,
    signal,
    headers,
  });
  const content = await response.arrayBuffer();
  const packed = base && response.headers.has("x-vg-base") ? applyPatch(base.packed, content) : content;
  const tag = response.headers.get("x-vg-tag");
  if (tag && manner !== "full") latest = { tag, packed };
  return packed;
}
