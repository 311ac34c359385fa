// Cameras and zooms, kept by the name of the view that they belong to, so that they outlive a page.

import { announce, events } from "./dom.js";

/** @typedef {{ camera?: Camera, zoomed?: boolean, ranges: Record<string, Range2> }} Viewpoint */
/** @type {Map<string, Viewpoint>} */
const viewpoints = new Map();
let inView = "";

events.addEventListener("reset", () => viewpoints.clear());

/** @param {string} name */
export function viewpoint(name) {
  const found = viewpoints.get(name) ?? { ranges: {} };
  viewpoints.set(name, found);
  return found;
}

/** @param {string} name */
export function forget(name) {
  viewpoints.delete(name);
  announce("camera");
}

/** @param {string} name */
export function bringIntoView(name) {
  if (name === inView) return;
  inView = name;
  announce("camera");
}

/** The camera of the chart on the screen as it stands in a link, or "" if it has not been moved. */
export function cameraInView() {
  const camera = viewpoints.get(inView)?.camera;
  if (!camera) return "";
  // An eye right above the centre would not say which way round the chart is.
  const { eye, center } = camera;
  const around = Math.atan2(eye.y - center.y, eye.x - center.x);
  const out = Math.max(Math.hypot(eye.x - center.x, eye.y - center.y), 0.05);
  const points = [{ x: center.x + out * Math.cos(around), y: center.y + out * Math.sin(around), z: eye.z }, center];
  return points.flatMap(({ x, y, z }) => [x, y, z].map((value) => Number(value.toFixed(3)) + 0)).join("_");
}

/** @type {(text: string) => Camera} */
export function cameraFromLink(text) {
  const [x, y, z, ...centre] = text.split("_").map(Number);
  return { eye: { x, y, z }, center: { x: centre[0], y: centre[1], z: centre[2] }, up: { x: 0, y: 0, z: 1 } };
}

/** Writes a viewpoint into a layout. @type {(layout: Layout, name: string) => void} */
export function applyViewpoint(layout, name) {
  const { camera, ranges } = viewpoint(name);
  for (const [key, part] of Object.entries(layout)) {
    if (camera && key.startsWith("scene")) part.camera = structuredClone(camera);
    if (key in ranges) part.range = [...ranges[key]];
  }
}
