// All that Streamlit sends for each component. It loads main.js once, so that a rerun does not send the code again.
// Nothing awaits at the top level of a module: WebKit lets a second import run before the first has finished.

/** @typedef {typeof import("./main.js")} Main */
const shared = /** @type {{ vgMain?: Main, vgLoading?: Promise<Main> }} */ (globalThis);

/** @param {Component["data"]} data */
async function load({ assets, pages }) {
  const parts = location.pathname.split("/").filter(Boolean);
  if (pages.includes(parts.at(-1) ?? "")) parts.pop();
  for (let attempt = 0;; attempt++) {
    try {
      // Browsers remember a failed import, so each attempt has an address of its own.
      const address = [location.origin, ...parts, attempt ? `${assets}-${attempt}` : assets, "main.js"].join("/");
      const main = /** @type {Main} */ (await import(address));
      await main.start();
      return (shared.vgMain = main);
    } catch {
      await new Promise((done) => setTimeout(done, Math.min(500 * 2 ** attempt, 8000)));
    }
  }
}

/** @param {Component} component */
export default function (component) {
  const host = component.parentElement;
  if (shared.vgMain) shared.vgMain.mount(component);
  else (shared.vgLoading ??= load(component.data)).then((main) => host.isConnected && main.mount(component));
  return () => shared.vgMain?.unmount(host);
}
