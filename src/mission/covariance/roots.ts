// A covariance as G Gᵀ: the columns of G are independent errors of unit variance.
import { checkInstance } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import type { RunOptions } from '../../engine/options.js';
import { factorAll } from '../linalg/cholesky.js';
import { diagonalOf, type Matrix, matrixOf } from '../linalg/matrix.js';
import { quietly } from '../linalg/tasks.js';
import { type Block, entryOf, isDiagonal } from './block-matrix.js';

/**
 * Shares that are added to the variances, so that a singular covariance, as filters leave it, has a factor too. Each
 * block gets the least that serves, since the share would swamp what strongly correlated errors leave well determined.
 */
const JITTERS = [0, 1e-13, 1e-9];

/** The standard deviations of a diagonal block, or the lower triangular G of another. */
export type Root = Float64Array | Matrix;

export async function rootsOf(blocks: readonly Block[], options: RunOptions): Promise<Root[]> {
  const roots = blocks.map((block) =>
    isDiagonal(block) ? block.values.map(Math.sqrt) : matrixOf(block.degrees.length, block.degrees.length),
  );
  const dense = roots.flatMap((matrix, index) => ('rows' in matrix ? [{ block: blocks[index], matrix }] : []));
  let open = dense;
  for (const jitter of JITTERS) {
    for (const { block, matrix } of open) {
      matrix.values.set(block.values);
      // A coefficient without error stands aside with a variance of 1 until the factor is done.
      for (let row = 0; row < matrix.rows; row++) {
        matrix.values[row * (matrix.rows + 1)] = entryOf(block, row, row) * (1 + jitter) || 1;
      }
    }
    const matrices = open.map(({ matrix }) => matrix);
    await factorAll(matrices, quietly(options));
    open = open.filter(({ matrix }) => !diagonalOf(matrix).every((pivot) => pivot > 0));
  }
  if (open.length > 0) {
    throw new TesseralError('ill-posed', 'The covariance is not positive semidefinite. Check its entries.');
  }
  for (const { block, matrix } of dense) {
    for (let row = 0; row < matrix.rows; row++) {
      if (entryOf(block, row, row) === 0) matrix.values.fill(0, row * matrix.rows, (row + 1) * matrix.rows);
    }
  }
  return roots;
}

/** What errors are added to: `mean` in the convention of covariances, without sigmas, up to `lmax` at the least. */
export function centerOf(lmax: number, mean = Coefficients.zeros(0)): Coefficients {
  checkInstance('mean', mean, Coefficients);
  const standard = new Coefficients(mean.lmax, mean.values, mean).convert(STANDARD_CONVENTION);
  return standard.copy({ lmax: Math.max(lmax, mean.lmax) });
}
