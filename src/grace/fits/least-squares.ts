import { TesseralError } from '../../core/errors.js';
import { addScaled, dot } from '../../core/numerics/vectors.js';

/** A function of time, at the epochs. */
export interface Regressor {
  readonly name: string;
  readonly values: Float64Array;
  /** The size of a function that may happen to vanish at every epoch. */
  readonly amplitude?: number;
}

/** A least-squares fit that serves any number of series with the same epochs. */
export interface LinearFit {
  readonly regressors: readonly Regressor[];
  /** The dot product of a series with each is the amount of that regressor. */
  readonly estimators: readonly Float64Array[];
}

/** A regressor of which less than this is left beside the others cannot be told from them. */
const LEAST_INDEPENDENCE = 1e-7;

/** By Gram–Schmidt, twice over. `sigmas` weight the epochs. */
export function leastSquares(regressors: readonly Regressor[], sigmas?: ArrayLike<number>): LinearFit {
  const epochs = regressors[0].values.length;
  if (epochs < regressors.length) {
    throw new TesseralError(
      'ill-posed',
      `The fit has ${regressors.length} unknowns, but there are only ${epochs} epochs.`,
    );
  }
  const weigh = (values: Float64Array): Float64Array => values.map((value, epoch) => value / (sigmas?.[epoch] ?? 1));
  const basis: Float64Array[] = [];
  const triangle = regressors.map(({ name, values, amplitude }, column) => {
    const rest = weigh(values);
    const typical = amplitude === undefined ? rest : weigh(values.map(() => amplitude));
    const size = Math.sqrt(dot(typical, typical));
    const parts = new Float64Array(column + 1);
    for (let pass = 0; pass < 2 * column; pass++) {
      const part = dot(basis[pass % column], rest);
      addScaled(rest, -part, basis[pass % column]);
      parts[pass % column] += part;
    }
    parts[column] = Math.sqrt(dot(rest, rest));
    if (!(parts[column] > LEAST_INDEPENDENCE * size)) {
      throw new TesseralError('ill-posed', `These epochs cannot tell ${name} from the other terms of the fit.`);
    }
    basis.push(rest.map((value) => value / parts[column]));
    return parts;
  });
  // Back substitution turns the orthonormal basis into the rows of the pseudo-inverse.
  for (let row = basis.length - 1; row >= 0; row--) {
    for (let later = row + 1; later < basis.length; later++) addScaled(basis[row], -triangle[later][row], basis[later]);
    basis[row] = basis[row].map((value) => value / triangle[row][row]);
  }
  return { regressors, estimators: basis.map(weigh) };
}

/** The amount of one regressor in many series at once. `samples` holds a list of values for each epoch. */
export function amountsOf(estimator: Float64Array, samples: readonly Float64Array[]): Float64Array {
  const amounts = new Float64Array(samples[0].length);
  for (const [epoch, values] of samples.entries()) addScaled(amounts, estimator[epoch], values);
  return amounts;
}
