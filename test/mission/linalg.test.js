import { describe, expect, test } from 'vitest';
import { normalSource } from '../../src/core/random.js';
import { factorAll, invertAll } from '../../src/mission/linalg/cholesky.js';
import { diagonalOf, matrixOf } from '../../src/mission/linalg/matrix.js';
import { addProducts, TILE } from '../../src/mission/linalg/products.js';
import { dot, expectClose, rowsOf, sequence } from './support.js';

const filled = (rows, columns, entryAt) =>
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
const markov = (row, column) => POWERS[Math.abs(row - column)];

describe.each([1, 2, 7, 33, TILE + 1, 2 * TILE + 19])('a matrix of size %i', (size) => {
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
});

test.each([5, TILE + 9])('an indefinite matrix of size %i ends in NaN', async (size) => {
  for (const run of [factorAll, invertAll]) {
    const matrix = filled(size, size, (row, column) =>
      row === size - 2 && column === row ? 0.5 : markov(row, column),
    );
    await run([matrix], {});
    expect(diagonalOf(matrix).at(-1)).toBeNaN();
  }
});

test('products in several tiles add to their targets', async () => {
  const next = normalSource(2);
  const [left, right] = [filled(131, 4001, next), filled(125, 4001, next)];
  const [general, symmetric] = [filled(131, 125, () => 1), filled(131, 131, () => 1)];
  await addProducts(
    [
      { target: general, left, right, sign: -1 },
      { target: symmetric, left },
    ],
    {},
  );
  const [a, b] = [rowsOf(left.values, 4001), rowsOf(right.values, 4001)];
  for (const row of [0, 118, 119, 130]) {
    expectClose(
      rowsOf(general.values, 125)[row],
      b.map((other) => 1 - dot(a[row], other)),
      1e-13,
    );
    const lower = a.slice(0, row + 1).map((other) => 1 + dot(a[row], other));
    expectClose(rowsOf(symmetric.values, 131)[row].slice(0, row + 1), lower, 1e-13);
  }
});
