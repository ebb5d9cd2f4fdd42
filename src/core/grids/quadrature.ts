import { RADIANS_PER_DEGREE } from '../angles.js';
import type { MeridianCircle } from './meridian.js';
import type { Parallels } from './parallels.js';

/** Nodes from north to south, with weights that add up to 1. */
export interface QuadratureRule {
  readonly latitudes: Float64Array;
  readonly parallels: Parallels;
  readonly weights: Float64Array;
}

/** P_n(cos θ) and its derivative by θ. */
type ValueAndSlope = readonly [number, number];

/** From this value of n·sin θ on, Stieltjes' series reaches full precision before it diverges. */
const ASYMPTOTIC_ZONE = 25;

/** The n-point Gauss–Legendre rule in O(n): Newton's method in θ, after Hale and Townsend (2013). */
export function gaussRule(count: number): QuadratureRule {
  const latitudes = new Float64Array(count);
  const cosine = new Float64Array(count);
  const sine = new Float64Array(count);
  const weights = new Float64Array(count);
  const amplitude = stieltjesAmplitude(count);
  for (let north = 0, south = count - 1; north <= south; north++, south--) {
    let colatitude = (Math.PI * (north + 0.75)) / (count + 0.5);
    const isAsymptotic = count * Math.sin(colatitude) > ASYMPTOTIC_ZONE;
    let slope = 0;
    let correction = 0;
    // The first guess is within 2 % of the root, so five quadratic steps are ample.
    for (let step = 0; step < 5; step++) {
      colatitude += correction;
      const result = isAsymptotic ? stieltjesSeries(count, colatitude, amplitude) : recurrence(count, colatitude);
      slope = result[1];
      correction = -result[0] / slope;
    }
    // The last correction is below the spacing of θ, but still counts in its cosine near the equator.
    const northCosine = north === south ? 0 : Math.cos(colatitude) - correction * Math.sin(colatitude);
    sine[north] = sine[south] = Math.sin(colatitude) + correction * northCosine;
    cosine[south] = -northCosine;
    cosine[north] = northCosine;
    const latitude = Math.atan2(northCosine, sine[north]) / RADIANS_PER_DEGREE;
    latitudes[south] = -latitude;
    latitudes[north] = latitude;
    weights[north] = weights[south] = 1 / (slope * slope);
  }
  return { latitudes, parallels: { cosine, sine }, weights };
}

/** Bonnet's recurrence on the differences P_l − P_(l−1), which keeps its digits near the pole. */
function recurrence(degree: number, colatitude: number): ValueAndSlope {
  const versine = 2 * Math.sin(colatitude / 2) ** 2;
  let value = 1;
  let difference = 0;
  for (let lower = 0; lower < degree; lower++) {
    difference = (lower * difference - (2 * lower + 1) * versine * value) / (lower + 1);
    value += difference;
  }
  return [value, (degree * (difference - versine * value)) / Math.sin(colatitude)];
}

/** (4/π) Π j/(j + ½) for j = 1 … n, summed as logarithms so that rounding does not pile up. */
function stieltjesAmplitude(degree: number): number {
  let logarithm = 0;
  let lost = 0;
  for (let index = degree; index >= 1; index--) {
    const term = Math.log1p(0.5 / index) - lost;
    const sum = logarithm + term;
    lost = sum - logarithm - term;
    logarithm = sum;
  }
  return (4 / Math.PI) * Math.exp(-logarithm);
}

/** P_n(cos θ) = C_n Σ_k h_k cos((n + k + ½)θ − (k + ½)π/2) / (2 sin θ)^(k + ½). */
function stieltjesSeries(degree: number, colatitude: number, amplitude: number): ValueAndSlope {
  const sine = Math.sin(colatitude);
  const cosine = Math.cos(colatitude);
  // The leading half of θ times n + ½ is exact, so the large phase loses nothing.
  const leading = Math.fround(colatitude);
  const large = (degree + 0.5) * leading;
  const small = (degree + 0.5) * (colatitude - leading) - Math.PI / 4;
  let real = Math.cos(large) * Math.cos(small) - Math.sin(large) * Math.sin(small);
  let imaginary = Math.sin(large) * Math.cos(small) + Math.cos(large) * Math.sin(small);
  let value = 0;
  let slope = 0;
  for (let index = 0, term = 1; term > 1e-18; index++) {
    const half = index + 0.5;
    value += term * real;
    slope -= term * ((degree + half) * imaginary + (half * real * cosine) / sine);
    term *= (half * half) / ((index + 1) * (degree + half + 1) * 2 * sine);
    [real, imaginary] = [real * sine + imaginary * cosine, imaginary * sine - real * cosine];
  }
  const scale = amplitude / Math.sqrt(2 * sine);
  return [scale * value, scale * slope];
}

/**
 * Weights, 1 in all, that integrate the trigonometric interpolant of equally spaced rows: the rule of Clenshaw and
 * Curtis with both poles, Fejér's first with none, that of McEwen and Wiaux with one.
 */
export function equiangularWeights(circle: MeridianCircle, rows: number): Float64Array {
  const terms = Math.floor(circle.length / 4);
  return cosineWeights(circle, rows, (4 * terms === circle.length ? 1 : 2) / (4 * terms * terms - 1));
}

/** Driscoll and Healy's weights, which are those of Fejér's second rule: the poles have none. */
export function driscollHealyWeights(circle: MeridianCircle, rows: number): Float64Array {
  const weights = cosineWeights(circle, rows, 1 / (circle.length / 2 - 1));
  return weights.map((weight, row) => (row % (circle.length / 2) === 0 ? 0 : weight));
}

/** (2/N)(1 − Σ 2 cos 2kθ/(4k² − 1)) with another factor on the last term, and half at a pole (Waldvogel 2006). */
function cosineWeights({ length, shift }: MeridianCircle, rows: number, lastFactor: number): Float64Array {
  const terms = Math.floor(length / 4);
  const cosines = Float64Array.from({ length }, (_, index) => Math.cos((2 * Math.PI * index) / length));
  const factors = Float64Array.from({ length: terms + 1 }, (_, term) =>
    term === terms ? lastFactor : 2 / (4 * term * term - 1),
  );
  const weights = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const mirror = length / 2 - 2 * shift - row;
    if (Number.isInteger(mirror) && mirror < row) {
      weights[row] = weights[mirror];
      continue;
    }
    const stride = (2 * (row + shift)) % length;
    let sum = 0;
    for (let term = terms, angle = (terms * stride) % length; term >= 1; term--) {
      sum += factors[term] * cosines[angle];
      angle += angle < stride ? length - stride : -stride;
    }
    weights[row] = ((stride === 0 ? 1 : 2) * (1 - sum)) / length;
  }
  return weights;
}
