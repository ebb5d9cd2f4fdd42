// With Σ = G Gᵀ, a linear map J leaves the variances Σ_j (J g_j)², where g_j are the columns of G.

import { checkInstance, checkOptionNames, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { slotsOf } from './block-matrix.js';
import { Covariance } from './covariance.js';
import { centerOf, rootsOf } from './roots.js';
import { deviationsLike, numbersOf, type Sample, type ShapedLike } from './shapes.js';

/** The options of `propagateErrors`. */
export interface ChainOptions extends RunOptions {
  /** The coefficients about which the chain is taken to be linear. Default: zeros. */
  readonly mean?: Coefficients;
}

/**
 * The standard deviations of what `chain` returns, in its form and unit, without sampling error. The chain is called
 * once for each coefficient of the covariance, and must be linear over the size of the errors.
 */
export async function propagateErrors<Value extends Sample>(
  covariance: Covariance,
  chain: (coefficients: Coefficients) => Value | Promise<Value>,
  options: ChainOptions = {},
): Promise<ShapedLike<Value>> {
  checkOptionNames('propagateErrors', options, ['mean', ...RUN_OPTIONS]);
  checkInstance('covariance', covariance, Covariance);
  if (typeof chain !== 'function') throw invalidArgument('chain', 'a function', chain);
  checkRunOptions(options);
  const center = centerOf(covariance.lmax, options.mean);
  const first = await chain(center.copy());
  const origin = Float64Array.from(numbersOf('The result of the chain', first, first));
  const variances = new Float64Array(origin.length);
  const { blocks, size } = covariance;
  const breathe = createBreather(options.signal);
  let done = 0;
  for (const [index, root] of (await rootsOf(blocks, options)).entries()) {
    const slots = slotsOf(center.lmax, blocks[index]);
    for (let column = 0; column < slots.length; column++) {
      await breathe();
      const moved = center.copy();
      if ('rows' in root) {
        for (let row = column; row < slots.length; row++)
          moved.values[slots[row]] += root.values[row * root.stride + column];
      } else moved.values[slots[column]] += root[column];
      const numbers = numbersOf(`Result ${++done} of the chain`, await chain(moved), first);
      for (let place = 0; place < origin.length; place++) variances[place] += (numbers[place] - origin[place]) ** 2;
      options.onProgress?.(done / size);
    }
  }
  return deviationsLike(first, variances);
}
