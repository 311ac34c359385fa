// Lists the titles on a page that overlap or are clipped.

globalThis.spoiltTitles = () => {
  const problems = [];
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  const plot = document.querySelector(".js-plotly-plot");
  const frame = plot.getBoundingClientRect();

  const words = ".vg-question, .vg-contract, .vg-title, .vg-card :is(header > *, p, small), .vg-bar p, .vg-legend span";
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

  // A scene draws its titles in WebGL. Each is found as the pixels that change when it is switched off.
  for (const [name, { _scene: scene }] of Object.entries(plot._fullLayout).filter(([key]) => /^scene\d*$/.test(key))) {
    const { glplot, axesOptions: drawn } = scene, { gl } = glplot;
    const [width, height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    const kept = { labelEnable: drawn.labelEnable, tickEnable: drawn.tickEnable };
    const objects = glplot.objects.splice(0);
    const pixels = (labelEnable, tickEnable) => {
      Object.assign(drawn, { labelEnable, tickEnable });
      glplot.redraw();
      const read = new Uint32Array(width * height);
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(read.buffer));
      return read;
    };
    const only = (axis) => [0, 1, 2].map((one) => one === axis);
    const bare = pixels(only(), only());
    const ink = (read) => read.map((value, index) => value !== bare[index]);
    const numbers = ink(pixels(only(), [true, true, true]));
    const titles = [0, 1, 2].map((axis) =>
      ink(pixels(only(axis), [true, true, true])).map((on, at) => on && !numbers[at])
    );
    titles.forEach((title, axis) => {
      const places = [...title.keys()].filter((at) => title[at]);
      const atEdge = (at) => at % width === 0 || at % width === width - 1 || at < width || at >= width * (height - 1);
      const others = [numbers, ...titles.filter((other) => other !== title)];
      const touches = (at) => others.some((other) => [-1, 1, -width, width].some((step) => other[at + step]));
      if (!places.length || places.some(atEdge)) problems.push(`clipped: ${name} axis ${axis}`);
      if (places.some(touches)) problems.push(`${name} axis ${axis} on another label`);
    });
    Object.assign(drawn, kept);
    glplot.objects.push(...objects);
    glplot.redraw();
  }
  return problems;
};
