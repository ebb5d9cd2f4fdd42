// Missions and covariances against plain dense algebra, at sizes that take too long for the quick tests.
import { describe, expect, test } from 'vitest';
import { normalSource } from '../../src/core/numerics/random.js';
import { createEngine, gaussGrid, regularGrid, synthesize } from '../../src/index.js';
import { analyzeMission, Covariance, designMatrix, errorAt, errorGrid, monteCarlo } from '../../src/mission/index.js';
import { addProducts, TILE } from '../../src/mission/linalg/products.js';
import { COVARIANCES, plainError, testFilters, withSigmas } from '../mission/covariances.js';
import { expectDenseSolution, GRACE, pair, SHORT, single } from '../mission/dense-solution.js';
import { filled, testMarkov } from '../mission/markov.js';
import {
  dot,
  expectClose,
  expectRelative,
  harmonic,
  inverseOfSquare,
  randomBlock,
  randomCovariance,
  rowsOf,
  termsTo,
  times,
  transpose,
} from '../mission/support.js';

describe('the block solve matches a dense one', () => {
  const even = { revolutions: 13, days: 2, inclination: 80 };
  test.each([
    ['a pair', { lmax: 8, observations: [pair(GRACE)] }],
    ['a kite that wraps', { lmax: 14, observations: [single('radial', even)], kaula: 1e-6 }],
    [
      'two orbits',
      {
        lmax: 9,
        observations: [single('radial', SHORT), single('cross-track', { ...SHORT, inclination: 60, nodeLongitude: 3 })],
      },
    ],
  ])('for %s', (_, mission) => expectDenseSolution(mission));

  test('where a near resonance leaves the plain normal equations without digits', async () => {
    const observation = single('along-track', GRACE);
    const { covariance } = await analyzeMission({ lmax: 84, observations: [observation] });
    const { blocks } = await designMatrix(observation, { lmax: 84 });
    let worst = 0;
    for (const { degrees, orders, values, variances } of blocks.filter((block) => [15, 61].includes(block.orders[0]))) {
      const columns = transpose(rowsOf(values, degrees.length)).map((column) =>
        column.map((value) => value / Math.sqrt(variances[0])),
      );
      const variance = inverseOfSquare(columns).map((row, at) => row[at]);
      worst = Math.max(worst, ...columns.map((column, at) => times([column], [column])[0][0] * variance[at]));
      expectRelative(
        Array.from(degrees, (degree, at) => covariance.get(degree, orders[at])),
        variance,
        1e-7,
      );
    }
    expect(worst).toBeGreaterThan(1e11);
  });
});

test('workers give the same bits, and progress rises to 1', async () => {
  const results = [];
  for (const workers of [0, 2]) {
    const engine = await createEngine({ workers });
    const progress = [];
    const options = { engine, onProgress: (fraction) => progress.push(fraction) };
    const observations = [
      pair({ revolutions: 107, days: 7, inclination: 89 }),
      pair({ revolutions: 107, days: 7, inclination: 70 }),
    ];
    const { covariance } = await analyzeMission({ lmax: 70, observations, kaula: true }, options);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
    results.push((await errorGrid(covariance, regularGrid({ step: 1 }), { engine })).values);
    expect(engine.usage.workers > 0).toBe(workers > 0);
    await engine.dispose();
  }
  expect(results[1].every((value, index) => value === results[0][index])).toBe(true);
});

describe.each(['diagonal', 'full'])('a %s covariance', (form) => testFilters(COVARIANCES[form]));

test('a full covariance of several tiles gives vᵀΣv', async () => {
  const covariance = randomCovariance(23, { rank: 3 });
  const [lat, lon] = [
    [33, -71],
    [5, 140],
  ];
  const expected = lat.map((_, at) => plainError(covariance, (l, m) => harmonic(l, m, lat[at], lon[at])));
  expectRelative(await errorAt(covariance, { lat, lon }), expected, 1e-12);
});

test('equal sigmas to degree 150 give a constant map, by the addition theorem', async () => {
  const { values } = await errorGrid(Covariance.fromSigmas(withSigmas(150, () => 2)), regularGrid({ step: 20 }));
  expectRelative(
    values,
    values.map(() => 302),
    1e-12,
  );
});

test('Monte Carlo draws from a singular covariance, and gives fields back as fields', async () => {
  const block = randomBlock(termsTo(4), { rank: 2 });
  const values = block.values.map((value, at) => (at < 25 || at % 25 === 0 ? 0 : value));
  const covariance = Covariance.fromBlocks([{ ...block, values }]);
  const { standardDeviation: sigmas } = await monteCarlo(covariance, (draw) => draw, { samples: 5 });
  expect(sigmas.get(0, 0)).toBe(0);
  const grid = gaussGrid(4);
  const { standardDeviation } = await monteCarlo(covariance, (draw) => synthesize(draw, grid), { samples: 600 });
  expect(standardDeviation.metadata.component).toBe('standard deviation');
  expect(standardDeviation.grid).toBe(grid);
  expectRelative(standardDeviation.values, (await errorGrid(covariance, grid)).values, 3.5 / Math.sqrt(1200));
});

describe('a matrix of three tiles', () => testMarkov(2 * TILE + 19));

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
