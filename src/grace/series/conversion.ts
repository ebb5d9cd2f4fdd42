import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import { checkInstance, checkOptionNames } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import {
  degreeFactors,
  describeConversion,
  SERIES_CONVERSION_OPTIONS,
  type SeriesConversionOptions,
  type SeriesQuantity,
} from './quantities.js';
import { CoefficientSeries } from './series.js';

/**
 * The series as another quantity, on the sphere of its radius. A series that is not of Stokes coefficients is taken
 * back with the same options. A degree that its quantity does not hold, as degree 1 of gravity anomalies, stays zero.
 */
export async function convertSeries(
  series: CoefficientSeries,
  quantity: SeriesQuantity,
  options: SeriesConversionOptions = {},
): Promise<CoefficientSeries> {
  checkOptionNames('convertSeries', options, SERIES_CONVERSION_OPTIONS);
  checkInstance('series', series, CoefficientSeries);
  if (quantity === series.quantity) return series;
  const to = await degreeFactors(quantity, series, options);
  const from = await degreeFactors(series.quantity, series, options);
  const lost = [...from.keys()].filter((degree) => from[degree] === 0);
  const factors = to.map((factor, degree) => (from[degree] === 0 ? 0 : factor / from[degree]));
  const sets = series.epochs.map(({ name, coefficients }) => {
    const degree = lost.find((lostDegree) => coefficients.get(lostDegree, 0) !== 0);
    if (degree !== undefined) {
      throw new TesseralError(
        'ill-posed',
        `${name} has a degree ${degree}, which no mass gives as ${series.quantity}.`,
      );
    }
    const result = coefficients.copy();
    scaleDegrees(result, '*', factors);
    if (result.sigmas) scaleDegrees(result.sigmas, '*', factors.map(Math.abs));
    return result;
  });
  return series.with(await describeConversion(series.quantity, quantity, options), sets, { quantity });
}
