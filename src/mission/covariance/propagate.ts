// Standard deviations of a quantity: by degree, over the globe, on a map, at points and of a basin's mean.

import { allocateValues } from '../../core/buffers.js';
import { checkFinite, checkInstance, checkObject } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { Grid } from '../../core/grid.js';
import { nestedToRing } from '../../core/grids/healpix.js';
import { sphericalParallels } from '../../core/grids/parallels.js';
import { checkOutputSize } from '../../core/limits.js';
import { inSlices } from '../../engine/breathe.js';
import { pairsOfPoints, sortFromEquator } from '../../engine/ring-pairs.js';
import type { Series } from '../../engine/series.js';
import { ringsOf } from '../../transform/routes/rings.js';
import { type Block, entryOf, isDiagonal } from './block-matrix.js';
import type { Covariance } from './covariance.js';
import { checkErrorOptions, checkOnSphere, type ErrorOptions, resolveQuantity } from './quantities.js';
import { ringVariances } from './ring-variances.js';

/** Variances are sums of terms of the size of their global mean. Below this share of it, they are mostly rounding. */
const ROUNDING = 1e-13;

/** A variance below minus this share of that mean is no rounding, even of a matrix that was written as text. */
const NEGATIVE = 1e-6;

/** Errors by degree, from degree 0, in the quantity's SI unit. */
export interface DegreeErrors {
  /** The degree variance Σ_m (σ²_C + σ²_S), in that unit squared. */
  readonly variance: Float64Array;
  /** Its square root. */
  readonly amplitude: Float64Array;
  /** For one coefficient: the amplitude over √(2l + 1). */
  readonly rms: Float64Array;
  /** The global RMS of all degrees up to this one. */
  readonly cumulative: Float64Array;
}

/** The error spectrum of a quantity. */
export async function degreeErrors(covariance: Covariance, options: ErrorOptions = {}): Promise<DegreeErrors> {
  checkErrorOptions('degreeErrors', options);
  const { factors } = await resolveQuantity(covariance, options);
  const variance = degreeVariances(covariance.blocks, factors);
  let sum = 0;
  const cumulative = variance.map((value) => {
    sum += value;
    return Math.sqrt(sum);
  });
  options.onProgress?.(1);
  return {
    variance,
    amplitude: variance.map(Math.sqrt),
    rms: variance.map((value, degree) => Math.sqrt(value / (2 * degree + 1))),
    cumulative,
  };
}

/** The root of the variance's mean over the sphere, in the quantity's SI unit. */
export async function globalError(covariance: Covariance, options: ErrorOptions = {}): Promise<number> {
  checkErrorOptions('globalError', options);
  const { cumulative } = await degreeErrors(covariance, options);
  return cumulative[cumulative.length - 1];
}

/** The standard deviation of a quantity at the nodes of a grid on the sphere, in its SI unit. */
export async function errorGrid(covariance: Covariance, grid: Grid, options: ErrorOptions = {}): Promise<Field> {
  checkErrorOptions('errorGrid', options);
  checkInstance('grid', grid, Grid);
  const { factors, metadata } = await resolveQuantity(covariance, options);
  checkOutputSize(grid.size, options.maxOutputBytes);
  const lmax = factors.length - 1;
  const series = { lmax, storedLmax: lmax, firstOrder: 0, orderStep: 1, orderCount: lmax + 1 };
  const { pairs } = ringsOf(grid, 'sample', series as Series);
  const values = allocateValues(grid.size);
  await ringVariances(covariance.blocks, factors, pairs, values, options);
  const isBlurred = takeRoots(values, covariance.blocks, factors);
  const { healpix } = grid.geometry;
  if (healpix?.ordering === 'nested') values.set(values.map((_, pixel) => values[nestedToRing(healpix.nside, pixel)]));
  const warning = 'Values below a millionth of the global RMS are blurred by rounding.';
  return new Field(grid, values, isBlurred ? { ...metadata, warning } : metadata);
}

