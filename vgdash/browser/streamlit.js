// Every selector, event and style variable of Streamlit's that the scripts lean on. page.css has those of the styles.
//
// Streamlit does not promise to keep them, so requirements.txt names the versions on which a test has found each one.
// Whatever uses one has to carry on without it.

const CONNECTION = "data-test-connection-state";

export const SELECTORS = {
  main: "[data-testid=stMain]",
  content: "[data-testid=stMainBlockContainer]",
  openSidebar: "[data-testid=stSidebar][data-collapsed=false]",
  closeSidebar: "[data-testid=stSidebar][data-collapsed=false] [data-testid=stSidebarCollapseButton] button",
  connection: `[${CONNECTION}]`,
  toolbar: ".st-key-toolbar",
  openPlace: "body:has(.st-key-guided) .st-key-toolbar [aria-checked=true]",
  settled: "[class*=st-key-settled_]",
};

export const THEME_VARIABLES = { ink: "--st-text-color", paper: "--st-background-color", family: "--st-font" };

/** @type {(name: keyof typeof SELECTORS) => HTMLElement | null} */
export const find = (name) => document.querySelector(SELECTORS[name]);

/** @param {keyof typeof SELECTORS} name */
export const findAll = (name) => document.querySelectorAll(SELECTORS[name]);

/** Returns the container that Python gave this key, if it is on the page. @param {string} key */
export const container = (key) => (key ? document.querySelector(`.st-key-${key}`) : null);

/** Calls a listener whenever the connection to the server comes back. @param {() => void} listener */
export function onReconnection(listener) {
  const app = find("connection");
  const observer = new MutationObserver(() => app?.getAttribute(CONNECTION) === "CONNECTED" && listener());
  if (app) observer.observe(app, { attributeFilter: [CONNECTION] });
}

/** The style that gives a page outside the app a theme's colours. @param {Theme} theme */
export const themeStyle = ({ ink, paper }) => `${THEME_VARIABLES.ink}:${ink};${THEME_VARIABLES.paper}:${paper}`;

/** The same with the app's own type, for what stands in its page but outside Streamlit's elements. @param {Theme} theme */
export const appStyle = (theme) => `${themeStyle(theme)};${THEME_VARIABLES.family}:${theme.family}`;

/** The colours and type around an element. @type {(host: Element) => Theme} */
export function readTheme(host) {
  const style = getComputedStyle(host);
  const [ink, paper, family] = Object.values(THEME_VARIABLES).map((name) => style.getPropertyValue(name).trim());
  const isDark = parseInt(style.color.slice("rgb(".length)) > 127;
  return {
    ink: ink || style.color,
    paper: paper || (isDark ? "#0e1117" : "#ffffff"),
    family: family || style.fontFamily,
    size: 0.875 * parseFloat(getComputedStyle(host.ownerDocument.documentElement).fontSize),
  };
}
