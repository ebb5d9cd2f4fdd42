import { checkFinite, checkObject, checkOptionNames } from '../../core/checks.js';
import { type DateLike, toDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { addScaled, dot } from '../../core/numerics/vectors.js';
import { type Design, type Period, type SeasonalOptions, seasonalDesign } from './design.js';
import { amountsOf } from './least-squares.js';

/** Numbers with their dates, such as a basin's series. */
export interface DatedValues {
  readonly dates: ArrayLike<DateLike>;
  readonly values: ArrayLike<number>;
}

/** A fitted value and its standard error, which takes the residuals as independent. */
export interface Estimate<Value = number> {
  readonly value: Value;
  readonly standardError: Value;
}

/** amplitude · cos(2π (t − 2000) / period − phase). */
export interface Cycle<Value = number> {
  readonly period: Period;
  readonly amplitude: Estimate<Value>;
  /** In degrees, from 0 to 360. An annual phase of 90° peaks a quarter into the year. */
  readonly phase: Estimate<Value>;
  readonly cosine: Estimate<Value>;
  readonly sine: Estimate<Value>;
}

/** The result of `fitSeasonal`, in the unit of the values: numbers for one series, and fields for a series of grids. */
export interface SeasonalFit<Value = number> {
  /** Where the offset holds. */
  readonly epoch: Date;
  readonly offset: Estimate<Value>;
  /** Per year. */
  readonly trend?: Estimate<Value>;
  readonly cycles: readonly Cycle<Value>[];
  /** The root mean square of the residuals. */
  readonly rms: Value;
}

const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Fits an offset, a trend and cycles by least squares. On grids, a cell that misses a value gets NaN. */
export function fitSeasonal(series: FieldSeries, options?: SeasonalOptions): SeasonalFit<Field>;
export function fitSeasonal(
  series: DatedValues,
  options?: SeasonalOptions,
): SeasonalFit & { readonly residuals: Float64Array };
export function fitSeasonal(
  series: FieldSeries | DatedValues,
  options: SeasonalOptions = {},
): SeasonalFit<Field> | (SeasonalFit & { readonly residuals: Float64Array }) {
  checkOptionNames('fitSeasonal', options, ['periods', 'trend', 'epoch', 'sigmas']);
  const samples = samplesOf(series);
  const design = seasonalDesign(series.dates, options);
  if (series instanceof FieldSeries) {
    const { grid, metadata } = series;
    return summarize(design, samples, options, (values, label, unit = '%') => {
      const quantity = `${label} of ${metadata.quantity ?? 'the series'}`;
      const isKnown = metadata.unit !== undefined || !unit.includes('%');
      return new Field(grid, values, {
        ...metadata,
        quantity,
        unit: isKnown ? unit.replace('%', metadata.unit ?? '') : undefined,
      });
    });
  }
  const residuals = Float64Array.from(series.values);
  const amounts = design.estimators.map((estimator) => dot(estimator, residuals));
  for (const [term, { values }] of design.regressors.entries()) addScaled(residuals, -amounts[term], values);
  return { ...summarize(design, samples, options, ([value]) => value), residuals };
}

/** A list of values for each epoch. */
export function samplesOf(series: FieldSeries | DatedValues): Float64Array[] {
  if (series instanceof FieldSeries) return series.fields.map(({ values }) => values);
  checkObject('series', series);
  const { dates, values } = series;
  checkObject('dates', dates);
  checkObject('values', values);
  if (dates.length !== values.length) {
    throw new TesseralError('size-mismatch', `There are ${dates.length} dates, but ${values.length} values.`);
  }
  return Array.from(values, (value, index) => {
    checkFinite(`values[${index}]`, value);
    return Float64Array.of(value);
  });
}

/** `wrap` gets the values of all series, what they are, and their unit, in which % stands for that of the series. */
function summarize<Value>(
  { regressors, estimators, periods, epoch, firstCycle }: Design,
  samples: readonly Float64Array[],
  { sigmas }: SeasonalOptions,
  wrap: (values: Float64Array, label: string, unit?: string) => Value,
): SeasonalFit<Value> {
  const freedom = samples.length - regressors.length;
  if (freedom === 0) {
    throw new TesseralError('ill-posed', `Standard errors need more epochs than the ${regressors.length} unknowns.`);
  }
  const variances = Float64Array.from(samples, (_, index) => (sigmas?.[index] ?? 1) ** 2);
  const amounts = estimators.map((estimator) => amountsOf(estimator, samples));
  const [squares, unitVariance, residuals] = [0, 1, 2].map(() => new Float64Array(samples[0].length));
  for (const [index, values] of samples.entries()) {
    residuals.set(values);
    for (const [term, regressor] of regressors.entries()) addScaled(residuals, -regressor.values[index], amounts[term]);
    for (let cell = 0; cell < residuals.length; cell++) residuals[cell] **= 2;
    addScaled(squares, 1 / samples.length, residuals);
    addScaled(unitVariance, 1 / (variances[index] * freedom), residuals);
  }
  const cofactor = (a: number, b: number): number =>
    dot(
      estimators[a].map((weight, index) => weight * variances[index]),
      estimators[b],
    );
  const estimate = (
    values: Float64Array,
    cofactorAt: (cell: number) => number,
    label: string,
    unit?: string,
  ): Estimate<Value> => ({
    value: wrap(values, label, unit),
    standardError: wrap(
      unitVariance.map((variance, cell) => Math.sqrt(variance * cofactorAt(cell))),
      `error of the ${label}`,
      unit,
    ),
  });
  const linear = (term: number, label: string, unit?: string): Estimate<Value> => {
    const own = cofactor(term, term);
    return estimate(amounts[term], () => own, label, unit);
  };
  const cycles = periods.map((period, index): Cycle<Value> => {
    const term = firstCycle + 2 * index;
    const [cc, cs, ss] = [cofactor(term, term), cofactor(term, term + 1), cofactor(term + 1, term + 1)];
    const along = (angle: number): number =>
      cc * Math.cos(angle) ** 2 + cs * Math.sin(2 * angle) + ss * Math.sin(angle) ** 2;
    const angles = amounts[term].map((cosine, cell) => Math.atan2(amounts[term + 1][cell], cosine));
    const sizes = amounts[term].map((cosine, cell) => Math.hypot(amounts[term + 1][cell], cosine));
    const across = (cell: number): number =>
      along(angles[cell] + Math.PI / 2) * (DEGREES_PER_RADIAN / sizes[cell]) ** 2;
    return {
      period,
      amplitude: estimate(sizes, (cell) => along(angles[cell]), 'amplitude'),
      phase: estimate(
        angles.map((angle) => (angle * DEGREES_PER_RADIAN + 360) % 360),
        across,
        'phase',
        'degrees',
      ),
      cosine: linear(term, 'cosine term'),
      sine: linear(term + 1, 'sine term'),
    };
  });
  return {
    epoch: toDate(epoch),
    offset: linear(0, 'offset'),
    ...(firstCycle > 1 && { trend: linear(1, 'trend', '%/yr') }),
    cycles,
    rms: wrap(squares.map(Math.sqrt), 'residual RMS'),
  };
}
