// A chart as a 16:9 slide, with its sentence above and its parameters below.
//
// The words, the legend and the colour bar are the page's own HTML. They are laid out in a hidden frame of the slide's
// size, and drawn over an image of the panels.

import { is3D, without } from "../chart/figure.js";
import { columnsFor, marginFor } from "../chart/layout.js";
import { colourBar, legend } from "../chart/legend.js";
import { drawable, roomUnder, titleCard } from "../chart/panels.js";
import { element, escaped } from "../dom.js";
import { plotImage } from "../plot/view.js";
import { sceneImage } from "../scene/view.js";
import { readTheme, themeStyle } from "../streamlit.js";
import { save, source } from "./save.js";

const SLIDE = { width: 1280, height: 720, ratio: 1.5, typeSize: 15 };

/** @type {(picture: Picture, figure: Figure, theme: Theme) => Promise<string>} */
async function slideHtml({ texts, caption, cards: own }, figure, theme) {
  const written = own.length ? own : figure.layout.meta.titles.map(titleCard);
  const cards = written.map((card) => `<div class="vg-card">${card}</div>`);
  const contract = own.length ? `<div>${texts.contract}</div>` : "";
  return `<!doctype html><body style="margin:0">
    <div class="vg-saved vg-slide vg-chart" style="${themeStyle(theme)}">
      <style>${await source("chart.css")}</style>
      <div class="vg-heading"><div class="vg-sentence">${texts.sentence}</div>${contract}</div>
      <div class="vg-show">
        <div class="vg-area"><div class="vg-marks"></div><div class="vg-cards">${cards.join("")}</div></div>
        <div class="vg-bar">${colourBar(figure.layout.coloraxis)}</div>
      </div>
      <div class="vg-legend">${legend(figure, new Set())}</div>
      <small>${escaped(caption)}</small>
    </div>`;
}

/** An element of the slide's size as an image. @param {Element} slide */
async function imageOf(slide) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${SLIDE.width}" height="${SLIDE.height}">` +
    `<foreignObject width="100%" height="100%">${new XMLSerializer().serializeToString(slide)}</foreignObject></svg>`;
  const image = element("img", { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}` });
  await image.decode();
  return image;
}

/** @param {import("../chart/panels.js").Panels} panels */
export async function savePng({ picture, room, look }) {
  if (!picture || !room) return;
  const canvas = await slideCanvas(picture, room.theme, look, SLIDE.ratio);
  canvas.toBlob((image) => image && save(`${picture.name}.png`, image));
}

/** @type {(picture: Picture, colours: Theme, look: Look, ratio: number) => Promise<HTMLCanvasElement>} */
export async function slideCanvas(picture, colours, look, ratio) {
  const figure = without(drawable(picture.figure), look.hidden);
  const frame = element("iframe", { srcdoc: await slideHtml(picture, figure, colours), ariaHidden: "true" });
  frame.style.cssText = `position:fixed;visibility:hidden;border:0;width:${SLIDE.width}px;height:${SLIDE.height}px`;
  await new Promise((done) => ((frame.onload = done), document.body.append(frame)));
  try {
    /** @param {string} name */
    const part = (name) => /** @type {HTMLElement} */ (frame.contentDocument?.querySelector(name));
    const { left, top, width, height } = part(".vg-area").getBoundingClientRect();
    // Inside an image, WebKit would give the colour bar's upright title the width of a level one.
    part(".vg-show").style.gridTemplateColumns = `${width}px ${part(".vg-bar").offsetWidth}px`;
    const theme = { ...readTheme(part(".vg-slide")), size: SLIDE.typeSize };
    const columns = columnsFor(figure.layout.meta.titles.length, width, height, 0);
    const size = { width: Math.floor(width), height: Math.floor(height), margin: marginFor(figure.layout, theme.size) };
    const room = roomUnder(part(".vg-cards"), { ...size, columns, theme });
    const panels = is3D(figure)
      ? sceneImage(figure, room, look, ratio)
      : await plotImage(figure, room, look, ratio, part(".vg-marks"));

    const canvas = element("canvas", { width: ratio * SLIDE.width, height: ratio * SLIDE.height });
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.fillStyle = theme.paper;
    pen.fillRect(0, 0, canvas.width, canvas.height);
    if (panels) pen.drawImage(panels, Math.round(ratio * left), Math.round(ratio * top));
    pen.drawImage(await imageOf(part(".vg-slide")), 0, 0, canvas.width, canvas.height);
    return canvas;
  } finally {
    frame.remove();
  }
}
