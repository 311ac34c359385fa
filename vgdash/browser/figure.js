// Turns a figure from Python into one that Plotly can draw in this theme, on this machine.

const INK = "#111111"; // stands for the theme's text colour, as in figures/theme.py
const BASE_FONT = 14;

export const sceneNames = (layout) => Object.keys(layout).filter((key) => /^scene\d*$/.test(key));

const probe = document.createElement("canvas").getContext("webgl");
const renderer = probe?.getParameter(probe.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? probe.RENDERER);
export const hasWebGL = probe !== null;
export const softwareWebGL = /swiftshader|llvmpipe|software|basic render/i.test(renderer);

function unpack({ dtype, bdata, shape }) {
  const text = atob(bdata);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const values = new (dtype === "f4" ? Float32Array : Float64Array)(bytes.buffer);
  let next = 0;
  const nest = (depth) => {
    const items = new Array(shape[depth]);
    for (let index = 0; index < items.length; index++) {
      items[index] = depth + 1 < shape.length ? nest(depth + 1) : values[next++];
    }
    return items;
  };
  return nest(0);
}

const shown = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(7))) : "not finite");

// In a hover template Plotly reads a surface's arrays transposed. It reads plain hover text correctly.
function addHoverText(surface) {
  const [across, along, ...names] = surface.meta.columns.map(([name]) => name);
  const [xs, ys] = [surface.x.map(shown), surface.y.map(shown)];
  const lines = (values) => values.map((value, index) => `<br>${names[index]}: ${shown(value)}`).join("");
  surface.text = surface.customdata.map((row, j) =>
    row.map((values, i) => `${across} = ${xs[i]}, ${along} = ${ys[j]}${lines(values)}`),
  );
}

export function readTheme(host) {
  const style = getComputedStyle(host);
  const variable = (name) => style.getPropertyValue(name).trim();
  const size = 0.875 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  return { ink: variable("--st-text-color"), paper: variable("--st-background-color"), family: variable("--st-font"), size };
}

export function readFigure(json, { ink, paper, family, size }) {
  const figure = JSON.parse(json, (_, value) => (value === INK ? ink : value?.bdata === undefined ? value : unpack(value)));
  const { data, layout } = figure;
  data.filter((trace) => trace.type === "surface").forEach(addHoverText);
  layout.font = { color: ink, family, size };
  layout.paper_bgcolor = layout.plot_bgcolor = paper;
  layout.hoverlabel = { bgcolor: paper, font: { color: ink, size } };
  for (const side of "lrtb") layout.margin[side] *= size / BASE_FONT;
  return figure;
}

// Stretches each box to its share of the chart, since Plotly fits a scene by its height alone.
export function fitScenes(layout) {
  const { width, height, margin } = layout;
  for (const name of sceneNames(layout)) {
    const { domain, aspectratio } = layout[name];
    const across = (width - margin.l - margin.r) * (domain.x[1] - domain.x[0]);
    const up = (height - margin.t - margin.b) * (domain.y[1] - domain.y[0]);
    const x = 1.2 * (across / up) - 0.3;
    const depth = Math.min(1, Math.max(0.6, x / 1.2));
    layout[name].aspectratio = { ...aspectratio, x: Math.min(Math.max(x, 0.7), aspectratio.x), y: depth * aspectratio.y };
    // Labels that outgrow a small scene run into each other.
    const size = Math.min(layout.font.size, Math.max(12, up / 19));
    for (const axis of ["xaxis", "yaxis", "zaxis"]) {
      if (up > 350) layout[name][axis].nticks = 6;
      layout[name][axis].tickfont = { size };
      layout[name][axis].title.font = { size: 1.15 * size };
    }
  }
}

// Without WebGL each scene becomes a heat map, seen from above.
export function flatten({ data, layout }) {
  const flat = { ...layout, annotations: [...(layout.annotations ?? [])], margin: { ...layout.margin, l: 60, b: 85 } };
  for (const name of sceneNames(layout)) {
    const { domain, xaxis, yaxis, annotations = [] } = layout[name];
    const n = name.slice("scene".length);
    const shrink = ([low, high], before, after) => [low + before * (high - low), high - after * (high - low)];
    flat[`xaxis${n}`] = { title: { ...xaxis.title, standoff: 2 }, range: xaxis.range, anchor: `y${n}`, domain: shrink(domain.x, 0.08, 0.05) };
    flat[`yaxis${n}`] = { title: yaxis.title, range: yaxis.range, anchor: `x${n}`, domain: shrink(domain.y, domain.y[0] > 0 ? 0.27 : 0.04, 0.02) };
    flat.annotations.push(...annotations.map(({ z, ...note }) => ({ ...note, xanchor: "right", xshift: 0, yanchor: "top", xref: `x${n}`, yref: `y${n}` })));
    delete flat[name];
  }
  const traces = data.filter((trace) => trace.type !== "surface" || trace.coloraxis);
  return {
    layout: flat,
    data: traces.map(({ scene, surfacecolor, z, ...trace }) => {
      const n = scene.slice("scene".length);
      const axes = { xaxis: `x${n}`, yaxis: `y${n}` };
      if (trace.type === "scatter3d") return { ...trace, ...axes, type: "scatter" };
      if (trace.type === "mesh3d") {
        const categories = trace.customdata.map((values) => (Number.isNaN(values[0]) ? NaN : values.at(-1)));
        return { ...trace, ...axes, type: "heatmap", z: categories, hovertemplate: "%{x}, %{y}<extra></extra>" };
      }
      const colours = surfacecolor.map((row, j) => row.map((value, i) => (Number.isNaN(z[j][i]) ? NaN : value)));
      return { ...trace, ...axes, type: "heatmap", z: colours };
    }),
  };
}
