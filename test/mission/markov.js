import { test } from 'vitest';
import { factorAll, invertAll } from '../../src/mission/linalg/cholesky.js';
import { matrixOf } from '../../src/mission/linalg/matrix.js';
import { expectClose, sequence } from './support.js';

export const filled = (rows, columns, entryAt) =>
  matrixOf(
    rows,
    columns,
    new Float64Array(rows * columns).map((_, at) => entryAt(Math.floor(at / columns), at % columns)),
  );

// The covariance of a first-order Markov process has a factor and a tridiagonal inverse in closed form. With this
// correlation, the tiles far from the diagonal matter.
const RHO = 0.998;
const POWERS = sequence(1000, (lag) => RHO ** lag);
const REST = 1 - RHO ** 2;
export const markov = (row, column) => POWERS[Math.abs(row - column)];

export function testMarkov(size) {
  test('has the factor in closed form, and solves the rows below it', async () => {
    const matrix = filled(size + 2, size, (row, column) => markov(row < size ? row : size - 1, column));
    await factorAll([matrix], {});
    const entry = (row, column) => (column > row ? 0 : markov(row, column) * (column === 0 ? 1 : Math.sqrt(REST)));
    expectClose(
      matrix.values,
      filled(size + 2, size, (row, column) => entry(Math.min(row, size - 1), column)).values,
      1e-12,
    );
  });

  test('has the inverse in closed form', async () => {
    const matrix = filled(size, size, markov);
    await invertAll([matrix], {});
    const diagonal = (row) => 1 + RHO ** 2 * (1 - Number(row === 0) - Number(row === size - 1));
    const entry = (row, column) => (row === column ? diagonal(row) : Math.abs(row - column) === 1 ? -RHO : 0) / REST;
    expectClose(matrix.values, filled(size, size, entry).values, 1e-10);
  });
}
