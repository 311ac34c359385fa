// Decides whether a figure can go into the traces and axes that a chart already has.

const CONTENT = new Set([..."xyz", "text", "customdata", "name", "meta", "hovertemplate"]);
const UPDATABLE = new Set(["range", "cmin", "cmax", "colorbar", "meta"]);
// In a drag an axis stays still while the data fill this share of it. When it has to move, it adds this headroom.
const LEAST_FILL = 0.4;
const HEADROOM = 0.4;

/** Returns a key for a trace's style, without its data. Traces with equal keys can replace each other. @param {Trace} trace */
export const styleKey = (trace) => JSON.stringify(Object.entries(trace).filter(([key]) => !CONTENT.has(key)));

/** Returns a key for the parts of a layout that cannot be updated in place. @param {Layout} layout */
export const layoutKey = (layout) => JSON.stringify(layout, (key, value) => (UPDATABLE.has(key) ? undefined : value));

/** Returns an empty copy of a scatter trace, to keep its place for a later frame. @type {(trace: Trace) => Trace | undefined} */
function blank({ name: _name, meta: _meta, ...trace }) {
  const nowhere = { x: [NaN], y: [NaN], ...(trace.customdata && { customdata: [[NaN]] }) };
  return trace.type === "scatter" ? /** @type {Trace} */ ({ ...trace, ...nowhere }) : undefined;
}

/**
 * Gives each old trace the new one of the same style, or else a blank. `spare` are the new ones left over.
 * @type {(old: Trace[], looks: string[], fresh: Trace[]) => { placed: (Trace | undefined)[], spare: Trace[] }}
 */
export function placeTraces(old, looks, fresh) {
  const waiting = fresh.map((trace) => ({ trace, look: styleKey(trace) }));
  const placed = old.map((trace, index) => {
    const found = waiting.findIndex(({ look }) => look === looks[index]);
    return found < 0 ? blank(trace) : waiting.splice(found, 1)[0].trace;
  });
  return { placed, spare: waiting.map(({ trace }) => trace) };
}

/**
 * Returns whether a flat chart's axes can stay where they are. In a drag, it also sets the ranges in `layout`.
 * @type {(old: Layout, figure: Figure, dragging: boolean) => boolean}
 */
export function keepAxes(old, { data, layout }, dragging) {
  const names = /** @type {`xaxis${string}`[]} */ (Object.keys(layout).filter((key) => /^[xy]axis/.test(key)));
  const mapped = data.filter(({ type }) => type === "heatmap").flatMap(({ xaxis, yaxis }) => [xaxis, yaxis]);
  const moved = names.filter((name) => String(old[name].range) !== String(layout[name].range));
  const free = dragging ? moved.filter((name) => !mapped.includes(name.replace("axis", ""))) : [];
  const holds = free.length === moved.length && free.every((name) => fits(layout[name].range, old[name].range));
  // When one axis has to move, all get headroom at once, which delays the next move the most.
  for (const name of free) {
    layout[name].range = holds ? [...old[name].range] : withRoom(layout[name].range, old[name].range);
  }
  return holds;
}

/** @type {(data: Range2, axis: Range2) => boolean} */
function fits([from, to], [low, high]) {
  const slack = 0.02 * (high - low);
  return from >= low - slack && to <= high + slack && to - from >= LEAST_FILL * (high - low);
}

/** Returns the data's range, with headroom at each end that is near the axis's end. @type {(data: Range2, axis: Range2) => Range2} */
function withRoom([from, to], [low, high]) {
  const room = HEADROOM * (to - from);
  const roomFor = (/** @type {number} */ gap) => (gap < room && Math.abs(gap) > 0.05 * room ? room : 0);
  return [from - roomFor(from - low), to + roomFor(high - to)];
}
