// How a chart is looked at: its camera, its zoom and the curves that are hidden, and their form in a link.

import { announce } from "../dom.js";
import { cameraToLink, directionToLink, viewFromLink } from "../scene/camera.js";

const CAMERA = /^-?[\d.]+(_-?[\d.]+){2}((_-?[\d.]+){3})?$/;
const ZOOMED_AXIS = /([xy])(\d*)_([^_]+)_([^_]+)/g;
const ZOOM_DIGITS = 8;

/** Cameras and zooms, by the name of the view that they belong to, so that they outlive a page. @type {Map<string, Viewpoint>} */
let viewpoints = new Map();

/** Puts other cameras and zooms in place of all, and returns the old ones. @type {(others: typeof viewpoints) => typeof viewpoints} */
export function swapViewpoints(others) {
  const old = viewpoints;
  viewpoints = others;
  announce("redraw");
  return old;
}

/** @param {string} name */
export function viewpoint(name) {
  const found = viewpoints.get(name) ?? { ranges: {} };
  viewpoints.set(name, found);
  return found;
}

/** @param {string} name */
export const forget = (name) => viewpoints.delete(name);

/** Returns the look that a link asks for. A part that makes no sense is left out. @type {(link: URLSearchParams) => Look} */
export function lookFromLink(link) {
  /** @type {Look["ranges"]} */
  const ranges = {};
  for (const [, axis, panel, from, to] of (link.get("zoom") ?? "").matchAll(ZOOMED_AXIS)) {
    const [low, high] = [Number(from), Number(to)];
    if (Number.isFinite(high - low) && low !== high) ranges[`${axis}axis${panel}`] = [low, high];
  }
  const camera = link.get("camera") ?? "";
  return { ranges, hidden: link.getAll("hidden"), ...CAMERA.test(camera) ? viewFromLink(camera) : {} };
}

/** Returns a link with a look in place of its own. @type {(link: string | URLSearchParams, look?: Look) => URLSearchParams} */
export function withLook(link, { camera, fixed, ranges, hidden } = { ranges: {}, hidden: [] }) {
  const query = new URLSearchParams(link);
  for (const name of ["camera", "zoom", "hidden"]) query.delete(name);
  // A camera that was only turned is fitted to whatever screen opens the link.
  if (camera) query.set("camera", fixed ? cameraToLink(camera) : directionToLink(camera));
  const zoom = Object.entries(ranges).flatMap(([axis, ends]) => [
    axis.replace("axis", ""),
    ...ends.map((end) => Number(end.toPrecision(ZOOM_DIGITS))),
  ]);
  if (zoom.length) query.set("zoom", zoom.join("_"));
  for (const name of hidden) query.append("hidden", name);
  return query;
}
