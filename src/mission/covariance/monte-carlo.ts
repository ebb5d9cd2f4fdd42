import {
  checkChoice,
  checkInstance,
  checkInteger,
  checkOptionNames,
  invalidArgument,
  pickOptions,
} from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { normalSource } from '../../core/numerics/random.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { checkMatrixSize, type Matrix, matrixOf, mirrorLower } from '../linalg/matrix.js';
import { addProducts } from '../linalg/products.js';
import { quietly } from '../linalg/tasks.js';
import { slotsOf } from './block-matrix.js';
import { Covariance } from './covariance.js';
import { centerOf, type Root, rootsOf } from './roots.js';
import { deviationsLike, numbersOf, type Sample, type ShapedLike, shapedLike } from './shapes.js';

/** Draws are made in batches of at most these many, and these many numbers. */
const [BATCH, BATCH_LENGTH] = [128, 2 ** 21];

/** The options of `drawCoefficients`. */
export interface DrawOptions extends RunOptions {
  /** Default 1000. A standard deviation from N samples has a relative error of 1/√(2N). */
  readonly samples?: number;
  /** The same seed gives the same draws. Default 0. */
  readonly seed?: number;
  /** What the errors are added to. Default: zeros. */
  readonly mean?: Coefficients;
}

const DRAW_OPTIONS = ['samples', 'seed', 'mean', ...RUN_OPTIONS];

/** The options of `monteCarlo`. */
export interface MonteCarloOptions extends DrawOptions {
  /** Whether to return the sample covariance of the results' numbers too. Default false. */
  readonly covariance?: boolean;
}

/** The statistics of a chain's results, in their form and unit. */
export interface MonteCarloResult<Value> {
  readonly mean: ShapedLike<Value>;
  readonly standardDeviation: ShapedLike<Value>;
  /** If asked for: n² numbers for results of n. */
  readonly covariance?: Float64Array;
}

/** Coefficients with normal errors of this covariance, one set after the other. */
export async function* drawCoefficients(
  covariance: Covariance,
  options: DrawOptions = {},
): AsyncGenerator<Coefficients, void, undefined> {
  checkOptionNames('drawCoefficients', options, DRAW_OPTIONS);
  checkInstance('covariance', covariance, Covariance);
  checkRunOptions(options);
  const { samples = 1000, seed = 0 } = options;
  checkInteger('samples', samples, 1);
  checkInteger('seed', seed, 0);
  const center = centerOf(covariance.lmax, options.mean);
  const { blocks } = covariance;
  const factors = await rootsOf(blocks, options);
  const slots = blocks.map((block) => slotsOf(center.lmax, block));
  const next = normalSource(seed);
  const breathe = createBreather(options.signal);
  const batch = Math.min(BATCH, Math.ceil(BATCH_LENGTH / covariance.size));

  for (let done = 0; done < samples; done += batch) {
    const count = Math.min(batch, samples - done);
    const normals = slots.map(({ length }) => matrixOf(count, length));
    for (let draw = 0; draw < count; draw++) {
      await breathe();
      for (const { values, columns } of normals) {
        for (let index = draw * columns; index < (draw + 1) * columns; index++) values[index] = next();
      }
    }
    const errors = await correlate(normals, factors, options);
    for (let draw = 0; draw < count; draw++) {
      await breathe();
      const sample = center.copy();
      for (const [block, { values, columns }] of errors.entries()) {
        for (let row = 0; row < columns; row++) sample.values[slots[block][row]] += values[draw * columns + row];
      }
      yield sample;
      options.onProgress?.((done + draw + 1) / samples);
    }
  }
}

/** Passes draws of the coefficients through any `chain`, linear or not, and takes the statistics of what it returns. */
export async function monteCarlo<Value extends Sample>(
  covariance: Covariance,
  chain: (coefficients: Coefficients) => Value | Promise<Value>,
  options: MonteCarloOptions = {},
): Promise<MonteCarloResult<Value>> {
  checkOptionNames('monteCarlo', options, ['covariance', ...DRAW_OPTIONS]);
  if (typeof chain !== 'function') throw invalidArgument('chain', 'a function', chain);
  checkRunOptions(options);
  const { samples = 1000, covariance: keepsAll = false } = options;
  checkInteger('samples', samples, 2);
  checkChoice('covariance', keepsAll, [true, false]);
  let first: Value | undefined;
  let [mean, squares] = [new Float64Array(), new Float64Array()];
  let kept: Matrix | undefined;
  let count = 0;
  for await (const draw of drawCoefficients(covariance, { ...pickOptions(options, DRAW_OPTIONS), samples })) {
    const result = await chain(draw);
    first ??= result;
    const numbers = numbersOf(`Result ${count} of the chain`, result, first);
    const { length } = numbers;
    if (count === 0) {
      [mean, squares] = [new Float64Array(length), new Float64Array(length)];
      if (keepsAll) {
        checkMatrixSize(`A dense covariance of ${length} results`, length * (length + samples), options.maxOutputBytes);
        kept = matrixOf(length, samples);
      }
    }
    // Welford's update. Its steps, weighted so, are uncorrelated, and their products add up to those about the mean.
    const weight = Math.sqrt(count / (count + 1) / (samples - 1));
    for (let index = 0; index < length; index++) {
      const step = numbers[index] - mean[index];
      mean[index] += step / (count + 1);
      squares[index] += (weight * step) ** 2;
      if (kept) kept.values[index * samples + count] = weight * step;
    }
    count++;
  }
  const statistics = {
    mean: shapedLike(first as Value, mean),
    standardDeviation: deviationsLike(first as Value, squares),
  };
  if (!kept) return statistics;
  const target = matrixOf(kept.rows, kept.rows);
  await addProducts([{ target, left: kept }], quietly(options));
  mirrorLower(target);
  return { ...statistics, covariance: target.values };
}

async function correlate(normals: readonly Matrix[], factors: readonly Root[], options: RunOptions): Promise<Matrix[]> {
  const errors = normals.map(({ rows, columns, values }, block) => {
    const factor = factors[block];
    return matrixOf(rows, columns, 'rows' in factor ? undefined : values.map((z, at) => z * factor[at % columns]));
  });
  const products = factors.flatMap((right, block) =>
    'rows' in right ? [{ target: errors[block], left: normals[block], right }] : [],
  );
  await addProducts(products, quietly(options));
  return errors;
}
