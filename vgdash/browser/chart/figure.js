// The names by which a Plotly figure tells its panels apart, and the units of its axes.

/** The end of a panel's names in a layout: "", "2", "3", … @param {number} index */
export const suffix = (index) => (index ? String(index + 1) : "");

/** The index of the panel that "scene2", "x2" or "x2 domain" names. @param {string} name */
export const panelOf = (name) => Number(name.match(/\d+/)?.[0] ?? 1) - 1;

/** Returns a panel's name, which is the bold part of its title if there is one. @param {string} title */
export const panelName = (title) => title.match(/^<b>(.*?)<\/b>/)?.[1] ?? title;

/** @param {Layout} layout */
export const sceneNames = (
  layout,
) => /** @type {`scene${string}`[]} */ (Object.keys(layout).filter((key) => /^scene\d*$/.test(key)));

/** @param {Figure} figure */
export const is3D = ({ layout }) => "scene" in layout;

/** Returns a value in the units of an axis's range, which on a logarithmic axis are powers of ten. @type {(axis: Axis, value: number) => number} */
export const drawnAt = ({ type }, value) => (type === "log" ? Math.log10(value) : value);

/**
 * Returns a figure less the series with these names, and less the guides and labels that belong to them.
 * @type {(figure: Figure, hidden: Iterable<string>) => Figure}
 */
export function without({ data, layout }, hidden) {
  const names = new Set(hidden);
  if (!names.size) return { data, layout };
  const annotations = layout.annotations?.filter(({ name = "" }) => !names.has(name));
  const shown = data.filter(({ name = "", legendgroup = "" }) => !names.has(name) && !names.has(legendgroup));
  return { data: shown, layout: { ...layout, annotations } };
}
