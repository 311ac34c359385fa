// Decides whether a figure can go into the traces and axes that a chart already has.

const CONTENT = new Set([..."xyz", "text", "customdata", "name", "meta", "hovertemplate"]);
const FLUID = new Set(["range", "cmin", "cmax", "colorbar", "meta"]);
// In a drag an axis holds still for as long as the data fill this share of it. When it has to move, it leaves this room.
const LEAST_FILL = 0.4;
const HEADROOM = 0.4;

/** A trace without its numbers. Traces of the same look can stand in for each other. @param {Trace} trace */
export const lookOf = (trace) => JSON.stringify(Object.entries(trace).filter(([key]) => !CONTENT.has(key)));

/** A layout without what can change in place. @param {Layout} layout */
export const frameOf = (layout) => JSON.stringify(layout, (key, value) => (FLUID.has(key) ? undefined : value));

/** A trace that draws nothing, and keeps its place for a later frame. @type {(trace: Trace) => Trace | undefined} */
function blank({ name: _name, meta: _meta, ...trace }) {
  const nowhere = { x: [NaN], y: [NaN], ...(trace.customdata && { customdata: [[NaN]] }) };
  return trace.type === "scatter" ? /** @type {Trace} */ ({ ...trace, ...nowhere }) : undefined;
}

/**
 * Gives each old trace the new one of the same look, or else a blank. `spare` are the new ones left over.
 * @type {(old: Trace[], looks: string[], fresh: Trace[]) => { placed: (Trace | undefined)[], spare: Trace[] }}
 */
export function placeTraces(old, looks, fresh) {
  const waiting = fresh.map((trace) => ({ trace, look: lookOf(trace) }));
  const placed = old.map((trace, index) => {
    const found = waiting.findIndex(({ look }) => look === looks[index]);
    return found < 0 ? blank(trace) : waiting.splice(found, 1)[0].trace;
  });
  return { placed, spare: waiting.map(({ trace }) => trace) };
}

/**
 * Whether a flat chart's axes can stay where they are. In a drag, `layout` is given the ranges that it should have.
 * @type {(old: Layout, figure: Figure, dragging: boolean) => boolean}
 */
export function keepAxes(old, { data, layout }, dragging) {
  const names = /** @type {`xaxis${string}`[]} */ (Object.keys(layout).filter((key) => /^[xy]axis/.test(key)));
  const mapped = data.filter(({ type }) => type === "heatmap").flatMap(({ xaxis, yaxis }) => [xaxis, yaxis]);
  const moved = names.filter((name) => String(old[name].range) !== String(layout[name].range));
  const free = dragging ? moved.filter((name) => !mapped.includes(name.replace("axis", ""))) : [];
  const holds = free.length === moved.length && free.every((name) => fits(layout[name].range, old[name].range));
  // When one axis has to move, all make room at once, which puts off the next move for longest.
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

/** The data's range, with room at each end that is closing in on the axis's. @type {(data: Range2, axis: Range2) => Range2} */
function withRoom([from, to], [low, high]) {
  const room = HEADROOM * (to - from);
  const roomFor = (/** @type {number} */ gap) => (gap < room && Math.abs(gap) > 0.05 * room ? room : 0);
  return [from - roomFor(from - low), to + roomFor(high - to)];
}
