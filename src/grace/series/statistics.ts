import { checkInstance } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { meanOf } from './arithmetic.js';
import { CoefficientSeries } from './series.js';

/** Statistics of each coefficient over time, in the unit of the series. Every epoch counts alike. */
export interface SeriesStatistics {
  readonly mean: Coefficients;
  /** That of a sample, with n − 1. */
  readonly standardDeviation: Coefficients;
  readonly rms: Coefficients;
  readonly minimum: Coefficients;
  readonly maximum: Coefficients;
}

/** The statistics of a series of two epochs or more. */
export function seriesStatistics(series: CoefficientSeries): SeriesStatistics {
  checkInstance('series', series, CoefficientSeries);
  const { lmax, length } = series;
  if (length < 2) throw new TesseralError('ill-posed', 'Statistics need two epochs or more, but the series has one.');
  const mean = meanOf(series);
  const [minimum, maximum] = [mean.copy(), mean.copy()];
  const squares = new Float64Array(mean.values.length);
  for (const { coefficients } of series.epochs) {
    for (let index = 0; index < squares.length; index++) {
      const value = coefficients.values[index];
      squares[index] += (value - mean.values[index]) ** 2;
      minimum.values[index] = Math.min(minimum.values[index], value);
      maximum.values[index] = Math.max(maximum.values[index], value);
    }
  }
  const deviations = squares.map((sum) => Math.sqrt(sum / (length - 1)));
  const rms = squares.map((sum, index) => Math.sqrt(sum / length + mean.values[index] ** 2));
  return {
    mean,
    standardDeviation: new Coefficients(lmax, deviations),
    rms: new Coefficients(lmax, rms),
    minimum,
    maximum,
  };
}

/** Amplitudes by degree, in the unit of the coefficients. Each list starts at degree 0. */
export interface DegreeAmplitudes {
  /** The root of the sum of squares of the 2l + 1 coefficients. */
  readonly rss: Float64Array;
  /** The root of their mean square. */
  readonly rms: Float64Array;
  /** The root of the sum of squares up to each degree. */
  readonly cumulativeRss: Float64Array;
}

/** The degree RSS and RMS of one set, 4π-normalised. For a series they are the root mean square over its epochs. */
export function degreeAmplitudes(given: Coefficients | CoefficientSeries): DegreeAmplitudes {
  if (!(given instanceof CoefficientSeries)) checkInstance('coefficients', given, Coefficients);
  const { lmax } = given;
  const sets =
    given instanceof CoefficientSeries
      ? given.epochs.map(({ coefficients }) => coefficients)
      : [given.convert(STANDARD_CONVENTION)];
  const power = new Float64Array(lmax + 1);
  for (const { values } of sets) {
    for (let order = 0; order <= lmax; order++) {
      for (let degree = order, index = pairIndex(lmax, order, order); degree <= lmax; degree++, index += 2) {
        power[degree] += (values[index] ** 2 + (order > 0 ? values[index + 1] ** 2 : 0)) / sets.length;
      }
    }
  }
  const cumulative = power.slice();
  for (let degree = 1; degree <= lmax; degree++) cumulative[degree] += cumulative[degree - 1];
  return {
    rss: power.map(Math.sqrt),
    rms: power.map((sum, degree) => Math.sqrt(sum / (2 * degree + 1))),
    cumulativeRss: cumulative.map(Math.sqrt),
  };
}
