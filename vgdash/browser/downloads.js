// A chart as a slide, and as a table of its numbers. Both are made in the browser, from the picture in view.

import { arrange, cellOf, columnsFor } from "./arrange.js";
import { element, escaped, plainText } from "./dom.js";
import { distanceFor, LENSES } from "./fit.js";
import { lens, toImage } from "./insides.js";
import { flatten, hasWebGL } from "./flatten.js";
import { named } from "./key.js";
import { nodeAt, sceneNames } from "./picture.js";
import { applyViewpoint, viewpoint } from "./viewpoints.js";

/** @typedef {import("./stage.js").Stage} Stage */

const SLIDE = { width: 1280, height: 720, scale: 1.5, edge: 20 };
const TYPE = { sentence: 19, chart: 15, caption: 12, line: 1.3 };
// The page's web font is not available inside an image.
const FAMILY = "Arial, Helvetica, sans-serif";

/** @type {(name: string, content: Blob | string) => void} */
export function save(name, content) {
  const href = typeof content === "string" ? content : URL.createObjectURL(content);
  element("a", { download: `vg-${name}`, href }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** HTML broken into lines that fit a slide, in Plotly's markup. @type {(html: string, size: number) => string[]} */
function wrapped(html, size) {
  const pen = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
  pen.font = `${size}px ${FAMILY}`;
  const lines = [""];
  for (const word of html.replace(/<(?!\/?su[bp]>)[^>]*>/g, "").split(" ")) {
    const longer = `${lines.at(-1)} ${word}`.trim();
    if (pen.measureText(plainText(longer)).width > SLIDE.width - 2 * SLIDE.edge) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines;
}

/**
 * The whole picture in 16:9, with its sentence above and its parameters below.
 * @type {(picture: Picture, theme: Theme, name: string) => { data: Trace[], layout: object }}
 */
export function slide(picture, theme, name) {
  const figure = sceneNames(picture.figure.layout).length && !hasWebGL ? flatten(picture.figure) : picture.figure;
  const { meta: { titles }, coloraxis } = figure.layout;
  const [above, below] = [
    wrapped(picture.texts.sentence, TYPE.sentence),
    wrapped(escaped(picture.caption), TYPE.caption),
  ];
  const entries = named(figure.data);
  const legendRows = Math.ceil(entries.reduce((sum, { name = "" }) => sum + 60 + 8 * name.length, 0) / 1100);
  const margin = {
    l: SLIDE.edge,
    r: coloraxis && coloraxis.showscale !== false ? 140 : SLIDE.edge,
    t: 1.5 * SLIDE.edge + TYPE.line * TYPE.sentence * above.length,
    b: SLIDE.edge + TYPE.line * TYPE.caption * below.length + 28 * legendRows,
    autoexpand: false,
  };
  const [width, height] = [SLIDE.width - margin.l - margin.r, SLIDE.height - margin.t - margin.b];
  const room = {
    width,
    height,
    columns: columnsFor(titles.length, width, height, 0),
    heading: TYPE.line * TYPE.chart *
      Math.max(...titles.map((title) => (title ? title.split("<br>").length + 0.2 : 0))),
    theme: { ...theme, family: FAMILY, size: TYPE.chart },
    lens: LENSES.plotly,
  };
  const { data, layout } = arrange(figure, room);
  applyViewpoint(layout, name);
  // An image is drawn with Plotly's own lens, so a camera that was moved on the screen has to come nearer.
  for (const scene of viewpoint(name).camera ? sceneNames(layout) : []) {
    const { eye, center } = layout[scene].camera;
    const nearer = distanceFor(LENSES.plotly) / distanceFor(lens);
    for (const axis of /** @type {const} */ (["x", "y", "z"])) {
      eye[axis] = center[axis] + nearer * (eye[axis] - center[axis]);
    }
  }
  /**
   * Text that hangs from a point, given in pixels from the top left of the panels.
   * @type {(text: string, x: number, y: number, size: number, align: string) => Note}
   */
  const words = (text, x, y, size, align) => {
    const place = { x: x / width, y: 1 - y / height, xref: "paper", yref: "paper", xanchor: align, yanchor: "top" };
    return { text, ...place, align, showarrow: false, font: { size } };
  };
  const notes = titles.map((title, index) => {
    const cell = cellOf(index, titles.length, room);
    return words(title, cell.left + cell.width / 2, cell.top - room.heading, TYPE.chart, "center");
  });
  notes.push(words(above.join("<br>"), 0, SLIDE.edge - margin.t, TYPE.sentence, "left"));
  notes.push(words(below.join("<br>"), 0, height + 28 * legendRows + 4, TYPE.caption, "left"));
  return {
    data: data.map((trace) => ({ ...trace, showlegend: entries.includes(trace) })),
    layout: {
      ...layout,
      width: SLIDE.width,
      height: SLIDE.height,
      margin,
      annotations: [...(layout.annotations ?? []), ...notes.filter(({ text }) => text)],
      showlegend: true,
      legend: { orientation: "h", x: 0, y: 0, yanchor: "top", itemsizing: "constant", bgcolor: "rgba(0,0,0,0)" },
    },
  };
}

/** @param {Stage} stage */
export async function savePng({ picture, room, viewpoint }) {
  if (!picture || !room) return;
  const { width, height, scale } = SLIDE;
  const image = await toImage(slide(picture, room.theme, viewpoint), { format: "png", width, height, scale });
  save(`${picture.name}.png`, image);
}

/** A spreadsheet would run text that starts like a formula, so such text gets an apostrophe. @param {unknown} value */
function cell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
}

/**
 * A trace's `meta.columns` says where each column comes from: x, y, z, or an index into its custom data, which holds the
 * true values of what is drawn clipped.
 * @type {(trace: Trace) => Record<string, unknown>[]}
 */
function records({ meta, x, y, z, customdata }) {
  /** @type {(sources: Record<string | number, unknown>) => Record<string, unknown>} */
  const record = (sources) => ({
    series: meta?.series,
    ...Object.fromEntries((meta?.columns ?? []).map(([title, source]) => [title, sources[source]])),
  });
  if (!Array.isArray(z?.[0])) return x.map((_, i) => record({ x: x[i], y: y[i], ...customdata?.[i] }));
  return /** @type {number[][]} */ (z).flatMap((row, j) =>
    row.map((height, i) => {
      const [across, along] = nodeAt(x, y, i, j);
      return record({ x: across, y: along, z: height, .../** @type {number[][][]} */ (customdata)?.[j][i] });
    })
  );
}

/** @param {Stage} stage */
export function saveCsv({ picture }) {
  if (!picture) return;
  const rows = picture.figure.data.filter((trace) => trace.meta).flatMap(records);
  const titles = [...new Set(rows.flatMap(Object.keys))];
  const lines = [titles, ...rows.map((row) => titles.map((title) => row[title]))].map((row) => `${row.map(cell)}\r\n`);
  save(`${picture.name}.csv`, new Blob(["\ufeff", ...lines], { type: "text/csv" }));
}
