// A chart's numbers as a table.

import { panelName, panelOf } from "../chart/figure.js";
import { markup, plainText } from "../dom.js";
import { nodeOf } from "../scene/mesh.js";
import { save } from "./save.js";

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
function records(trace) {
  const { meta, x, y, z, customdata } = trace;
  /** @type {(sources: Record<string | number, unknown>) => Record<string, unknown>} */
  const record = (sources) => ({
    series: meta?.series,
    ...Object.fromEntries((meta?.columns ?? []).map(([title, source]) => [title, sources[source]])),
  });
  if (!Array.isArray(z?.[0])) return x.map((_, i) => record({ x: x[i], y: y[i], ...customdata?.[i] }));
  return /** @type {number[][]} */ (z).flatMap((row, j) =>
    row.map((height, i) => {
      const [across, along] = nodeOf(trace, j * row.length + i);
      return record({ x: across, y: along, z: height, .../** @type {number[][][]} */ (customdata)?.[j][i] });
    })
  );
}

/** @param {import("../chart/panels.js").Panels} panels */
export function saveCsv({ picture }) {
  if (!picture) return;
  const { data, layout } = picture.figure;
  const names = layout.meta.titles.map((title) => plainText(markup(panelName(title))));
  /** @type {Record<string, unknown>[]} */
  const rows = data.filter((trace) => trace.meta).flatMap((trace) =>
    records(trace).map((row) => ({ ...row, panel: names[panelOf(trace.scene ?? trace.xaxis ?? "")] }))
  );
  const titles = [...new Set(rows.flatMap(Object.keys))].filter((title) => title !== "panel");
  if (names.length > 1) titles.push("panel");
  const lines = [titles, ...rows.map((row) => titles.map((title) => row[title]))].map((row) => `${row.map(cell)}\r\n`);
  save(`${picture.name}.csv`, new Blob(["\ufeff", ...lines], { type: "text/csv" }));
}
