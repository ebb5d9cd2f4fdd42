import { checkInstance } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { spectrum } from '../../transform/spectra/spectra.js';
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
  readonly amplitude: Float64Array;
  /** The root of their mean square. */
  readonly rms: Float64Array;
  /** The root of the sum of squares up to each degree. */
  readonly cumulative: Float64Array;
}

/** The degree RSS and RMS of a series, as root mean squares over its epochs. For one set, `spectrum` gives them. */
export function degreeAmplitudes(series: CoefficientSeries): DegreeAmplitudes {
  checkInstance('series', series, CoefficientSeries);
  const overEpochs = (kind: keyof DegreeAmplitudes): Float64Array => {
    const spectra = series.epochs.map(({ coefficients }) => spectrum(coefficients, { kind }));
    return spectra[0].map((_, degree) =>
      Math.sqrt(spectra.reduce((sum, one) => sum + one[degree] ** 2, 0) / series.length),
    );
  };
  return { amplitude: overEpochs('amplitude'), rms: overEpochs('rms'), cumulative: overEpochs('cumulative') };
}
