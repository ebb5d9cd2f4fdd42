import { checkChoice, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { addScaled } from '../../core/numerics/vectors.js';
import { seasonalDesign, TIDAL_ALIASES, type TidalAlias } from '../fits/design.js';
import { amountsOf } from '../fits/least-squares.js';
import { type DatedValues, samplesOf } from '../fits/seasonal.js';
import { CoefficientSeries } from '../series/series.js';

/** The options of `removeTidalAliases`. */
export interface AliasOptions {
  /** The aliases that are fitted besides those to remove. Default: all five, which takes 16 epochs or more. */
  readonly alongside?: readonly TidalAlias[];
}

const TIDES = Object.keys(TIDAL_ALIASES) as TidalAlias[];

/** Fits the aliases of the tides together with an offset, a trend and the seasons, and subtracts those in `tides`. */
export function removeTidalAliases(
  series: CoefficientSeries,
  tides: readonly TidalAlias[],
  options?: AliasOptions,
): CoefficientSeries;
export function removeTidalAliases(
  series: FieldSeries,
  tides: readonly TidalAlias[],
  options?: AliasOptions,
): FieldSeries;
export function removeTidalAliases(
  series: DatedValues,
  tides: readonly TidalAlias[],
  options?: AliasOptions,
): Float64Array;
export function removeTidalAliases(
  series: CoefficientSeries | FieldSeries | DatedValues,
  tides: readonly TidalAlias[],
  options: AliasOptions = {},
): CoefficientSeries | FieldSeries | Float64Array {
  checkOptionNames('removeTidalAliases', options, ['alongside']);
  const { alongside = TIDES } = options;
  for (const [name, list] of Object.entries({ tides, alongside })) {
    if (!Array.isArray(list)) throw invalidArgument(name, 'a list such as ["S2", "K2"]', list);
    for (const tide of list) checkChoice(`Each of ${name}`, tide, TIDES);
  }
  const samples =
    series instanceof CoefficientSeries
      ? series.epochs.map(({ coefficients }) => coefficients.values)
      : samplesOf(series);
  const periods = [1, 0.5, ...new Set([...tides, ...alongside])];
  const { regressors, estimators, firstCycle } = seasonalDesign(series.dates, { periods });
  const cleaned = samples.map((values) => values.slice());
  for (const tide of new Set(tides)) {
    const cosine = firstCycle + 2 * periods.indexOf(tide);
    for (const term of [cosine, cosine + 1]) {
      const amounts = amountsOf(estimators[term], samples);
      for (const [epoch, values] of cleaned.entries()) addScaled(values, -regressors[term].values[epoch], amounts);
    }
  }
  if (series instanceof CoefficientSeries) {
    const step = `removed the tidal aliases ${tides.join(', ')}`;
    return series.map(
      step,
      ({ coefficients }, epoch) => new Coefficients(series.lmax, cleaned[epoch], {}, coefficients.sigmas?.values),
    );
  }
  if (!(series instanceof FieldSeries)) return Float64Array.from(cleaned, ([value]) => value);
  const fields = series.fields.map(({ grid, metadata }, epoch) => new Field(grid, cleaned[epoch], metadata));
  return new FieldSeries(fields, series.dates, { spans: series.spans });
}
