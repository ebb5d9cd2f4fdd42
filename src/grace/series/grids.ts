// Whole series between coefficients and grids.

import { checkChoice, checkInstance, checkOptionNames, pickOptions } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_GRAVITY, WATER_DENSITY } from '../../core/constants.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { Grid } from '../../core/grid.js';
import { ellipsoidalParallels } from '../../core/grids/parallels.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import { checkRunOptions, partOf, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { Ellipsoid } from '../../geodesy/ellipsoid.js';
import { synthesize, synthesizeAdjoint } from '../../transform/synthesis.js';
import { synthesizeVector } from '../../transform/vector.js';
import { cellShares } from '../basins/cells.js';
import { convertSeries } from './conversion.js';
import {
  kilogramsPerUnit,
  SERIES_CONVERSION_OPTIONS,
  SERIES_QUANTITIES,
  type SeriesConversionOptions,
  type SeriesQuantity,
} from './quantities.js';
import { CoefficientSeries, type SeriesProperties } from './series.js';
import { monthsOf } from './spans.js';

/** What to evaluate, and where. */
export interface SeriesEvaluationOptions extends RunOptions, SeriesConversionOptions {
  /** Default: `water-height` for Stokes coefficients, and otherwise the series' own. */
  readonly quantity?: SeriesQuantity;
  /** Makes latitudes geodetic and continues the field to the ellipsoid. Default: the sphere of the series' radius. */
  readonly ellipsoid?: Ellipsoid;
}

export const SERIES_EVALUATION_OPTIONS = ['quantity', 'ellipsoid', ...RUN_OPTIONS, ...SERIES_CONVERSION_OPTIONS];

/** The options of `synthesizeSeries`. */
export interface SeriesSynthesisOptions extends SeriesEvaluationOptions {
  /** Required for `horizontal-displacement`. */
  readonly component?: 'north' | 'east';
}

/** So many fields share their recurrences, and bound the memory of copies. */
const BATCH = 16;

/** The series in the quantity that the options ask for. */
export function inQuantity(series: CoefficientSeries, options: SeriesEvaluationOptions): Promise<CoefficientSeries> {
  checkInstance('series', series, CoefficientSeries);
  checkRunOptions(options);
  if (options.ellipsoid !== undefined) checkInstance('ellipsoid', options.ellipsoid, Ellipsoid);
  const { quantity = series.quantity === 'stokes' ? 'water-height' : series.quantity } = options;
  return convertSeries(series, quantity, pickOptions(options, SERIES_CONVERSION_OPTIONS));
}

/** Every epoch on a grid, in one batch that shares its recurrences. */
export async function synthesizeSeries(
  given: CoefficientSeries,
  grid: Grid,
  options: SeriesSynthesisOptions = {},
): Promise<FieldSeries> {
  checkOptionNames('synthesizeSeries', options, ['component', ...SERIES_EVALUATION_OPTIONS]);
  const series = await inQuantity(given, options);
  checkInstance('grid', grid, Grid);
  checkOutputSize(series.length * grid.size, options.maxOutputBytes);
  const { quantity, lmax, radius, history } = series;
  const { ellipsoid, component } = options;
  const isVector = quantity === 'horizontal-displacement';
  checkChoice('component', component, isVector ? ['north', 'east'] : [undefined]);
  const fields = component ? await slopes(series, grid, component, options) : await values(series, grid, options);
  const { name = '', semiMajorAxis = 0, flattening = 0 } = ellipsoid ?? {};
  const metadata: Metadata = {
    quantity,
    ...(component && { component }),
    unit: SERIES_QUANTITIES[quantity].unit,
    lmax,
    ...(ellipsoid ? { ellipsoid: { name, semiMajorAxis, flattening }, height: 0 } : { radius }),
    ...(history.length > 0 && { method: history.join('; ') }),
  };
  const labeled = fields.map((field) => new Field(grid, field.values, metadata));
  return new FieldSeries(labeled, series.dates, { spans: series.spans });
}

async function values(series: CoefficientSeries, grid: Grid, options: SeriesEvaluationOptions): Promise<Field[]> {
  const sets = series.epochs.map(({ coefficients }) => coefficients);
  const { ellipsoid } = options;
  const run = partOf(options, 0, 1);
  if (!ellipsoid) return synthesize(sets, grid, run);
  if (!grid.isRectangular)
    throw new TesseralError('grid-unsuitable', `The ellipsoid needs a rectangular grid, not ${grid}.`);
  const fields = await synthesize(sets, grid, { ...run, ellipsoid, referenceRadius: series.radius });
  const factors = rowFactors(series, grid, ellipsoid);
  for (const field of fields) scaleRows(field, factors);
  return fields;
}

