// The values along a slider.

export const LOG_STEPS = 400;
export const LINEAR_STEP = 0.01;

/** How a slider's positions, which are whole numbers, stand for values. */
export class Scale {
  /** @param {SliderSpec} spec */
  constructor(spec) {
    this.spec = spec;
  }

  get steps() {
    return this.spec.log ? LOG_STEPS : Math.round((this.spec.high - this.spec.low) / LINEAR_STEP);
  }

  /** The value at a position, rounded to what one step can tell apart. @param {number} position */
  valueAt(position) {
    const { low, high, log } = this.spec;
    if (!log) return Number((low + position * LINEAR_STEP).toFixed(10));
    const value = Number((low * (high / low) ** (position / LOG_STEPS)).toPrecision(high / low < 60 ? 4 : 3));
    return Math.min(Math.max(this.spec.whole ? Math.round(value) : value, low), high);
  }

  /** @param {number} value */
  positionOf(value) {
    const { low, high, log } = this.spec;
    return log ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : (value - low) / LINEAR_STEP;
  }
}
