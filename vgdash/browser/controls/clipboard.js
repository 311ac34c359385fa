// Puts text on the clipboard.

/**
 * Returns whether some text reached the clipboard. If not, the visitor is asked to copy it.
 * @type {(text: string, request: string) => Promise<boolean>}
 */
export async function copyText(text, request) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Browsers keep the clipboard from pages served over plain HTTP to another machine.
    prompt(request, text);
    return false;
  }
}
