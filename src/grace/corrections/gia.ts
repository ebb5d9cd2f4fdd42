import { checkInstance, checkObject, checkOptionNames } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { type DateLike, formatDate, toYear } from '../../core/dates.js';
import { average } from '../../core/numerics/vectors.js';
import type { GiaRates } from '../../io/grace/gia.js';
import { addDegrees } from '../series/arithmetic.js';
import { rescale } from '../series/from-models.js';
import { type CoefficientSeries, checkStokes, checkUnfiltered } from '../series/series.js';

/**
 * Removes glacial isostatic adjustment: its rates times the years since `epoch`, by default the mean of the series'
 * dates. Degrees 0 and 1 stay, since TN-13 is free of it, and so do those above the rates' degree. It comes before the filter.
 */
export function removeGia(
  series: CoefficientSeries,
  gia: GiaRates,
  options: { readonly epoch?: DateLike } = {},
): CoefficientSeries {
  checkOptionNames('removeGia', options, ['epoch']);
  checkStokes(series, 'Removing GIA');
  checkUnfiltered(series, 'Removing GIA');
  checkObject('gia', gia);
  checkInstance('gia.rates', gia.rates, Coefficients);
  const years = Float64Array.from(series.dates, (date) => toYear(date));
  const epoch = toYear(options.epoch ?? average(years), 'epoch');
  const { name, gm = series.gm, radius = series.radius } = gia;
  const rates = rescale(gia.rates.convert(STANDARD_CONVENTION), { gm, radius }, series, series.lmax);
  const lmax = Math.min(series.lmax, gia.rates.lmax);
  return series.map(
    `removed GIA by ${name}, degrees 2 to ${lmax}, zero at ${formatDate(epoch).slice(0, 10)}`,
    ({ coefficients }, index) => addDegrees(coefficients, epoch - years[index], rates, 2, lmax),
  );
}
