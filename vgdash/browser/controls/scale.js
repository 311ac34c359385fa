// The values along a slider.

const LOG_STEPS = 400;

/** How a slider's positions, which are whole numbers, stand for values. */
export class Scale {
  /** @param {SliderSpec} spec */
  constructor(spec) {
    this.spec = spec;
  }

  /** Whether the range input holds the value itself, and not its position. */
  get isLinear() {
    return !this.spec.log && !this.spec.stops;
  }

  /** The limits and the step of the range input. */
  get track() {
    const { low, high, step } = this.spec;
    return this.isLinear ? { min: low, max: high, step } : { min: 0, max: this.steps, step: 1 };
  }

  get steps() {
    if (this.spec.stops) return this.spec.stops.length - 1;
    return this.spec.log ? LOG_STEPS : Math.round((this.spec.high - this.spec.low) / this.spec.step);
  }

  /** The value at a position, rounded to what one step can tell apart. @param {number} position */
  valueAt(position) {
    const { low, high, log, stops } = this.spec;
    if (stops) return stops[position];
    if (!log) return Number((low + position * this.spec.step).toFixed(10));
    const value = Number((low * (high / low) ** (position / LOG_STEPS)).toPrecision(high / low < 60 ? 4 : 3));
    return Math.min(Math.max(this.spec.whole ? Math.round(value) : value, low), high);
  }

  /** @param {number} value */
  positionOf(value) {
    const { low, high, log, stops } = this.spec;
    if (stops) return Math.max(0, stops.findLastIndex((stop) => stop <= value));
    return log ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : (value - low) / this.spec.step;
  }
}
