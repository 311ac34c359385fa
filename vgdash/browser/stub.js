// All that Streamlit sends for each component. It loads main.js once, so that a rerun does not send the code again.
// Nothing awaits at the top level of a module: WebKit lets a second import run before the first has finished.

/** @typedef {typeof import("./main.js")} Main */
const shared = /** @type {{ vgMain?: Main, vgLoading?: Promise<Main> }} */ (globalThis);
const BROWSERS = "The app needs Chrome or Edge 120, Firefox 121 or Safari 17.2, or a later version.";

/** Shows a problem at the foot of the window, or with "", takes it away. It needs no style sheet. @param {string} text */
function complain(text) {
  document.getElementById("vg-trouble")?.remove();
  if (!text) return;
  const banner = Object.assign(document.createElement("p"), { id: "vg-trouble", textContent: text });
  banner.setAttribute("role", "alert");
  banner.style.cssText = "position:fixed;z-index:1000200;left:0;right:0;bottom:0;margin:0;padding:1rem;" +
    "overflow-wrap:anywhere;color:#fff;background:#26303d";
  document.body.append(banner);
}

/** @param {Component["data"]} data */
async function load({ assets, pages }) {
  const parts = location.pathname.split("/").filter(Boolean);
  if (pages.includes(parts[parts.length - 1])) parts.pop();
  const root = [location.origin, ...parts].join("/");
  const isTooOld = !("toSpliced" in Array.prototype && CSS.supports("selector(:has(&))"));
  for (let attempt = 0;; attempt++) {
    // The app's own route and Streamlit's take turns, since a host may serve only the second.
    const { scripts, plotly } = assets[attempt % assets.length];
    // Browsers remember a failed import, so each attempt at the app's own route has an address of its own.
    const folder = attempt && scripts === assets[0].scripts ? `${scripts}-${attempt}` : scripts;
    try {
      const main = /** @type {Main} */ (await import(`${root}/${folder}/main.js`));
      await main.start(`${root}/${plotly}`);
      complain(isTooOld ? `This browser is too old, so parts of the page may not work. ${BROWSERS}` : "");
      return (shared.vgMain = main);
    } catch (error) {
      const advice = isTooOld ? "This browser is too old." : "A proxy or a blocker may be in the way. Trying again…";
      if (attempt) complain(`The scripts for the charts and sliders did not load (${error}). ${advice} ${BROWSERS}`);
      if (attempt) await new Promise((done) => setTimeout(done, Math.min(250 * 2 ** attempt, 8000)));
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
