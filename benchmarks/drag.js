// Counts the pictures that a chart shows. Software WebGL takes so long to draw that it would hide everything else, so
// the drawing calls do nothing. A picture is an animation frame in which a surface got new vertices, or a line a new path.

const LARGE_UPLOAD = 20_000; // bytes: more than any axis or marker takes
const counter = { pictures: 0, changed: false };
Object.assign(globalThis, { counter });

const gl = WebGLRenderingContext.prototype;
for (const name of ["drawArrays", "drawElements", "clear", "readPixels"]) Object.assign(gl, { [name]: () => {} });
for (const name of /** @type {const} */ (["bufferData", "bufferSubData"])) {
  const original = gl[name];
  Object.assign(gl, {
    /** @this {WebGLRenderingContext} @param {ArrayBufferView[]} parameters */
    [name](...parameters) {
      counter.changed ||= parameters.some((data) => data?.byteLength > LARGE_UPLOAD);
      return Reflect.apply(original, this, parameters);
    },
  });
}

new MutationObserver((records) => {
  counter.changed ||= records.some(({ target, oldValue }) => {
    const path = /** @type {Element} */ (target);
    return path.matches(".scatterlayer .js-line") && path.getAttribute("d") !== oldValue;
  });
}).observe(document, { subtree: true, attributeFilter: ["d"], attributeOldValue: true });

function count() {
  if (counter.changed) counter.pictures++;
  counter.changed = false;
  requestAnimationFrame(count);
}
count();
