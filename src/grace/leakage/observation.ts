import { checkInstance } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { chainFilters, Filter } from '../filters/filter.js';
import { inQuantity, type SeriesEvaluationOptions } from '../series/grids.js';
import { degreeFactors } from '../series/quantities.js';
import { type CoefficientSeries, checkAnomalies } from '../series/series.js';
import { type Observation, smootherOf } from './problem.js';

/** What to evaluate, and through which filter. */
export interface FilteredOptions extends SeriesEvaluationOptions {
  /** Default: none. */
  readonly filter?: Filter;
}

/** The series in the wanted quantity, the filter as it acts there, and the quantity's degree factors. */
export async function observe(
  given: CoefficientSeries,
  options: FilteredOptions,
  isForLeakage: boolean,
): Promise<Observation & { readonly factors: Float64Array }> {
  const series = await inQuantity(given, options);
  checkAnomalies(given, isForLeakage ? 'A leakage correction' : 'A basin series');
  const { filter = chainFilters(), signal, engine, maxOutputBytes } = options;
  checkInstance('filter', filter, Filter);
  if (series.quantity === 'horizontal-displacement') {
    throw new TesseralError('incompatible', 'Horizontal displacement is a vector. Use synthesizeSeries and basinMean.');
  }
  if (isForLeakage && series.filter !== undefined) {
    throw new TesseralError(
      'incompatible',
      `The series has passed a filter (${series.filter}), whose leakage cannot be seen any more. ` +
        'Give the unfiltered series, and the filter as an option.',
    );
  }
  if (isForLeakage && options.ellipsoid) {
    throw new TesseralError(
      'incompatible',
      'Leakage is corrected on the sphere. Use correctGeometry for the ellipsoid.',
    );
  }
  const factors = await degreeFactors(series.quantity, series, options);
  return { series, smoother: smootherOf(filter, factors), run: { signal, engine, maxOutputBytes }, factors };
}
