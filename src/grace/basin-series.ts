import { multiply } from '../core/arithmetic/arithmetic.js';
import { checkInstance, checkOptionNames } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import type { TimeSpan } from '../core/dates.js';
import { Field } from '../core/field.js';
import { regularGrid } from '../core/grids/regular-grid.js';
import type { Ellipsoid } from '../geodesy/ellipsoid.js';
import { synthesizeAdjoint } from '../transform/synthesis.js';
import { Basin } from './basins/basin.js';
import { cellShares, coverOf } from './basins/cells.js';
import { basinCoefficients } from './basins/coefficients.js';
import { gigatons } from './basins/means.js';
import { type Leakage, prepareLeakage } from './leakage/methods.js';
import { type FilteredOptions, observe } from './leakage/observation.js';
import { type Correction, type Observation, project } from './leakage/problem.js';
import { rowFactors, SERIES_EVALUATION_OPTIONS, scaleRows } from './series/grids.js';
import { isLoad, kilogramsPerUnit, SERIES_QUANTITIES, type SeriesQuantity } from './series/quantities.js';
import type { CoefficientSeries } from './series/series.js';

/** The options of `basinSeries`. */
export interface BasinSeriesOptions extends FilteredOptions {
  /** Default: none. */
  readonly leakage?: Leakage;
}

/** A basin through time. */
export interface BasinSeries extends Correction {
  /** The basin's. */
  readonly name: string;
  readonly quantity: SeriesQuantity;
  readonly unit: string;
  readonly spans: readonly TimeSpan[];
  /** The middle of each span. */
  readonly dates: readonly Date[];
  /** The area-weighted mean of each epoch. */
  readonly values: Float64Array;
  /** The same before the leakage correction. */
  readonly uncorrected: Float64Array;
  /** The totals in Gt, for water height, surface density and pressure. */
  readonly gigatons?: Float64Array;
  /** What was done, one step a line. */
  readonly history: readonly string[];
}

/**
 * The mean over a basin of each epoch of a series of changes: water height in metres, unless told. The filter comes as
 * an option, since a leakage correction needs to know it. A list of basins gives a list.
 */
export function basinSeries(
  series: CoefficientSeries,
  basin: Basin,
  options?: BasinSeriesOptions,
): Promise<BasinSeries>;
export function basinSeries(
  series: CoefficientSeries,
  basins: readonly Basin[],
  options?: BasinSeriesOptions,
): Promise<BasinSeries[]>;
export async function basinSeries(
  given: CoefficientSeries,
  wanted: Basin | readonly Basin[],
  options: BasinSeriesOptions = {},
): Promise<BasinSeries | BasinSeries[]> {
  checkOptionNames('basinSeries', options, ['leakage', 'filter', ...SERIES_EVALUATION_OPTIONS]);
  const basins: readonly Basin[] = Array.isArray(wanted) ? wanted : [wanted];
  for (const basin of basins) checkInstance('basin', basin, Basin);
  const observation = await observe(given, options, options?.leakage !== undefined);
  const { series, smoother, factors, run } = observation;
  const { filter, leakage, ellipsoid, waterDensity } = options;
  const correct = leakage === undefined ? undefined : await prepareLeakage(observation, leakage, factors, waterDensity);
  const { quantity, spans, dates, lmax, radius } = series;
  const { unit } = SERIES_QUANTITIES[quantity];
  const history = [
    ...series.history,
    ...(filter ? [`filtered: ${filter.name}`] : []),
    ...(ellipsoid ? [`evaluated on ${ellipsoid.name}`] : []),
    ...(leakage ? [`corrected for leakage: ${leakage.method}`] : []),
  ];
  const results: BasinSeries[] = [];
  for (const basin of basins) {
    const sharp = ellipsoid
      ? await kernelOnEllipsoid(observation, basin, ellipsoid)
      : multiply(await basinCoefficients(basin, { ...run, lmax }), 1 / basin.share);
    const smooth = smoother.applyAdjoint(sharp);
    const filtered = project(series, smooth);
    const correction = (await correct?.({ basin, sharp, smooth, filtered })) ?? { values: filtered.slice() };
    const perUnit = isLoad(quantity) && gigatons(kilogramsPerUnit({ unit }, waterDensity), basin, radius);
    const totals = perUnit && { gigatons: correction.values.map((value) => perUnit * value) };
    results.push({
      name: basin.name,
      quantity,
      unit,
      spans,
      dates,
      ...correction,
      uncorrected: filtered,
      ...totals,
      history,
    });
    options.onProgress?.(results.length / basins.length);
  }
  return Array.isArray(wanted) ? results : results[0];
}

/** The kernel whose product with coefficients is the basin's mean on the ellipsoid, over cells of an eighth of a wave. */
async function kernelOnEllipsoid(
  { series, run }: Observation,
  basin: Basin,
  ellipsoid: Ellipsoid,
): Promise<Coefficients> {
  const { lmax, radius } = series;
  const grid = regularGrid({ step: 0.25 / Math.ceil(Math.max(1, lmax) / 180), registration: 'cell' });
  const { cells, shares } = coverOf(basin, grid, cellShares(grid));
  const weights = Field.zeros(grid);
  for (const [index, cell] of cells.entries()) weights.values[cell] = shares[index] / basin.share;
  scaleRows(weights, rowFactors(series, grid, ellipsoid));
  return synthesizeAdjoint(weights, { ...run, lmax, ellipsoid, referenceRadius: radius });
}
