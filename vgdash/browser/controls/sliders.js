// The page's sliders, which the chart follows while they move, and which tell Python where they come to rest.

import { isUnanswered, send } from "../channel.js";
import { element } from "../dom.js";
import { dragOf, followed, prefetch, stop } from "../frames/drag.js";
import { Slider } from "./slider.js";

/** @type {SliderDriver} */
export const PAGE_DRIVER = {
  approach: prefetch,
  hold: dragOf,
  move: (slider, playing) => Object.assign(dragOf(slider), { playing }).move(),
  keepsUp: (slider) => dragOf(slider).keepsUp,
  isAhead: isUnanswered,
  stop(slider, keep) {
    if (!keep) dragOf(slider).moved = false;
    stop(slider);
  },
  type({ spec: { name } }, text) {
    const step = send({ type: { [name]: text } });
    if (followed()?.follows(name)) followed()?.awaitStep(step, false);
  },
};

/** The sidebar's sliders. */
export class Sliders {
  /** @type {Slider[]} */
  members = [];
  root = element("div");

  /** @param {{ sliders: SliderSpec[] }} data */
  update({ sliders }) {
    if (String(sliders.map(({ name }) => name)) !== String(this.members.map(({ spec }) => spec.name))) {
      this.close();
      this.members = sliders.map((spec) => new Slider(spec, PAGE_DRIVER));
      this.root.append(...this.members.map(({ root }) => root));
    }
    this.members.forEach((slider, index) => {
      slider.spec = sliders[index];
      slider.sync();
    });
  }

  close() {
    for (const slider of this.members) slider.close();
  }
}
