// Mouse, touch and keyboard controls of a 3D chart.

import { CLICK_PIXELS, onClick } from "../dom.js";
import { nodeOf } from "./mesh.js";

const RADIANS_A_PIXEL = 0.008;
const WHEEL_PIXELS = 900; // that change the distance by a factor of e
const PIXELS_A_LINE = 30;

/** @type {Record<string, [number, number]>} turn and tilt */
const TURNING_KEYS = { ArrowLeft: [0.15, 0], ArrowRight: [-0.15, 0], ArrowUp: [0, 0.1], ArrowDown: [0, -0.1] };
/** @type {Record<string, number>} */
const ZOOMING_KEYS = { "+": 0.9, "=": 0.9, "-": 1 / 0.9 };

/** @typedef {import("./view.js").SceneView} SceneView */

/** Turns or zooms for a key, and returns whether the key does either. @type {(view: SceneView, key: string) => boolean} */
export function pressKey(view, key) {
  if (key in TURNING_KEYS) view.turn(...TURNING_KEYS[key]);
  if (key in ZOOMING_KEYS) view.zoom(ZOOMING_KEYS[key]);
  return key in TURNING_KEYS || key in ZOOMING_KEYS;
}

/** One pointer turns the chart. Two fingers, the right button or a modifier key shift it. @type {(view: SceneView, owner: ViewOwner) => void} */
export function listen(view, owner) {
  const { plot } = view;
  /** The pointers that are down, and where each last was. @type {Map<number, PointerEvent>} */
  const down = new Map();

  plot.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch" && !owner.grabbing) return; // the finger scrolls the page
    down.set(event.pointerId, event);
    if (event.isTrusted) plot.setPointerCapture(event.pointerId);
  });
  plot.addEventListener("pointermove", (event) => {
    const last = down.get(event.pointerId);
    if (!last) return view.hover(event.buttons ? undefined : event);
    const [across, along] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (!view.isTurning && Math.hypot(across, along) < CLICK_PIXELS) return;
    down.set(event.pointerId, event);
    const other = [...down.values()].find((pointer) => pointer !== event);
    if (other) {
      const [before, now] = [last, event].map((one) =>
        Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY)
      );
      if (before && now) view.zoom(before / now);
      view.pan(across / 2, along / 2);
    } else if (event.buttons & 2 || event.shiftKey || event.ctrlKey) view.pan(across, along);
    else view.turn(-RADIANS_A_PIXEL * across, RADIANS_A_PIXEL * along);
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    plot.addEventListener(type, ({ pointerId }) => down.delete(pointerId));
  }
  // A touch fires pointerleave as soon as it lifts, but the tapped values should stay in view.
  plot.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || view.hover(undefined));
  plot.addEventListener("contextmenu", (event) => event.preventDefault());
  plot.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoom(Math.exp((event.deltaY * (event.deltaMode ? PIXELS_A_LINE : 1)) / WHEEL_PIXELS));
  }, { passive: false });
  onClick(plot, (event) => {
    const found = view.hover(event);
    if (!found) return;
    const [x, y] = nodeOf(found.trace, found.node);
    owner.moveMarker(x, y);
  });
}
