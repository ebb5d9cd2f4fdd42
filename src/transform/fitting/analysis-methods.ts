// The two-step methods of global analysis that Sneeuw (1994) compares: Fourier amplitudes per row, then each order.

import type { RealArray } from '../../core/buffers.js';
import { checkChoice, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { convertValues } from '../../core/conversion.js';
import { TesseralError } from '../../core/errors.js';
import type { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { orderOffset } from '../../core/layout.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { checkRunOptions, partOf } from '../../engine/options.js';
import type { AnalysisOptions } from '../analysis.js';
import { checkField, obtainSets } from '../routes/grid-transform.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { operatorOf } from '../routes/series.js';
import { synthesizeAdjoint } from '../synthesis.js';
import { fitOrders, fittableDegree } from './order-fit.js';
import { areaWeights, gaussWeights, interpolatoryWeights, readWeights, scaleRows, sineWeights } from './row-weights.js';

const METHODS = [
  'least-squares',
  'weighted-least-squares',
  'approximate-quadrature',
  'first-neumann',
  'second-neumann',
] as const;

/** How `analyzeBy` treats the rows of a grid. */
export type AnalysisMethod = (typeof METHODS)[number];

/** `lmax` defaults to the highest degree that the method can take from the grid. */
export interface AnalysisMethodOptions extends AnalysisOptions {
  readonly method: AnalysisMethod;
  /** For `weighted-least-squares`: one for each row, in any unit; 0 masks a row. Default: the cosine of its latitude. */
  readonly weights?: ArrayLike<number>;
  /** A least-squares fit that can magnify errors in the data by more than this factor is refused. Default 1e6. */
  readonly maxCondition?: number;
  /** Admits order n on 2n columns. Its part that vanishes at every node comes out as zero. Default false. */
  readonly allowNyquist?: boolean;
}

/**
 * The coefficients of a field by one of the classical methods, on any rows that go around the sphere. The methods
 * differ from `analyze`, and from each other, in how they treat data that are not band-limited.
 */
export function analyzeBy(field: Field<RealArray>, options: AnalysisMethodOptions): Promise<Coefficients>;
export function analyzeBy(batch: readonly Field<RealArray>[], options: AnalysisMethodOptions): Promise<Coefficients[]>;
export async function analyzeBy(
  given: Field<RealArray> | readonly Field<RealArray>[],
  options: AnalysisMethodOptions,
): Promise<Coefficients | Coefficients[]> {
  checkTransformOptions('analyzeBy', options, 'method', 'weights', 'maxCondition', 'allowNyquist', OPTIONS.analysis);
  const fields: readonly Field<RealArray>[] = Array.isArray(given) ? given : [given];
  checkOptions(options);
  for (const field of fields) checkField(field, fields[0]?.grid);
  if (fields.length === 0) return [];
  const { grid } = fields[0];
  const { method, maxCondition = 1e6 } = options;
  const period = wholePeriod(grid);
  const weights = await weightsOf(grid, options);
  const { lmax, orders } = termsOf(grid, period, highestDegree(method, grid, weights), options);
  const inputs = fields.map(({ values }) => values);
  const results = obtainSets(lmax, inputs, options);
  if (method.endsWith('least-squares')) {
    await fitOrders(fields, results, { orders, weights, period, maxCondition }, options);
  } else {
    for (const [index, field] of fields.entries()) {
      const part = { ...partOf(options, index, fields.length), mmax: options.mmax, mres: options.mres };
      await integrate(field, weights, period, { ...part, lmax, output: results[index].values });
    }
  }
  for (const result of results) convertValues(lmax, result.values, STANDARD_CONVENTION, result.values, result);
  return Array.isArray(given) ? results : results[0];
}

function checkOptions(options: AnalysisMethodOptions): void {
  checkRunOptions(options);
  operatorOf('sample', 0, options);
  const { method, weights, maxCondition = 1, allowNyquist = false } = options;
  checkChoice('method', method, METHODS);
  checkChoice('allowNyquist', allowNyquist, [true, false]);
  if (typeof maxCondition !== 'number' || !(maxCondition >= 1)) {
    throw invalidArgument('maxCondition', 'a number, 1 or more', maxCondition);
  }
  if (weights !== undefined && method !== 'weighted-least-squares') {
    throw new TesseralError('invalid-argument', `The method ${method} takes no weights. Use weighted-least-squares.`);
  }
}

function wholePeriod(grid: Grid): number {
  const { period } = grid;
  if (grid.isRectangular && period !== undefined && period <= grid.columns) return period;
  throw new TesseralError(
    'grid-unsuitable',
    `These methods need rows that go around the sphere with the same longitudes, which ${grid} lacks. ` +
      'Use fit, which solves by least squares.',
  );
}

function weightsOf(
  grid: Grid,
  { method, weights, signal }: AnalysisMethodOptions,
): Float64Array | Promise<Float64Array> {
  switch (method) {
    case 'least-squares':
      return new Float64Array(grid.rows).fill(1 / grid.rows);
    case 'weighted-least-squares':
      return weights === undefined ? sineWeights(grid) : readWeights(grid, weights);
    case 'approximate-quadrature':
      return areaWeights(grid);
    case 'first-neumann':
      return interpolatoryWeights(grid, signal);
    case 'second-neumann':
      return gaussWeights(grid);
  }
}

/** As far as the rows go, whatever the columns. */
function highestDegree(method: AnalysisMethod, grid: Grid, weights: Float64Array): number {
  if (method === 'approximate-quadrature') return grid.rows;
  if (method === 'first-neumann') return Math.floor((grid.rows - 1) / 2);
  return method === 'second-neumann' ? grid.rows - 1 : fittableDegree(grid, weights);
}

function termsOf(
  grid: Grid,
  period: number,
  highest: number,
  { method, lmax: wanted, mmax = Infinity, mres = 1, allowNyquist }: AnalysisMethodOptions,
): { lmax: number; orders: number[] } {
  const highestOrder = Math.floor((allowNyquist ? period : period - 1) / 2);
  const lmax = wanted ?? Math.min(highest, mmax <= highestOrder ? Infinity : highestOrder, MAX_DEGREE);
  if (lmax > highest) {
    throw new TesseralError(
      'grid-unsuitable',
      `lmax is ${lmax}, but the method ${method} gets degrees up to ${highest} from ${grid}. ` +
        'Lower lmax, or use more rows.',
    );
  }
  const orders = Array.from({ length: Math.floor(Math.min(lmax, mmax) / mres) + 1 }, (_, index) => index * mres);
  const last = orders[orders.length - 1];
  if (last > highestOrder) {
    const nyquist =
      2 * last === period ? `, or set allowNyquist to get the half of order ${last} that the columns can see` : '';
    throw new TesseralError(
      'grid-unsuitable',
      `Order ${last} needs more than ${2 * last} columns, but ${grid} has ${period} around the circle. ` +
        `Lower lmax or mmax${nyquist}.`,
    );
  }
  return { lmax, orders };
}

/** The 4π-normalised coefficients by a quadrature with the given weights of the rows. */
async function integrate(
  field: Field<RealArray>,
  weights: Float64Array,
  period: number,
  options: AnalysisOptions & { readonly lmax: number },
): Promise<void> {
  const factors = weights.map((weight) => weight / period);
  const { lmax, values: result } = await synthesizeAdjoint(await scaleRows(field, factors, options.signal), options);
  // At the nodes the wave of order period/2 has the mean square 1, twice that of the others.
  if (period % 2 === 1 || period / 2 > lmax) return;
  const end = orderOffset(lmax, period / 2 + 1);
  for (let index = orderOffset(lmax, period / 2); index < end; index++) result[index] /= 2;
}
