// Writes a 3D chart's labels on a 2D canvas.

const MOST_WIDTHS = 2000;
/** @type {Map<string, number>} */
const widths = new Map();

/** Clears the cached widths, which are out of date once a font has loaded. */
export const forgetWidths = () => widths.clear();

/** @type {WeakMap<CanvasRenderingContext2D, { asked: string, taken: string }>} */
const fonts = new WeakMap();

/** Sets a pen's font, and returns a function that measures text in it. @type {(pen: CanvasRenderingContext2D, font: string) => (text: string) => number} */
export function useFont(pen, font) {
  // Setting a font forces the browser to recalculate the page's styles.
  if (fonts.get(pen)?.asked !== font || fonts.get(pen)?.taken !== pen.font) {
    pen.font = font;
    fonts.set(pen, { asked: font, taken: pen.font });
  }
  if (widths.size > MOST_WIDTHS) forgetWidths();
  return (text) => {
    const width = widths.get(font + text) ?? pen.measureText(text).width;
    widths.set(font + text, width);
    return width;
  };
}

/**
 * Writes labels in the pen's font. With `halo` they get a rim in the paper's colour, and so read over a surface.
 * @type {(pen: CanvasRenderingContext2D, labels: import("./axes.js").Label[], theme: Theme, ratio: number, halo: boolean) => void}
 */
export function writeLabels(pen, labels, { ink, paper }, ratio, halo) {
  pen.save();
  Object.assign(pen, { fillStyle: ink, strokeStyle: paper, lineWidth: 3, lineJoin: "round" });
  for (const { text, x, y, width, height, angle } of labels) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [back, down] = [-width / 2, 0.3 * height];
    // Text is sharpest when it starts on a whole pixel.
    const start = [x + cos * back - sin * down, y + sin * back + cos * down].map((at) => Math.round(ratio * at));
    pen.setTransform(ratio * cos, ratio * sin, -ratio * sin, ratio * cos, start[0], start[1]);
    if (halo) pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
  }
  pen.restore();
}
