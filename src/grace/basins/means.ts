// Means and totals of gridded values over a basin.
import {
  checkChoice,
  checkInstance,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { GRACE_RADIUS } from '../constants.js';
import { kilogramsPerUnit } from '../series/quantities.js';
import { Basin } from './basin.js';
import { type Cover, cellShares, coverOf } from './cells.js';

/** The options of `basinMean`. */
export interface BasinMeanOptions {
  /** Cells without a value are refused (`fail`, the default), left out of the mean (`skip`), or count as `zero`. */
  readonly gaps?: 'fail' | 'skip' | 'zero';
}

/** The options of `basinTotal`. */
export interface BasinTotalOptions extends BasinMeanOptions {
  /** In kg/m³. Default 1000. */
  readonly waterDensity?: number;
  /** Of the sphere, in metres. Default: the field's, or else 6378136.3. */
  readonly radius?: number;
}

const KILOGRAMS_PER_GIGATON = 1e12;

/** The mean over a basin, with each cell weighted by the area that it has in the basin. One for each field of a series. */
export function basinMean(field: Field, basin: Basin, options?: BasinMeanOptions): number;
export function basinMean(series: FieldSeries, basin: Basin, options?: BasinMeanOptions): Float64Array;
export function basinMean(
  given: Field | FieldSeries,
  basin: Basin,
  options: BasinMeanOptions = {},
): number | Float64Array {
  checkOptionNames('basinMean', options, ['gaps']);
  return scaledMeans(given, basin, options, () => 1);
}

/** The mass in a basin, in gigatonnes, from water height (m, cm, mm), surface density (kg/m^2) or pressure (Pa). */
export function basinTotal(field: Field, basin: Basin, options?: BasinTotalOptions): number;
export function basinTotal(series: FieldSeries, basin: Basin, options?: BasinTotalOptions): Float64Array;
export function basinTotal(
  given: Field | FieldSeries,
  basin: Basin,
  options: BasinTotalOptions = {},
): number | Float64Array {
  checkOptionNames('basinTotal', options, ['waterDensity', 'radius', 'gaps']);
  return scaledMeans(given, basin, options, () => {
    const { radius = given.metadata.radius ?? GRACE_RADIUS } = options;
    checkPositive('radius', radius);
    return gigatons(kilogramsPerUnit(given.metadata, options.waterDensity), basin, radius);
  });
}

/** The mass of a surface density in kg/m² all over a basin. */
export function gigatons(density: number, { share }: Basin, radius: number): number {
  return (density * 4 * Math.PI * radius ** 2 * share) / KILOGRAMS_PER_GIGATON;
}

function scaledMeans(
  given: Field | FieldSeries,
  basin: Basin,
  options: BasinMeanOptions,
  scale: () => number,
): number | Float64Array {
  if (!(given instanceof Field || given instanceof FieldSeries)) {
    throw invalidArgument('field', 'a Field or a FieldSeries', given);
  }
  checkInstance('basin', basin, Basin);
  checkObject('The options', options);
  const { gaps = 'fail' } = options;
  checkChoice('gaps', gaps, ['fail', 'skip', 'zero']);
  const factor = scale();
  const cover = coverOf(basin, given.grid, cellShares(given.grid));
  const meanOf = ({ values }: Field): number => {
    const mean = coverMean(cover, values, gaps);
    if (!Number.isNaN(mean)) return factor * mean;
    const cause = gaps === 'fail' ? 'has cells without a value. Set gaps to skip or zero' : 'has no cell with a value';
    throw new TesseralError('not-finite', `The basin ${JSON.stringify(basin.name)} ${cause}.`);
  };
  return given instanceof Field ? meanOf(given) : Float64Array.from(given.fields, meanOf);
}

export function coverMean({ cells, shares }: Cover, values: Float64Array, gaps: BasinMeanOptions['gaps']): number {
  let [sum, area] = [0, 0];
  for (let index = 0; index < cells.length; index++) {
    const value = values[cells[index]];
    const isGap = gaps !== 'fail' && Number.isNaN(value);
    if (!isGap) sum += shares[index] * value;
    if (!isGap || gaps === 'zero') area += shares[index];
  }
  return sum / area;
}
