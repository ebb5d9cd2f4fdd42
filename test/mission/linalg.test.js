import { describe, expect, test } from 'vitest';
import { factorAll, invertAll } from '../../src/mission/linalg/cholesky.js';
import { diagonalOf } from '../../src/mission/linalg/matrix.js';
import { TILE } from '../../src/mission/linalg/products.js';
import { filled, markov, testMarkov } from './markov.js';

describe.each([1, 2, 7, 33, TILE + 1])('a matrix of size %i', testMarkov);

test.each([5, TILE + 9])('an indefinite matrix of size %i ends in NaN', async (size) => {
  for (const run of [factorAll, invertAll]) {
    const matrix = filled(size, size, (row, column) =>
      row === size - 2 && column === row ? 0.5 : markov(row, column),
    );
    await run([matrix], {});
    expect(diagonalOf(matrix).at(-1)).toBeNaN();
  }
});
