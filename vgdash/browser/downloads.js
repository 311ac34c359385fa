// A chart as PNG, as one HTML file that works offline, and as CSV. All three are made in the browser.

import { currentLink, element } from "./channel.js";

const CAPTION_SIZE = 13;

function save(name, href) {
  element("a", { download: `vg-${name}`, href }).click();
}

function saveText(name, type, ...parts) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  save(name, href);
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const escaped = (text) => element("div", { textContent: text }).innerHTML;

// The chart as it is seen now, with its parameters written above it.
function captioned(plot, caption) {
  const layout = structuredClone(plot.layout);
  // The page's web font is not available inside an image.
  layout.font.family = "Arial, Helvetica, sans-serif";
  const lines = caption.match(new RegExp(`.{1,${Math.floor(layout.width / (0.56 * CAPTION_SIZE))}}(\\s|$)|\\S+`, "g"));
  const room = 1.35 * CAPTION_SIZE * (lines.length + 1.5);
  const text = lines.map(escaped).join("<br>");
  layout.title = { text, font: { size: CAPTION_SIZE }, x: 0.01, y: 1 - 20 / (layout.height + room), yanchor: "top" };
  layout.margin.t += room;
  layout.height += room;
  return { data: plot.data, layout };
}

async function png(plot, { name, caption }) {
  const figure = captioned(plot, caption);
  const { width, height } = figure.layout;
  save(`${name}.png`, await Plotly.toImage(figure, { format: "png", width, height, scale: 2 }));
}

// Runs inside the saved file.
async function showSaved(figure) {
  const plot = await Plotly.newPlot("chart", figure.data, figure.layout, { displayModeBar: false, responsive: true });
  const scenes = Object.keys(figure.layout).filter((key) => /^scene\d*$/.test(key));
  plot.on("plotly_relayout", (changes) => {
    const turned = scenes.filter((name) => changes[`${name}.camera`]);
    if (turned.length !== 1 || scenes.length === 1) return;
    Plotly.relayout(plot, Object.fromEntries(scenes.map((name) => [`${name}.camera`, changes[`${turned[0]}.camera`]])));
  });
}

async function html(plot, { name, caption, label }) {
  const { width, height, ...layout } = plot.layout;
  const library = await (await fetch(new URL("plotly.min.js", import.meta.url))).text();
  const figure = JSON.stringify({ data: plot.data, layout }).replaceAll("<", "\\u003c");
  saveText(
    `${name}.html`,
    "text/html",
    `<!doctype html><meta charset="utf-8"><title>VG Explorer</title><link rel="icon" href="data:,">`,
    `<body style="font-family:sans-serif;color:${layout.font.color};background:${layout.paper_bgcolor}">`,
    `<p>${escaped(label)}</p><div id="chart" style="height:78vh"></div>`,
    `<p><small>${escaped(caption)}<br>${escaped(currentLink())}</small></p>`,
    `<script>${library}</script><script>(${showSaved})(${figure})</script>`,
  );
}

// A spreadsheet would run text that starts like a formula, so such text gets an apostrophe.
function cell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
}

// A trace's `meta.columns` says where each column comes from: x, y, z, or an index into its custom data,
// which holds the true values of what is drawn clipped.
function* records({ meta, x, y, z, customdata }) {
  const record = (point, custom) => ({
    series: meta.series,
    ...Object.fromEntries(meta.columns.map(([title, source]) => [title, point[source] ?? custom?.[source]])),
  });
  if (!Array.isArray(z?.[0])) {
    for (let i = 0; i < x.length; i++) yield record({ x: x[i], y: y[i] }, customdata?.[i]);
    return;
  }
  for (let j = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++) yield record({ x: x[i], y: y[j], z: z[j][i] }, customdata?.[j][i]);
  }
}

function csv(plot, { name }) {
  const traces = plot.data.filter((trace) => trace.meta);
  const titles = ["series", ...new Set(traces.flatMap(({ meta }) => meta.columns.map(([title]) => title)))];
  const rows = traces.flatMap((trace) => [...records(trace)].map((row) => titles.map((title) => row[title])));
  saveText(`${name}.csv`, "text/csv", "\ufeff", [titles, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join(""));
}

export const downloads = { PNG: png, HTML: html, CSV: csv };
