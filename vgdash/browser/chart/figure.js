// The names by which a Plotly figure tells its panels apart.

/** The end of a panel's names in a layout: "", "2", "3", … @param {number} index */
export const suffix = (index) => (index ? String(index + 1) : "");

/** The index of the panel that "scene2", "x2" or "x2 domain" names. @param {string} name */
export const panelOf = (name) => Number(name.match(/\d+/)?.[0] ?? 1) - 1;

/** @param {Layout} layout */
export const sceneNames = (
  layout,
) => /** @type {`scene${string}`[]} */ (Object.keys(layout).filter((key) => /^scene\d*$/.test(key)));

/** @param {Figure} figure */
export const is3D = ({ layout }) => "scene" in layout;
