// Operators that act on coefficients directly. Each keeps the kind and the convention of its input.
import { checkOptionNames, checkPositive } from '../checks.js';
import { Coefficients } from '../coefficients.js';
import { type AnyCoefficients, ComplexCoefficients, checkAnyCoefficients } from '../complex-coefficients.js';
import { degreeScale, type Normalization } from '../conventions.js';
import { coefficientCount, pairIndex } from '../layout.js';
import { scaleCoefficients } from './coefficient-arithmetic.js';

/** The options of `laplacian` and `inverseLaplacian`. */
export interface LaplacianOptions {
  /** The radius of the sphere. Default 1. */
  readonly radius?: number;
}

function eigenvalues(coefficients: AnyCoefficients, options: LaplacianOptions): Float64Array {
  checkAnyCoefficients('coefficients', coefficients);
  const { radius = 1 } = options;
  checkPositive('radius', radius);
  return Float64Array.from({ length: coefficients.lmax + 1 }, (_, degree) => (0 - degree * (degree + 1)) / radius ** 2);
}

/** The Laplacian on the sphere: degree l times −l(l+1)/radius². */
export function laplacian<Kind extends AnyCoefficients>(coefficients: Kind, options: LaplacianOptions = {}): Kind {
  checkOptionNames('laplacian', options, ['radius']);
  return scaleCoefficients(coefficients, '*', eigenvalues(coefficients, options)) as Kind;
}

/** The field of mean zero whose Laplacian is the input, less the input's mean. */
export function inverseLaplacian<Kind extends AnyCoefficients>(
  coefficients: Kind,
  options: LaplacianOptions = {},
): Kind {
  checkOptionNames('inverseLaplacian', options, ['radius']);
  const factors = eigenvalues(coefficients, options).map((value, degree) => (degree === 0 ? 0 : 1 / value));
  return scaleCoefficients(coefficients, '*', factors) as Kind;
}

/** The product with cos θ, the sine of the latitude. It has one more degree, and no `sigmas`. */
export function multiplyByCosTheta<Kind extends AnyCoefficients>(coefficients: Kind): Kind {
  return coupleDegrees(coefficients, () => 1) as Kind;
}

/** sin θ · ∂/∂θ, where θ is the colatitude in radians. It has one more degree, and no `sigmas`. */
export function sinThetaDerivative<Kind extends AnyCoefficients>(coefficients: Kind): Kind {
  return coupleDegrees(coefficients, (from, to) => (to > from ? from : -(from + 1))) as Kind;
}

/** The share of P_to,m in cos θ · P_from,m, for neighbouring degrees. */
function coupling(normalization: Normalization, order: number, from: number, to: number): number {
  if (normalization === 'unnormalized') return (to > from ? to - order : from + order) / (2 * from + 1);
  const higher = Math.max(from, to);
  const scale = degreeScale(normalization, from) / degreeScale(normalization, to);
  return scale * Math.sqrt((higher ** 2 - order ** 2) / (4 * higher ** 2 - 1));
}

/** Sends each term to the degrees beside it, with the shares of cos θ times a weight. */
function coupleDegrees(given: AnyCoefficients, weight: (from: number, to: number) => number): AnyCoefficients {
  checkAnyCoefficients('coefficients', given);
  const { lmax, values, normalization } = given;
  const result = (given instanceof Coefficients ? Coefficients : ComplexCoefficients).zeros(lmax + 1, given);
  for (let half = 0; half * coefficientCount(lmax) < values.length; half++) {
    for (let order = half; order <= lmax; order++) {
      for (let from = order; from <= lmax; from++) {
        const source = half * coefficientCount(lmax) + pairIndex(lmax, from, order);
        for (let to = from + 1; to >= Math.max(order, from - 1); to -= 2) {
          const target = half * coefficientCount(lmax + 1) + pairIndex(lmax + 1, to, order);
          const factor = weight(from, to) * coupling(normalization, order, from, to);
          result.values[target] += factor * values[source];
          result.values[target + 1] += factor * values[source + 1];
        }
      }
    }
  }
  return result;
}
