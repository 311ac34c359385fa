// Runs inside the HTML download: the app's own panels, and a slider over the frames that the file holds.

import { Panels, writeTexts } from "../chart/panels.js";
import { viewpoint } from "../chart/viewpoints.js";
import { explainWords } from "../controls/glossary.js";
import { element, painted, pause } from "../dom.js";
import { fromBase64 } from "../frames/unpack.js";

const SWEEP_MS = 6000;

/**
 * @typedef {object} Saved
 * @property {string} library plotly.js if the chart is flat. Like each stop's picture, it is gzipped and in base 64
 * @property {SliderSpec | undefined} slider
 * @property {{ value: number, packed: string }[]} stops
 * @property {Viewpoint} view
 */

/** @param {string} text */
const expanded = (text) =>
  new Response(new Blob([fromBase64(text)]).stream().pipeThrough(new DecompressionStream("gzip")));

/** @param {Saved} saved */
export async function open({ library, slider, stops, view }) {
  if (library) document.head.append(element("script", { textContent: await expanded(library).text() }));
  const pictures = await Promise.all(stops.map(({ packed }) => expanded(packed).arrayBuffer()));
  explainWords();
  const dock = element("div", { className: "vg-dock" });
  let opening = true;
  /** @type {Panels} */
  const panels = new Panels({
    lacksPlotly: !library,
    height: () => Math.max(280, innerHeight - panels.area.offsetTop - dock.offsetHeight - 90),
    prepare({ texts, caption }) {
      if (opening) Object.assign(viewpoint(panels.viewpoint), view);
      opening = false;
      writeTexts(texts);
      document.querySelector("#caption")?.replaceChildren(caption);
    },
  });
  document.querySelector("main")?.append(element("div", { className: "vg-chart" }, panels.root, dock, panels.legend));
  addEventListener("resize", () => panels.refresh());

  const range = element("input", { type: "range", max: String(stops.length - 1) });
  const box = element("input", { type: "text", readOnly: true, ariaLabel: `${slider?.symbol} exact value` });
  /** @param {boolean} dragging */
  const show = (dragging) => {
    range.ariaValueText = box.value = String(stops[range.valueAsNumber].value);
    return panels.show(pictures[range.valueAsNumber], dragging);
  };
  range.valueAsNumber = Math.max(0, stops.findIndex(({ value }) => value === slider?.value));
  range.oninput = () => show(true);
  range.onchange = () => show(false);

  if (slider && stops.length > 1) {
    const play = element("button", { className: "vg-play", ariaLabel: `Play ${slider.symbol}` });
    let [presses, way] = [0, 1];
    play.onclick = async () => {
      const [press, playing] = [++presses, play.classList.toggle("vg-playing")];
      play.ariaLabel = `${playing ? "Pause" : "Play"} ${slider.symbol}`;
      if (!playing) show(false);
      while (playing && press === presses) {
        if (!(range.valueAsNumber + way in stops)) way = -way;
        range.valueAsNumber += way;
        await Promise.all([show(true).then(painted), pause(SWEEP_MS / stops.length)]);
      }
    };
    range.ariaLabel = `${slider.symbol} ${slider.label}`;
    const names = [element("b", {}, slider.symbol), element("span", {}, slider.label)];
    dock.append(element("div", { className: "vg-slider" }, ...names, box, play, range));
  }
  await show(false);
}
