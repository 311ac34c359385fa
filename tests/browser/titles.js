// Lists the titles on a page that overlap or are clipped.

// A 3D chart writes on a canvas. Each text is drawn again alone, and kept as the pixels that it inks.
const pen = CanvasRenderingContext2D.prototype, { fillText, clearRect, putImageData } = pen;
let written = [];
for (const [name, wipe] of Object.entries({ clearRect, putImageData })) {
  pen[name] = function (...parameters) {
    if (this.canvas.closest(".vg-plot")) written = [];
    wipe.apply(this, parameters);
  };
}
pen.fillText = function (text, x, y) {
  written.push({ text, x, y, font: this.font, transform: this.getTransform(), canvas: this.canvas });
  fillText.call(this, text, x, y);
};

const own = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });

function inkOf({ text, x, y, font, transform }) {
  own.font = font;
  const length = own.measureText(text).width;
  const size = Math.ceil(length * Math.hypot(transform.a, transform.b)) + 60;
  const middle = transform.transformPoint({ x: x + length / 2, y }),
    [left, top] = [middle.x, middle.y].map((at) => Math.floor(at - size / 2));
  own.canvas.width = own.canvas.height = size;
  own.setTransform(new DOMMatrix().translate(-left, -top).multiply(transform));
  own.font = font;
  own.fillText(text, x, y);
  const pixels = new Uint32Array(own.getImageData(0, 0, size, size).data.buffer), ink = [];
  for (let at = 0; at < pixels.length; at++) {
    if (pixels[at]) ink.push([left + (at % size), top + Math.floor(at / size)]);
  }
  return ink;
}

globalThis.spoiltTitles = () => {
  const problems = [];
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  const plot = document.querySelector(".vg-plot");
  const frame = plot.getBoundingClientRect();

  const words =
    ".vg-question, .vg-contract, .vg-title, .vg-card :is(.vg-line > *, header > button, small), .vg-marks p, .vg-bar p, .vg-legend span";
  const axes = ".infolayer text, .xaxislayer-above text, .yaxislayer-above text";
  const boxes = [...document.querySelectorAll(`${words}, ${axes}`)].filter((one) => one.checkVisibility()).map(
    (one) => {
      const range = document.createRange();
      range.selectNodeContents(one);
      const inPlot = plot.contains(one);
      return { text: one.textContent, inPlot, box: (inPlot ? one : range).getBoundingClientRect() };
    },
  ).filter(({ text, box }) => text.trim() && box.width);
  boxes.forEach(({ text, box, inPlot }, index) => {
    const { left, right, top, bottom } = inPlot ? frame : { left: 0, right: innerWidth, top: 0, bottom: Infinity };
    if (box.left < left - 2 || box.right > right + 2 || box.top < top - 4 || box.bottom > bottom + 4) {
      problems.push(`clipped: ${text}`);
    }
    for (const other of boxes.slice(0, index)) if (overlap(box, other.box)) problems.push(`${text} on ${other.text}`);
  });

  const inked = new Map(), labels = written.filter(({ canvas }) => plot.contains(canvas));
  for (const label of labels) {
    const ink = inkOf(label), { width, height } = label.canvas;
    if (ink.some(([x, y]) => x < 0 || y < 0 || x >= width || y >= height)) problems.push(`clipped: ${label.text}`);
    const under = ink.map((pixel) => inked.get(String(pixel))).find(Boolean);
    if (under) problems.push(`${label.text} on ${under}`);
    for (const pixel of ink) inked.set(String(pixel), label.text);
  }
  const scenes = Object.entries(plot.layout).filter(([name]) => name.startsWith("scene")).map(([, scene]) => scene);
  for (const { title } of scenes.flatMap(({ xaxis, yaxis, zaxis }) => [xaxis, yaxis, zaxis])) {
    const found = labels.findIndex(({ text }) => text === title.text);
    if (found < 0) problems.push(`missing: ${title.text}`);
    else labels.splice(found, 1);
  }
  return problems;
};
