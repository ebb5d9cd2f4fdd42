// The two leakage corrections that give maps.

import { checkInstance, checkOptionNames } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import type { Grid } from '../../core/grid.js';
import { Basin } from '../basins/basin.js';
import { basinMask } from '../basins/cells.js';
import { SERIES_EVALUATION_OPTIONS, synthesizeSeries } from '../series/grids.js';
import type { CoefficientSeries } from '../series/series.js';
import { FORWARD_OPTIONS, type ForwardOptions, restorer } from './forward.js';
import { cellFactors, type GridScalingBasis, matchModel } from './model-driven.js';
import { type FilteredOptions, observe } from './observation.js';

/**
 * The factor that restores each cell of the model's grid after the filter, over the months of the unfiltered series.
 * It is NaN where the model has no value.
 */
export async function scaleFactors(
  series: CoefficientSeries,
  model: FieldSeries,
  options: FilteredOptions & { readonly basis?: GridScalingBasis } = {},
): Promise<Field> {
  checkOptionNames('scaleFactors', options, ['filter', 'basis', ...SERIES_EVALUATION_OPTIONS]);
  const observation = await observe(series, options, true);
  const matched = await matchModel(observation, model, options.waterDensity);
  const factors = await cellFactors(observation, matched, options.basis ?? 'least-squares');
  options.onProgress?.(1);
  return factors;
}

/** Each epoch of an unfiltered series, filtered and then restored by forward modelling. NaN outside the sources. */
export async function forwardModel(
  given: CoefficientSeries,
  grid: Grid,
  options: FilteredOptions & ForwardOptions & { readonly sources: Basin },
): Promise<FieldSeries> {
  checkOptionNames('forwardModel', options, ['filter', ...SERIES_EVALUATION_OPTIONS, ...FORWARD_OPTIONS]);
  const observation = await observe(given, options, true);
  const { series, smoother, run } = observation;
  checkInstance('sources', options.sources, Basin);
  const mask = basinMask(options.sources, grid).values;
  const restore = await restorer(observation, options);
  const sets: Coefficients[] = [];
  for (const { coefficients } of series.epochs) {
    sets.push(await restore(smoother.apply(coefficients)));
    options.onProgress?.(sets.length / series.length);
  }
  const step = `filtered (${options.filter?.name ?? 'none'}) and restored by forward modelling`;
  const { fields, dates, spans } = await synthesizeSeries(series.with(step, sets), grid, {
    ...run,
    quantity: series.quantity,
  });
  const masked = ({ values, metadata }: Field): Field =>
    new Field(
      grid,
      values.map((value, cell) => (mask[cell] > 0 ? value : Number.NaN)),
      metadata,
    );
  return new FieldSeries(fields.map(masked), dates, { spans });
}
