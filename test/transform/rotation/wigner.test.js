import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEngine, rotate, toComplex, wignerSmallD } from '../../../src/index.js';
import { errorLike, largestError, randomCoefficients } from '../../support/samples.js';
import { readCases } from '../reference-values.js';

const ordersOf = (degree) => Array.from({ length: 2 * degree + 1 }, (_, index) => index - degree);
const tabulate = (degree, element) =>
  ordersOf(degree).flatMap((row) => ordersOf(degree).map((column) => element(row, column)));
const angles = fc.oneof(
  fc.integer({ min: -48, max: 48 }).map((step) => 15 * step),
  fc.integer({ min: -400 * 1024, max: 400 * 1024 }).map((step) => step / 1024),
  fc.integer({ min: 1, max: 1074 }).map((power) => 2 ** -power),
);

test.each(readCases('rotation').filter(({ kind }) => kind === 'wigner'))(
  'agrees with mpmath at degree $degree and $beta°',
  { timeout: 60_000 },
  async ({ degree, beta, elements }) => {
    const matrix = await wignerSmallD(degree, beta);
    for (const [row, column, expected] of elements) {
      const error = Math.abs(matrix.get(row, column) - expected);
      expect(error, `d(${row}, ${column})`).toBeLessThan(2e-14);
      // The small elements at the ends of a row keep their digits.
      if (expected !== 0) expect(error / Math.abs(expected), `d(${row}, ${column})`).toBeLessThan(1e-11);
    }
  },
);

test('degrees 0 and 1 have their closed forms', async () => {
  expect([...(await wignerSmallD(0, 30)).values]).toEqual([1]);
  const [plus, minus, side] = [(2 + Math.sqrt(3)) / 4, (2 - Math.sqrt(3)) / 4, Math.SQRT2 / 4];
  const expected = [plus, side, minus, -side, Math.sqrt(3) / 2, side, minus, -side, plus];
  expect(largestError((await wignerSmallD(1, 30)).values, expected)).toBeLessThan(1e-15);
});

test.each([4, 31])('whole and half turns are exact at degree %i', async (degree) => {
  const identity = tabulate(degree, (row, column) => Number(row === column));
  const flip = tabulate(degree, (row, column) => (row === -column ? (-1) ** (degree - column) : 0));
  for (const beta of [0, -0, 360, -720])
    expect(largestError((await wignerSmallD(degree, beta)).values, identity)).toBe(0);
  for (const beta of [180, -180, 540]) expect(largestError((await wignerSmallD(degree, beta)).values, flip)).toBe(0);
});

test('d(β) turns complex coefficients with the Condon–Shortley phase about y', () =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 0, max: 70 }), angles, async (degree, beta) => {
      const given = toComplex(randomCoefficients(degree, 1), randomCoefficients(degree, 2)).convert({
        condonShortley: true,
      });
      const rotated = await rotate(given, { alpha: 0, beta, gamma: 0, body: true });
      const matrix = await wignerSmallD(degree, beta);
      const orders = ordersOf(degree);
      const product = orders.map((row) =>
        orders.reduce((sum, order) => sum + matrix.get(row, order) * given.get(degree, order).real, 0),
      );
      expect(
        largestError(
          product,
          orders.map((order) => rotated.get(degree, order).real),
        ),
      ).toBeLessThan(1e-13);
    }),
    { seed: 4, numRuns: 200 },
  ));

test('workers give the same bits, and rows that were found apart make a symmetric matrix', async () => {
  const matrices = [];
  for (const workers of [0, 2]) {
    const engine = await createEngine({ workers });
    matrices.push(await wignerSmallD(700, 60, { engine }));
    await engine.dispose();
  }
  expect(largestError(matrices[0].values, matrices[1].values)).toBe(0);
  const transposed = tabulate(700, (row, column) => ((row + column) % 2 ? -1 : 1) * matrices[0].get(column, row));
  expect(largestError(matrices[0].values, transposed)).toBeLessThan(2e-14);
}, 60_000);

test('bad input is refused', async () => {
  await expect(wignerSmallD(1.5, 10)).rejects.toEqual(errorLike(expect, 'invalid-argument', /degree/));
  await expect(wignerSmallD(2, Number.NaN)).rejects.toEqual(errorLike(expect, 'not-finite', /beta/));
  await expect(wignerSmallD(10800, 10)).rejects.toEqual(errorLike(expect, 'limit-exceeded', /maxOutputBytes/));
  const matrix = await wignerSmallD(2, 10);
  expect(() => matrix.get(3, 0)).toThrow(/orders run from -2 to 2/);
});
