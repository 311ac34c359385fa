// Times one slider move: from its event to the new data in the chart, and then the draw.
async ({ symbol, direction, mode }) => {
  const plot = () => document.querySelector(".js-plotly-plot");
  const frame = () => new Promise(requestAnimationFrame);
  const range = [...document.querySelectorAll(`input[type=range][aria-label^="${symbol} "]`)].at(-1);
  let arrived;
  if (mode === "baseline") {
    // Streamlit's own Plotly is out of reach, so the clock stops when the chart holds other data.
    const values = () => JSON.stringify(plot()?.data?.[0].z);
    const old = values();
    range.focus();
    window.moveStarted = new Promise((done) => range.addEventListener("keyup", () => done(performance.now()), { once: true }));
    window.moveTimed = (async () => {
      const start = await window.moveStarted;
      while ([old, undefined].includes(values())) await new Promise((done) => setTimeout(done, 5));
      return performance.now() - start;
    })();
    return null;
  }
  const { react } = Plotly;
  const drawn = new Promise((done) => {
    Plotly.react = (...parameters) => {
      arrived = performance.now();
      Plotly.react = react;
      const result = react(...parameters);
      result.then(() => done(performance.now()));
      return result;
    };
  });
  if (mode === "drag") range.dispatchEvent(new PointerEvent("pointerdown"));
  range.stepUp(direction);
  const start = performance.now();
  range.dispatchEvent(new Event("input"));
  const built = await drawn;
  await frame();
  await frame();
  // Reading a pixel waits for whatever WebGL still has queued.
  for (const { _scene } of Object.values(plot()._fullLayout).filter((part) => part?._scene)) {
    const { gl } = _scene.glplot;
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  }
  return [arrived - start, built - arrived, performance.now() - built];
};
