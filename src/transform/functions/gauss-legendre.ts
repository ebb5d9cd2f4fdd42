import { checkInteger } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { gaussRule } from '../../core/grids/quadrature.js';
import { MAX_GRID_SIDE } from '../../core/limits.js';

/** A quadrature rule on −1 ≤ x ≤ 1, from north to south. */
export interface GaussLegendreRule {
  /** The zeros x = cos θ of the Legendre polynomial, falling. */
  readonly nodes: Float64Array;
  /** The same as latitudes in degrees. */
  readonly latitudes: Float64Array;
  /** They add up to 2, twice the `weights` of a Gauss grid. */
  readonly weights: Float64Array;
}

/** The Gauss–Legendre rule with `count` nodes, which integrates polynomials up to degree 2·count − 1. */
export function gaussLegendre(count: number): GaussLegendreRule {
  checkInteger('count', count, 1);
  if (count > MAX_GRID_SIDE) {
    throw new TesseralError('limit-exceeded', `count is ${count}, above the limit of ${MAX_GRID_SIDE} nodes.`);
  }
  const { latitudes, parallels, weights } = gaussRule(count);
  return { nodes: parallels.cosine, latitudes, weights: weights.map((weight) => 2 * weight) };
}
