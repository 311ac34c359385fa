// Cameras and zooms, kept by the name of the view that they belong to, so that they outlive a page.

import { announce, events } from "../dom.js";
import { cameraToLink } from "../scene/camera.js";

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
  return camera ? cameraToLink(camera) : "";
}
