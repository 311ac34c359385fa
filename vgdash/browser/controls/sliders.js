// The sidebar's sliders.

import { element } from "../dom.js";
import { PAGE_DRIVER } from "../frames/drag.js";
import { Slider } from "./slider.js";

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
    this.members.forEach((slider, index) => slider.sync(sliders[index]));
  }

  close() {
    for (const slider of this.members) slider.close();
  }
}
