// Filters that weight each coefficient.
import {
  checkFinite,
  checkInteger,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { coefficientCount } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { GRACE_RADIUS } from '../constants.js';
import { Filter } from './filter.js';

/** The sphere on which radii are measured. */
export interface SphereOptions {
  /** In metres. Default 6378136.3. */
  readonly sphereRadius?: number;
}

/** A radius below this share of the sphere's, 3 km on the Earth, was meant as kilometres. */
const SMALLEST_ANGLE = 5e-4;

/** The b of the kernel exp(−b(1 − cos ψ)) that falls to one half at `radius`; infinite for a radius of 0. */
export function concentration(name: string, radius: number, options: SphereOptions): number {
  checkObject('The options', options);
  const { sphereRadius = GRACE_RADIUS } = options;
  checkPositive('sphereRadius', sphereRadius);
  checkFinite(name, radius);
  const angle = radius / sphereRadius;
  if (angle !== 0 && (angle < SMALLEST_ANGLE || angle > Math.PI)) {
    const [least, most] = [SMALLEST_ANGLE, Math.PI].map((limit) => Math.round(limit * sphereRadius));
    throw invalidArgument(name, `in metres, from ${least} to ${most}, or 0`, radius);
  }
  return Math.LN2 / (2 * Math.sin(angle / 2) ** 2);
}

/** The weight of each degree in a Gaussian filter (Jekeli 1981) whose kernel falls to one half at `radius` metres. */
export function gaussianWeights(radius: number, options: SphereOptions & { readonly lmax: number }): Float64Array {
  checkOptionNames('gaussianWeights', options, ['lmax', 'sphereRadius']);
  const lmax = options?.lmax;
  checkDegree('lmax', lmax);
  const b = concentration('radius', radius, options);
  const weights = new Float64Array(lmax + 1).fill(1);
  if (radius === 0) return weights;
  // The usual recurrence is unstable upwards. That of the ratios W_l/W_{l−1} is stable downwards.
  for (let degree = Math.ceil(Math.sqrt(lmax ** 2 + 40 * b)) + 20, ratio = 0; degree > 0; degree--) {
    ratio = 1 / ((2 * degree + 1) / b + ratio);
    if (degree <= lmax) weights[degree] = ratio;
  }
  for (let degree = 1; degree <= lmax; degree++) weights[degree] *= weights[degree - 1];
  return weights;
}

/** The isotropic Gaussian filter, whose kernel falls to one half at `radius` metres. */
export function gaussianFilter(radius: number, options: SphereOptions = {}): Filter {
  checkOptionNames('gaussianFilter', options, ['sphereRadius']);
  concentration('radius', radius, options);
  return weightingFilter(`Gaussian ${radius / 1000} km`, (lmax) => {
    const weights = gaussianWeights(radius, { lmax, sphereRadius: options.sphereRadius });
    return () => weights;
  });
}

/** The options of `fanFilter`. Radii are in metres. */
export interface FanOptions extends SphereOptions {
  /** Of the weights by order. Default: that of the weights by degree. */
  readonly orderRadius?: number;
}

/** The fan filter (Zhang et al. 2009): a Gaussian weight by degree, of `radius` metres, times one by order. */
export function fanFilter(radius: number, options: FanOptions = {}): Filter {
  checkOptionNames('fanFilter', options, ['orderRadius', 'sphereRadius']);
  concentration('radius', radius, options);
  const { orderRadius = radius } = options;
  concentration('orderRadius', orderRadius, options);
  return weightingFilter(`fan ${radius / 1000} and ${orderRadius / 1000} km`, (lmax) => {
    const byDegree = gaussianWeights(radius, { lmax, sphereRadius: options.sphereRadius });
    const byOrder = gaussianWeights(orderRadius, { lmax, sphereRadius: options.sphereRadius });
    return (order) => byDegree.map((weight) => weight * byOrder[order]);
  });
}

/** The options of `hanFilter`. Radii are in metres. */
export interface HanOptions extends SphereOptions {
  /** At the order `order`. No smaller than `radius`. */
  readonly orderRadius: number;
  /** Default 15. */
  readonly order?: number;
}

/**
 * The anisotropic filter of Han et al. (2005): a Gaussian whose radius grows linearly with the order. `radius`, in
 * metres, is that at order 0, which sets the resolution from north to south.
 */
export function hanFilter(radius: number, options: HanOptions): Filter {
  checkOptionNames('hanFilter', options, ['orderRadius', 'order', 'sphereRadius']);
  concentration('radius', radius, options);
  const { orderRadius, order: knee = 15, sphereRadius = GRACE_RADIUS } = options;
  concentration('orderRadius', orderRadius, options);
  checkPositive('radius', radius);
  checkInteger('order', knee, 1);
  if (orderRadius < radius) throw invalidArgument('orderRadius', `no smaller than radius, ${radius}`, orderRadius);
  const radiusAt = (order: number): number =>
    Math.min(radius + ((orderRadius - radius) * order) / knee, 3.14 * sphereRadius);
  return weightingFilter(
    `Han ${radius / 1000} km, ${orderRadius / 1000} km at order ${knee}`,
    (lmax) => (order) => gaussianWeights(radiusAt(order), { lmax, sphereRadius: options.sphereRadius }),
  );
}

/** `weightsUpTo(lmax)(order)` lists a weight for each degree. */
function weightingFilter(name: string, weightsUpTo: (lmax: number) => (order: number) => ArrayLike<number>): Filter {
  const stage = (lmax: number) => {
    const weightsOf = weightsUpTo(lmax);
    const weights = new Float64Array(coefficientCount(lmax) / 2);
    for (let order = 0, pair = 0; order <= lmax; order++) {
      const byDegree = weightsOf(order);
      for (let degree = order; degree <= lmax; degree++) weights[pair++] = byDegree[degree];
    }
    return (values: Float64Array): void => {
      for (let index = 0; index < values.length; index++) values[index] *= weights[index >> 1];
    };
  };
  return new Filter(name, [stage], false);
}
