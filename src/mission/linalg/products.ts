// Matrix products of any size, in tiles for native/linalg/dense.c.
import type { RunOptions } from '../../engine/options.js';
import { type Matrix, matrixOf, packed, region } from './matrix.js';
import { MULTIPLICATIONS_PER_MILLISECOND, runTasks, type Task } from './tasks.js';

/** The side of a tile. The product of two takes about 10 ms. */
export const TILE = 384;

/** target += sign·left·rightᵀ. */
export interface Product {
  readonly target: Matrix;
  readonly left: Matrix;
  /** Without it, `left` serves twice, and only the lower triangle of the target is sure to be updated. */
  readonly right?: Matrix;
  readonly sign?: 1 | -1;
}

/** Targets must overlap neither each other nor any factor. */
export function addProducts(products: readonly Product[], options: RunOptions): Promise<void> {
  return runTasks(products.flatMap(tasksOf), options);
}

/** left·rightᵀ. */
export async function product(left: Matrix, right: Matrix, options: RunOptions): Promise<Matrix> {
  const target = matrixOf(left.rows, right.rows);
  await addProducts([{ target, left, right }], options);
  return target;
}

function tasksOf({ target, left, right, sign = 1 }: Product): Task[] {
  const depth = left.columns;
  if (depth === 0) return [];
  // A tile has the whole depth, so that no two calls add to one number.
  const side = Math.max(32, Math.min(2 * TILE, Math.round(Math.sqrt(TILE ** 3 / depth))));
  const tasks: Task[] = [];
  for (let row = 0; row < target.rows; row += side) {
    for (let column = 0; column < (right ? target.columns : row + 1); column += side) {
      const tile = region(target, row, column, side, side);
      const { rows, columns } = tile;
      const isSymmetric = !right && row === column;
      tasks.push({
        cost: (rows * columns * depth) / (isSymmetric ? 2 : 1) / MULTIPLICATIONS_PER_MILLISECOND,
        prepare() {
          const first = { input: packed(region(left, row, 0, rows)) };
          const second = isSymmetric ? 0 : { input: packed(region(right ?? left, column, 0, columns)) };
          return {
            name: 'dense_multiply',
            arguments: [rows, columns, depth, Number(isSymmetric), first, second, { output: rows * columns }],
          };
        },
        finish: ([values]) => accumulate(tile, values, sign),
      });
    }
  }
  return tasks;
}

function accumulate({ rows, columns, stride, values }: Matrix, addend: Float64Array, sign: number): void {
  for (let row = 0, from = 0; row < rows; row++) {
    for (let to = row * stride, end = to + columns; to < end; to++) values[to] += sign * addend[from++];
  }
}