async function slopes(
  { epochs, lmax }: CoefficientSeries,
  grid: Grid,
  component: 'north' | 'east',
  options: SeriesEvaluationOptions,
): Promise<Field[]> {
  if (options.ellipsoid) {
    throw new TesseralError(
      'incompatible',
      'Horizontal displacement is defined on the sphere. Leave out the ellipsoid.',
    );
  }
  const toroidal = Coefficients.zeros(lmax);
  const fields: Field[] = [];
  for (const [index, { coefficients: spheroidal }] of epochs.entries()) {
    fields.push(
      (await synthesizeVector({ spheroidal, toroidal }, grid, partOf(options, index, epochs.length)))[component],
    );
  }
  return fields;
}

/** What turns a quantity's spherical series, continued by (R/r)^(l+1), into its value at each row on the ellipsoid. */
export function rowFactors(
  { quantity, gm, radius }: CoefficientSeries,
  grid: Grid,
  ellipsoid: Ellipsoid,
): Float64Array {
  const { radiusRatio } = ellipsoidalParallels(grid.latitudes, 0, ellipsoid, radius);
  return grid.latitudes.map((latitude, row) => {
    const gravity = ellipsoid.normalGravity(latitude);
    if (quantity === 'stokes' || quantity === 'potential') return 1;
    if (quantity === 'geoid' || quantity === 'vertical-displacement') return gm / radius ** 2 / gravity;
    return radiusRatio[row] * (quantity === 'bottom-pressure' ? gravity / STANDARD_GRAVITY : 1);
  });
}

export function scaleRows({ grid, values }: Field, factors: Float64Array): void {
  for (let row = 0, node = 0; row < grid.rows; row++) {
    for (const end = node + grid.columns; node < end; node++) values[node] *= factors[row];
  }
}

/** The options of `analyzeLoads`. */
export interface LoadAnalysisOptions extends RunOptions, Pick<SeriesProperties, 'gm' | 'radius'> {
  readonly lmax: number;
  /** In kg/m³. Default 1000. */
  readonly waterDensity?: number;
}

/**
 * The coefficients of water height, in metres, of monthly loads on a grid: the sum over the cells of value times area.
 * The grid may be regional, and cells without a value hold no load. Fields are in m, cm, mm, kg/m^2 or Pa.
 */
export async function analyzeLoads(loads: FieldSeries, options: LoadAnalysisOptions): Promise<CoefficientSeries> {
  checkOptionNames('analyzeLoads', options, ['lmax', 'waterDensity', 'gm', 'radius', ...RUN_OPTIONS]);
  checkInstance('loads', loads, FieldSeries);
  checkRunOptions(options);
  const { lmax, gm, radius, waterDensity = WATER_DENSITY } = options;
  checkDegree('lmax', lmax);
  const toMeters = kilogramsPerUnit(loads.metadata, waterDensity) / waterDensity;
  const sets = await integrateCells(loads.fields, toMeters, lmax, options);
  const epochs = monthsOf(loads).map((span, index) => ({
    name: `field ${index + 1}`,
    span,
    coefficients: sets[index],
  }));
  return new CoefficientSeries(epochs, { quantity: 'water-height', gm, radius });
}

/** Σ factor · value · Y · area / 4π over the cells that have a value. */
export async function integrateCells(
  fields: readonly Field[],
  factor: number,
  lmax: number,
  options: RunOptions,
): Promise<Coefficients[]> {
  const { grid } = fields[0];
  const step = Math.max(grid.geometry.longitudeStep, grid.geometry.latitudeRange?.step ?? 180 / grid.rows);
  if (lmax * step > 180) {
    const cause = `Degree ${lmax} needs cells of at most ${(180 / lmax).toPrecision(3)}°, which ${grid} lacks. Lower lmax.`;
    throw new TesseralError('grid-unsuitable', cause);
  }
  const shares = cellShares(grid);
  const weigh = ({ values }: Field): Field => {
    const weighted = new Float64Array(values.length);
    for (let cell = 0; cell < values.length; cell++) {
      if (!Number.isNaN(values[cell])) weighted[cell] = factor * shares[cell] * values[cell];
    }
    return new Field(grid, weighted);
  };
  const batches = Math.ceil(fields.length / BATCH);
  const sets: Coefficients[] = [];
  for (let batch = 0; batch < batches; batch++) {
    const weighted = fields.slice(batch * BATCH, (batch + 1) * BATCH).map(weigh);
    sets.push(...(await synthesizeAdjoint(weighted, { ...partOf(options, batch, batches), lmax })));
  }
  return sets;
}
