// Stripes are smooth trends along the degrees l, l+2, l+4, … of one order. These filters subtract a polynomial in l
// from each such sequence, for cosine and sine terms apart.
import {
  checkFinite,
  checkInteger,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { pairIndex } from '../../core/layout.js';
import { Filter, type Stage } from './filter.js';

/** What all decorrelation filters take. */
export interface DecorrelationOptions {
  /** The degree of the polynomial, at most 10. */
  readonly polynomialDegree?: number;
  /** Lower orders stay as they are. */
  readonly mmin?: number;
}

/** A sliding window of a constant width. Defaults: a quadratic, from order 5, in a window of 5 terms. */
export interface WindowOptions extends DecorrelationOptions {
  /** An odd number of terms. Where the width varies, the least. */
  readonly window?: number;
}

const WINDOW_OPTIONS = ['window', 'polynomialDegree', 'mmin'];

/** A window of max(A·exp(−m/K) + 1, window) terms, rounded down to an odd number. */
export interface SwensonOptions extends WindowOptions {
  /** A. Default 30. */
  readonly amplitude?: number;
  /** K. Default 10. */
  readonly decay?: number;
}

const SWENSON_OPTIONS = ['amplitude', 'decay', ...WINDOW_OPTIONS];

/** The window of `SwensonOptions`, with ((1−γ)m^p + γl^p)^(1/p) in place of m. */
export interface DuanOptions extends SwensonOptions {
  /** γ. Default 0.1. */
  readonly gamma?: number;
  /** p. Default 3. */
  readonly power?: number;
  /** Leaves the degrees up to l₀ + (l₁ − l₀)(m/l₁)^s of the orders below l₁ as they are. Default: none. */
  readonly spare?: { readonly zonalDegree: number; readonly sectorialDegree: number; readonly exponent: number };
}

const MAX_POLYNOMIAL_DEGREE = 10;

/** The distance between the values of degrees l and l+2. */
const STRIDE = 4;

/** PnMm (Chen et al. 2007): one polynomial for each whole sequence. Default P3M10. */
export function polynomialFilter(options: DecorrelationOptions = {}): Filter {
  checkOptionNames('polynomialFilter', options, ['polynomialDegree', 'mmin']);
  const { polynomialDegree, mmin } = readOptions(options, 3, 10);
  const stage = fittingStage(polynomialDegree, mmin, (lmax, degree, order) => {
    const isTooShort = Math.floor((lmax - order + 1) / 2) <= polynomialDegree;
    return isTooShort ? 0 : sequenceLength(lmax, degree, order);
  });
  return new Filter(`P${polynomialDegree}M${mmin}`, [stage], true);
}

/** A sliding window of one width for all orders. */
export function stableWindowFilter(options: WindowOptions = {}): Filter {
  checkOptionNames('stableWindowFilter', options, WINDOW_OPTIONS);
  return windowFilter('stable window', options, () => 1);
}

/** The sliding window of Swenson and Wahr (2006), which narrows as the order rises. */
export function swensonFilter(options: SwensonOptions = {}): Filter {
  checkOptionNames('swensonFilter', options, SWENSON_OPTIONS);
  const widthAt = widthRule(options);
  return windowFilter('Swenson', options, (_, order) => widthAt(order));
}

/** The sliding window of Duan et al. (2009), which narrows with both order and degree. */
export function duanFilter(options: DuanOptions = {}): Filter {
  checkOptionNames('duanFilter', options, ['gamma', 'power', 'spare', ...SWENSON_OPTIONS]);
  const widthAt = widthRule(options);
  const { gamma = 0.1, power = 3, spare } = options;
  checkFinite('gamma', gamma);
  if (gamma < 0 || gamma > 1) throw invalidArgument('gamma', 'from 0 to 1', gamma);
  checkPositive('power', power);
  if (spare !== undefined) {
    checkObject('spare', spare);
    checkInteger('spare.zonalDegree', spare.zonalDegree, 0);
    checkInteger('spare.sectorialDegree', spare.sectorialDegree, 1);
    checkPositive('spare.exponent', spare.exponent);
  }
  return windowFilter('Duan', options, (degree, order) => {
    if (spare && order < spare.sectorialDegree) {
      const { zonalDegree, sectorialDegree, exponent } = spare;
      if (degree <= zonalDegree + (sectorialDegree - zonalDegree) * (order / sectorialDegree) ** exponent) return 0;
    }
    return widthAt(((1 - gamma) * order ** power + gamma * degree ** power) ** (1 / power));
  });
}

function readOptions(options: DecorrelationOptions, degree: number, order: number): Required<DecorrelationOptions> {
  checkObject('The options', options);
  const { polynomialDegree = degree, mmin = order } = options;
  checkInteger('polynomialDegree', polynomialDegree, 0);
  if (polynomialDegree > MAX_POLYNOMIAL_DEGREE) {
    throw invalidArgument('polynomialDegree', `at most ${MAX_POLYNOMIAL_DEGREE}`, polynomialDegree);
  }
  checkInteger('mmin', mmin, 0);
  return { polynomialDegree, mmin };
}

function widthRule(options: SwensonOptions): (order: number) => number {
  checkObject('The options', options);
  const { amplitude = 30, decay = 10 } = options;
  checkPositive('amplitude', amplitude);
  checkPositive('decay', decay);
  return (order) => amplitude * Math.exp(-order / decay) + 1;
}

/** `widthOf` gives the width before rounding and the lower bound, or 0 for a coefficient that stays. */
function windowFilter(
  name: string,
  options: WindowOptions,
  widthOf: (degree: number, order: number) => number,
): Filter {
  const { polynomialDegree, mmin } = readOptions(options, 2, 5);
  const { window = 5 } = options;
  checkInteger('window', window, polynomialDegree + 2);
  if (window % 2 === 0) throw invalidArgument('window', 'an odd number', window);
  const stage = fittingStage(polynomialDegree, mmin, (lmax, degree, order) => {
    const wanted = widthOf(degree, order);
    const width = Math.max(window, 2 * Math.floor((wanted - 1) / 2) + 1);
    return wanted === 0 || width > sequenceLength(lmax, degree, order) ? 0 : width;
  });
  return new Filter(`${name} P${polynomialDegree}M${mmin}`, [stage], true);
}

function sequenceLength(lmax: number, degree: number, order: number): number {
  return Math.floor((lmax - order - ((degree - order) % 2)) / 2) + 1;
}

/** The fit that one coefficient loses: weights on the terms of its window. */
interface WindowFit {
  readonly target: number;
  readonly first: number;
  readonly weights: Float64Array;
}

/** Each coefficient loses the value at its own degree of a fit to the `widthOf` terms around it; with 0 it stays. */
function fittingStage(
  polynomialDegree: number,
  mmin: number,
  widthOf: (lmax: number, degree: number, order: number) => number,
): Stage {
  return (lmax) => {
    const projections: Float64Array[][] = [];
    const fits: WindowFit[] = [];
    for (let order = mmin; order <= lmax; order++) {
      for (let degree = order; degree <= lmax; degree++) {
        const width = widthOf(lmax, degree, order);
        if (width === 0) continue;
        const place = (degree - order) >> 1;
        // Near the ends of a sequence the window stops, and the fit is taken off its centre.
        const start = Math.max(0, Math.min(place - (width >> 1), sequenceLength(lmax, degree, order) - width));
        const target = pairIndex(lmax, degree, order);
        projections[width] ??= polynomialProjection(width, polynomialDegree);
        fits.push({ target, first: target - STRIDE * (place - start), weights: projections[width][place - start] });
      }
    }
    return (values, isTransposed) => (isTransposed ? spreadFits : subtractFits)(fits, values.slice(), values);
  };
}

function subtractFits(fits: readonly WindowFit[], source: Float64Array, result: Float64Array): void {
  for (const { target, first, weights } of fits) {
    let cosine = 0;
    let sine = 0;
    for (let term = 0, index = first; term < weights.length; term++, index += STRIDE) {
      cosine += weights[term] * source[index];
      sine += weights[term] * source[index + 1];
    }
    result[target] -= cosine;
    result[target + 1] -= sine;
  }
}

function spreadFits(fits: readonly WindowFit[], source: Float64Array, result: Float64Array): void {
  for (const { target, first, weights } of fits) {
    for (let term = 0, index = first; term < weights.length; term++, index += STRIDE) {
      result[index] -= weights[term] * source[target];
      result[index + 1] -= weights[term] * source[target + 1];
    }
  }
}

/** The rows of the matrix that takes `count` equally spaced values to their least-squares polynomial. */
function polynomialProjection(count: number, degree: number): Float64Array[] {
  const rows = Array.from({ length: count }, () => new Float64Array(count));
  // Gram's orthonormal polynomials: x·p_k = a_{k+1} p_{k+1} + a_k p_{k−1}, with x counted from the middle.
  const link = (k: number): number => (k / 2) * Math.sqrt(Math.abs((count ** 2 - k ** 2) / (4 * k ** 2 - 1)));
  let previous = new Float64Array(count);
  let current = new Float64Array(count).fill(1 / Math.sqrt(count));
  for (let k = 0; k <= degree; k++) {
    for (const [row, weights] of rows.entries()) {
      for (let column = 0; column < count; column++) weights[column] += current[row] * current[column];
    }
    const next = current.map((value, x) => ((x - (count - 1) / 2) * value - link(k) * previous[x]) / link(k + 1));
    [previous, current] = [current, next];
  }
  return rows;
}
