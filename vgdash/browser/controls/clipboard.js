// Puts text on the clipboard.

import { button, element } from "../dom.js";

/**
 * Returns whether some text reached the clipboard. If not, it is shown whole, for the visitor to copy.
 * @type {(text: string, request: string) => Promise<boolean>}
 */
export async function copyText(text, request) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Browsers keep that API from pages on plain HTTP and from most frames. They still copy what is selected.
    const box = element("textarea", { value: text, readOnly: true, rows: 6, ariaLabel: request });
    const done = button("Done", "", () => dialog.close());
    const dialog = element("dialog", { className: "vg-copy" }, element("p", {}, request), box, done);
    dialog.onclose = () => dialog.remove();
    document.body.append(dialog);
    dialog.showModal();
    box.select();
    const isCopied = document.execCommand("copy");
    if (isCopied) dialog.close();
    return isCopied;
  }
}
