// What a list of coordinates was before a file rounded it.

/** Equally spaced coordinates, in degrees. */
export interface Axis {
  readonly first: number;
  readonly step: number;
}

/** Two roundings to float32, as from a product and a sum, relative to the largest coordinate. */
export const FLOAT32_ERROR = 2 ** -22;
/** Coordinates with fewer than two decimals are meant as they stand. */
const COARSEST_DIGIT = 0.01;
/** The global grids of one size differ by a quarter of a step or more, so at most one can be this close. */
const SHARE_OF_STEP = 0.1;
const FLOAT64_ERROR = 1e-12;

const isFloat32 = (value: number): boolean => Math.fround(value) === value;

function largestOf(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

/** The unit of the last digit, whether the values were printed to so many decimals or so many significant digits. */
function lastDigit(values: Float64Array): number {
  const store = values.every(isFloat32) ? Math.fround : Number;
  const exponentOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));
  let digits = 1;
  let decimals = 0;
  for (const value of values) {
    if (value === 0) continue;
    while (store(Number(value.toPrecision(digits))) !== value) digits++;
    while (decimals < 17 && store(Number(value.toFixed(decimals))) !== value) decimals++;
  }
  return Math.max(10 ** -decimals, 10 ** (exponentOf(largestOf(values)) + 1 - digits));
}

/** How far rounding may have moved coordinates that are about `step` apart. */
export function roundingOf(values: Float64Array, step: number): number {
  const rounding = Math.min(lastDigit(values), COARSEST_DIGIT) / 2 + FLOAT32_ERROR * largestOf(values);
  return Math.min(rounding, SHARE_OF_STEP * step);
}

/** The convergents of the continued fraction of `value`: ever closer and less simple, and last the value itself. */
function simpleFractions(value: number): number[] {
  const fractions: number[] = [];
  let [numerator, denominator, lastNumerator, lastDenominator] = [1, 0, 0, 1];
  for (let rest = value; denominator < 1e6 && Number.isFinite(rest); rest = 1 / (rest - Math.floor(rest))) {
    [numerator, lastNumerator] = [Math.floor(rest) * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [Math.floor(rest) * denominator + lastDenominator, denominator];
    fractions.push(numerator / denominator);
  }
  return [...fractions, value];
}

/** The middle and the half width of the range of origins that the values imply with this step. */
function originsOf(values: Float64Array, step: number): { readonly middle: number; readonly scatter: number } {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    lowest = Math.min(lowest, values[index] - index * step);
    highest = Math.max(highest, values[index] - index * step);
  }
  return { middle: (lowest + highest) / 2, scatter: (highest - lowest) / 2 };
}

/** The step with the least scatter, which is convex in the step. */
function bestStep(values: Float64Array, rounding: number): number {
  const steps = values.length - 1;
  const mean = (values[steps] - values[0]) / steps;
  let [low, high] = [mean - (2 * rounding) / steps, mean + (2 * rounding) / steps];
  for (let round = 0; round < 70; round++) {
    const third = (high - low) / 3;
    if (originsOf(values, low + third).scatter < originsOf(values, high - third).scatter) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}

/**
 * The simplest equally spaced axis within `rounding` of two or more ascending values, if there is one. The `preferred`
 * steps come first. Values that scatter less than `rounding` allows are followed that much more closely.
 */
export function fitAxis(values: Float64Array, rounding: number, preferred: readonly number[] = []): Axis | undefined {
  const floor = values.every(isFloat32) ? (FLOAT32_ERROR / 4) * largestOf(values) : FLOAT64_ERROR;
  const toleranceFor = (step: number): number =>
    Math.min(rounding, Math.max(floor, 3 * originsOf(values, step).scatter));
  const axisWith = (step: number, tolerance: number): Axis | undefined => {
    const { middle, scatter } = originsOf(values, step);
    const origins = [(Math.round((2 * middle) / step) * step) / 2, ...simpleFractions(middle)];
    const first = origins.find((origin) => Math.abs(origin - middle) + scatter <= tolerance);
    // Fifteen digits drop the rounding of the product above; adding zero drops the sign of −0.
    return first === undefined ? undefined : { first: Number(first.toPrecision(15)) + 0, step };
  };
  for (const step of preferred) {
    const axis = axisWith(step, toleranceFor(step));
    if (axis) return axis;
  }
  const best = bestStep(values, rounding);
  const tolerance = toleranceFor(best);
  for (const step of simpleFractions(best)) {
    const axis = step > 0 ? axisWith(step, tolerance) : undefined;
    if (axis) return axis;
  }
  return undefined;
}