/** The standard deviation of a quantity at points on the sphere (geocentric degrees), in its SI unit. */
export async function errorAt(
  covariance: Covariance,
  points: { readonly lat: Coordinate; readonly lon: Coordinate },
  options: ErrorOptions = {},
): Promise<Float64Array> {
  checkErrorOptions('errorAt', options);
  checkObject('points', points);
  checkOnSphere(points);
  const { factors } = await resolveQuantity(covariance, options);
  const count = countPoints({ lat: points.lat, lon: points.lon });
  const parallels = sphericalParallels(readLatitudes('lat', points.lat, count));
  const longitudes = readCoordinate('lon', points.lon, count).map((longitude) => longitude % 360);
  const pairs = pairsOfPoints(parallels, longitudes, sortFromEquator(parallels.cosine, parallels.sine));
  const values = new Float64Array(count);
  await ringVariances(covariance.blocks, factors, pairs, values, options);
  takeRoots(values, covariance.blocks, factors);
  return values;
}

/** The standard deviation of a quantity's mean over a basin, in its SI unit. `basin` holds the mask's coefficients. */
export async function basinError(
  covariance: Covariance,
  basin: Coefficients,
  options: ErrorOptions = {},
): Promise<number> {
  checkErrorOptions('basinError', options);
  checkInstance('basin', basin, Coefficients);
  const { factors } = await resolveQuantity(covariance, options);
  const lmax = factors.length - 1;
  if (basin.lmax < lmax) {
    throw new TesseralError(
      'size-mismatch',
      `The basin's coefficients end at degree ${basin.lmax}, and the errors at ${lmax}. ` +
        `Expand the basin further, or set lmax to ${basin.lmax}.`,
    );
  }
  const mask = basin.convert(STANDARD_CONVENTION);
  const area = mask.get(0, 0);
  if (!(area > 0)) throw new TesseralError('invalid-argument', `The basin has no area: its degree 0 is ${area}.`);
  let variance = 0;
  for (const block of covariance.blocks) {
    const weights = Float64Array.from(block.degrees, (degree, row) =>
      degree > lmax ? 0 : (factors[degree] * mask.get(degree, block.orders[row])) / area,
    );
    await inSlices(weights.length, 256, options.signal, (first, end) => {
      for (let row = first; row < end; row++) variance += weights[row] * rowTimes(block, row, weights);
    });
  }
  checkFinite("The variance of the basin's mean", variance);
  const result = Float64Array.of(variance);
  takeRoots(result, covariance.blocks, factors);
  options.onProgress?.(1);
  return result[0];
}

function rowTimes(block: Block, row: number, vector: Float64Array): number {
  if (isDiagonal(block)) return block.values[row] * vector[row];
  let sum = 0;
  for (let column = 0; column < vector.length; column++)
    sum += block.values[row * vector.length + column] * vector[column];
  return sum;
}

function degreeVariances(blocks: readonly Block[], factors: Float64Array): Float64Array {
  const variances = new Float64Array(factors.length);
  for (const block of blocks) {
    block.degrees.forEach((degree, row) => {
      if (degree < factors.length) variances[degree] += factors[degree] ** 2 * entryOf(block, row, row);
    });
  }
  return variances;
}

/** Turns variances into standard deviations. Returns whether any is as small as the rounding. */
function takeRoots(values: Float64Array, blocks: readonly Block[], factors: Float64Array): boolean {
  const mean = degreeVariances(blocks, factors).reduce((sum, variance) => sum + variance);
  let least = Infinity;
  for (let index = 0; index < values.length; index++) {
    least = Math.min(least, values[index]);
    values[index] = Math.sqrt(Math.max(0, values[index]));
  }
  if (least >= -NEGATIVE * mean) return least < ROUNDING * mean;
  throw new TesseralError(
    'ill-posed',
    `The covariance is not positive semidefinite: it gives a variance of ${least.toPrecision(3)}. Check its entries.`,
  );
}
