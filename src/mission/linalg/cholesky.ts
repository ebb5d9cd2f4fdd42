// Factors and inverses of symmetric matrices, in place. One that is not positive definite ends with NaN on its diagonal.
import { partOf, type RunOptions } from '../../engine/options.js';
import {
  assign,
  assignTransposed,
  clear,
  diagonalOf,
  identity,
  type Matrix,
  matrixOf,
  mirrorLower,
  packed,
  region,
} from './matrix.js';
import { addProducts, type Product, product, TILE } from './products.js';
import { between, MULTIPLICATIONS_PER_MILLISECOND, quietly, runTasks, type Task } from './tasks.js';

/** Each matrix becomes its lower triangular factor L. Rows X below its square part become X L⁻ᵀ. */
export function factorAll(matrices: readonly Matrix[], options: RunOptions): Promise<void> {
  const isSmall = ({ rows, columns }: Matrix): boolean => rows === columns && rows <= TILE;
  return runBySize(matrices, isSmall, (matrix) => squareTask('dense_factor', matrix), factorByTiles, options);
}

/** Each matrix becomes its inverse. */
export function invertAll(matrices: readonly Matrix[], options: RunOptions): Promise<void> {
  const isSmall = ({ rows }: Matrix): boolean => rows <= TILE;
  return runBySize(matrices, isSmall, (matrix) => squareTask('dense_invert', matrix), invertByTiles, options);
}

/**
 * Σ N_ii (N⁻¹)_ii, which is within a factor of the size of the condition number of N scaled to a unit diagonal.
 * Infinite where the inversion failed.
 */
export function conditionOf(diagonal: Float64Array, inverse: Matrix): number {
  return diagonalOf(inverse).reduce((sum, value, index) => sum + (value > 0 ? value * diagonal[index] : Infinity), 0);
}

/** Small matrices go to the workers whole and side by side, large ones in turn and in tiles. */
async function runBySize(
  matrices: readonly Matrix[],
  isSmall: (matrix: Matrix) => boolean,
  taskOf: (matrix: Matrix) => Task,
  runLarge: (matrix: Matrix, options: RunOptions) => Promise<void>,
  options: RunOptions,
): Promise<void> {
  const large = matrices.filter((matrix) => !isSmall(matrix));
  await runTasks(matrices.filter(isSmall).map(taskOf), large.length > 0 ? quietly(options) : options);
  for (const [index, matrix] of large.entries()) await runLarge(matrix, partOf(options, index, large.length));
}

function squareTask(name: 'dense_factor' | 'dense_invert', matrix: Matrix): Task {
  const size = matrix.rows;
  return {
    cost: size ** 3 / (name === 'dense_factor' ? 6 : 2) / MULTIPLICATIONS_PER_MILLISECOND,
    prepare: () => ({ name, arguments: [size, { input: packed(matrix) }, { output: size * size }] }),
    finish: ([values]) => assign(matrix, matrixOf(size, size, values)),
  };
}

/** The pivot becomes its factor L, and the sides become sides·L⁻ᵀ. */
async function eliminate(pivot: Matrix, sides: readonly Matrix[], options: RunOptions): Promise<void> {
  await runTasks([squareTask('dense_factor', pivot)], quietly(options));
  const size = pivot.rows;
  const factor = { input: packed(pivot) };
  const tasks: Task[] = [];
  for (const side of sides) {
    for (let row = 0; row < side.rows; row += TILE) {
      const tile = region(side, row, 0, TILE);
      tasks.push({
        cost: (tile.rows * size * size) / 2 / MULTIPLICATIONS_PER_MILLISECOND,
        prepare: () => ({
          name: 'dense_solve',
          arguments: [tile.rows, size, factor, { input: packed(tile) }, { output: tile.rows * size }],
        }),
        finish: ([values]) => assign(tile, matrixOf(tile.rows, size, values)),
      });
    }
  }
  await runTasks(tasks, quietly(options));
}

async function factorByTiles(matrix: Matrix, options: RunOptions): Promise<void> {
  const size = matrix.columns;
  const progressAt = (column: number): number => 1 - (1 - column / size) ** 3;
  for (let start = 0; start < size; start += TILE) {
    const end = Math.min(size, start + TILE);
    const width = end - start;
    const below = region(matrix, end, start, Infinity, width);
    await eliminate(region(matrix, start, start, width, width), [below], options);
    clear(region(matrix, start, end, width));
    const panel = region(below, 0, 0, size - end);
    const updates: Product[] = [
      { target: region(matrix, end, end, size - end), left: panel, sign: -1 },
      { target: region(matrix, size, end), left: region(below, size - end, 0), right: panel, sign: -1 },
    ];
    await addProducts(updates, between(options, progressAt(start), progressAt(end)));
  }
}

/**
 * The sweep operator (Goodnight 1979) on tiles of the lower triangle, which needs no second matrix. With the pivot
 * L Lᵀ, U = L⁻ᵀ and Y = column·U, the rest loses Y Yᵀ, the column becomes Y Uᵀ and the pivot −U Uᵀ. At the end the
 * matrix is minus its inverse.
 */
async function invertByTiles(matrix: Matrix, options: RunOptions): Promise<void> {
  const size = matrix.rows;
  for (let start = 0; start < size; start += TILE) {
    const end = Math.min(size, start + TILE);
    const width = end - start;
    const pivot = region(matrix, start, start, width, width);
    const beside = region(matrix, start, 0, width, start);
    const below = region(matrix, end, start, Infinity, width);
    const upper = identity(width);
    const earlier = assignTransposed(matrixOf(start, width), beside);
    const later = assign(matrixOf(below.rows, width), below);
    await eliminate(pivot, [upper, earlier, later], options);
    for (const replaced of [pivot, below]) clear(replaced);
    const updates: Product[] = [
      { target: region(matrix, 0, 0, start, start), left: earlier, sign: -1 },
      { target: region(matrix, end, 0, Infinity, start), left: later, right: earlier, sign: -1 },
      { target: region(matrix, end, end), left: later, sign: -1 },
      { target: pivot, left: upper, sign: -1 },
      { target: below, left: later, right: upper },
    ];
    assign(beside, await product(upper, earlier, quietly(options)));
    await addProducts(updates, between(options, start / size, end / size));
  }
  mirrorLower(matrix, -1);
}
