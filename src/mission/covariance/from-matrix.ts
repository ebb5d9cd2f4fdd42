import type { Reference } from '../../core/arithmetic/model-arithmetic.js';
import { checkChoice, checkInteger, checkObject, checkOptionNames, checkPositive } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { conditionOf, invertAll } from '../linalg/cholesky.js';
import { assign, checkMatrixSize, diagonalOf, matrixOf } from '../linalg/matrix.js';
import { type BlockLike, Covariance, readBlocks } from './covariance.js';

/** Beyond this, the inverse of a matrix that is known to float64's precision has fewer than three digits. */
const MAX_CONDITION = 1e13;

/** A matrix of a least-squares solution, such as the `matrix` that `read` gives. */
export interface SolutionMatrix extends BlockLike, Reference {
  readonly matrixType: 'normal' | 'covariance';
  /** How many other parameters follow the coefficients in the matrix. Default 0. */
  readonly otherParameters?: number;
}

/** The options of `covarianceFromMatrix`. GM and radius default to those of the matrix. */
export interface MatrixOptions extends RunOptions, Reference {
  /** Multiplies the covariance: a variance of unit weight, or the square of a calibration factor. Default 1. */
  readonly scaleFactor?: number;
}

/** The covariance of the coefficients from a normal or a covariance matrix. Other parameters stay free, and drop out. */
export async function covarianceFromMatrix(source: SolutionMatrix, options: MatrixOptions = {}): Promise<Covariance> {
  checkOptionNames('covarianceFromMatrix', options, ['scaleFactor', 'gm', 'radius', ...RUN_OPTIONS]);
  checkObject('The matrix', source);
  checkRunOptions(options);
  const { matrixType, otherParameters = 0, degrees, orders } = source;
  const { scaleFactor = 1, gm = source.gm, radius = source.radius } = options;
  checkChoice('matrixType', matrixType, ['normal', 'covariance']);
  checkInteger('otherParameters', otherParameters, 0);
  checkPositive('scaleFactor', scaleFactor);
  checkObject('degrees', degrees);
  const count = degrees.length;
  const size = count + otherParameters;
  checkMatrixSize(`A dense covariance of ${size} parameters`, size * size, options.maxOutputBytes);
  if (source.values?.length !== size * size) {
    throw new TesseralError(
      'size-mismatch',
      `values holds ${source.values?.length} numbers, but a matrix of ${size} parameters needs ${size * size}.`,
    );
  }
  const matrix = matrixOf(size, size);
  matrix.values.set(source.values);
  const ofCoefficients = (): Float64Array =>
    size === count ? matrix.values : assign(matrixOf(count, count), { ...matrix, rows: count, columns: count }).values;
  const { lmax, blocks } = readBlocks([{ degrees, orders, values: ofCoefficients() }]);

  if (matrixType === 'covariance') options.onProgress?.(1);
  else {
    const diagonal = diagonalOf(matrix);
    await invertAll([matrix], options);
    if (!(conditionOf(diagonal, matrix) <= MAX_CONDITION)) {
      throw new TesseralError(
        'ill-posed',
        `The normal matrix of ${size} parameters is singular, or not positive definite. ` +
          'Leave out the degrees that it does not determine, or regularise it by adding to its diagonal.',
      );
    }
  }
  const values = ofCoefficients();
  for (let index = 0; index < values.length; index++) values[index] *= scaleFactor;
  return new Covariance(lmax, [{ ...blocks[0], values }], { gm, radius });
}
