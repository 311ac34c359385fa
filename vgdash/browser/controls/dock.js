// The one slider that stands by a chart, on a page or on a slide, and the menu that picks it.

import { div, element } from "../dom.js";
import { Slider } from "./slider.js";

/** Returns the slider with this name, or else the first. @type {(specs: SliderSpec[], name: string | null) => SliderSpec | undefined} */
export const chosenSlider = (specs, name) => specs.find((spec) => spec.name === name) ?? specs[0];

export class Dock {
  choice = element("select", { ariaLabel: "Slider" });
  root = div("vg-dock");
  /** @type {Slider | undefined} */
  slider;

  /**
   * @param {SliderDriver} driver
   * @param {(name: string) => void} choose is told what is picked from the menu
   */
  constructor(driver, choose) {
    this.driver = driver;
    this.choice.onchange = () => choose(this.choice.value);
  }

  /**
   * Shows the chosen slider. Given `menuPlace`, it shows none, and the menu stands there.
   * @type {(specs: SliderSpec[], name: string | null, menuPlace?: HTMLElement) => void}
   */
  set(specs, name, menuPlace) {
    const chosen = chosenSlider(specs, name);
    if (menuPlace || this.slider?.spec.name !== chosen?.name) this.close();
    if (String([...this.choice.options].map(({ value }) => value)) !== String(specs.map((spec) => spec.name))) {
      this.choice.replaceChildren(...specs.map((spec) => new Option(spec.symbol, spec.name)));
    }
    this.choice.value = chosen?.name ?? "";
    this.choice.hidden = specs.length < 2;
    if (menuPlace && this.choice.parentNode !== menuPlace) menuPlace.append(this.choice);
    if (menuPlace || !chosen) return;
    if (this.choice.parentNode !== this.root) this.root.prepend(this.choice);
    this.slider ??= new Slider(chosen, this.driver);
    this.slider.sync(chosen);
    if (!this.slider.root.parentNode) this.choice.after(this.slider.root);
  }

  close() {
    this.slider?.close();
    this.slider = undefined;
  }
}
