// Matrices stored by rows, and views of their parts. Nothing here does more than move numbers.
import { checkPositive } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { DEFAULT_MAX_OUTPUT_BYTES, formatBytes } from '../../core/limits.js';

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** From one row to the next in `values`. */
  readonly stride: number;
  readonly values: Float64Array;
}

/** Zeros, or a view of `values`. */
export function matrixOf(rows: number, columns: number, values: Float64Array = zeros(rows * columns)): Matrix {
  return { rows, columns, stride: columns, values };
}

function zeros(count: number): Float64Array {
  try {
    return new Float64Array(count);
  } catch (cause) {
    const size = formatBytes(count * Float64Array.BYTES_PER_ELEMENT);
    throw new TesseralError('out-of-memory', `This platform cannot hold a matrix of ${size}. Lower the degree.`, {
      cause,
    });
  }
}

/** A view from (row, column) on, cut at the edges of the matrix. */
export function region(matrix: Matrix, row: number, column: number, rows = Infinity, columns = Infinity): Matrix {
  return {
    rows: Math.min(rows, matrix.rows - row),
    columns: Math.min(columns, matrix.columns - column),
    stride: matrix.stride,
    values: matrix.values.subarray(row * matrix.stride + column),
  };
}

/** The numbers without gaps, as kernels take them. A copy only where that is needed. */
export function packed(matrix: Matrix): Float64Array {
  const { rows, columns, stride, values } = matrix;
  return stride === columns ? values.subarray(0, rows * columns) : assign(matrixOf(rows, columns), matrix).values;
}

/** Copies `source` to the corner of `target`, and returns that. */
export function assign(target: Matrix, { rows, columns, stride, values }: Matrix): Matrix {
  for (let row = 0; row < rows; row++) {
    target.values.set(values.subarray(row * stride, row * stride + columns), row * target.stride);
  }
  return target;
}

/** Copies the transpose of `source` to the corner of `target`, and returns that. */
export function assignTransposed(target: Matrix, { rows, columns, stride, values }: Matrix): Matrix {
  const band = 16; // rows at a time, so that writes fill whole cache lines
  for (let first = 0; first < rows; first += band) {
    const end = Math.min(rows, first + band);
    for (let column = 0; column < columns; column++) {
      const start = column * target.stride;
      for (let row = first; row < end; row++) target.values[start + row] = values[row * stride + column];
    }
  }
  return target;
}

export function transposed(matrix: Matrix): Matrix {
  return assignTransposed(matrixOf(matrix.columns, matrix.rows), matrix);
}

export function identity(size: number): Matrix {
  const matrix = matrixOf(size, size);
  for (let index = 0; index < size; index++) matrix.values[index * (size + 1)] = 1;
  return matrix;
}

export function diagonalOf({ columns, stride, values }: Matrix): Float64Array {
  return new Float64Array(columns).map((_, index) => values[index * (stride + 1)]);
}

export function clear({ rows, columns, stride, values }: Matrix): void {
  for (let row = 0; row < rows; row++) values.fill(0, row * stride, row * stride + columns);
}

/** Makes a square matrix symmetric: both halves become `factor` times the lower one. */
export function mirrorLower({ rows, stride, values }: Matrix, factor = 1): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column <= row; column++) {
      values[column * stride + row] = values[row * stride + column] *= factor;
    }
  }
}

/** Refuses `count` numbers above the limit, and names `what` they are. Call it before allocating. */
export function checkMatrixSize(what: string, count: number, maxOutputBytes = DEFAULT_MAX_OUTPUT_BYTES): void {
  if (maxOutputBytes !== Infinity) checkPositive('maxOutputBytes', maxOutputBytes);
  const bytes = count * Float64Array.BYTES_PER_ELEMENT;
  if (bytes <= maxOutputBytes) return;
  throw new TesseralError(
    'limit-exceeded',
    `${what} would take ${formatBytes(bytes)}, above the limit of ${formatBytes(maxOutputBytes)}. ` +
      'Lower the degree, or raise maxOutputBytes.',
  );
}
