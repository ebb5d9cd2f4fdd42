// Orders that share a recurrence must not leak into each other, nor depend on how a job is cut.
import { expect, test } from 'vitest';
import { Coefficients, gaussGrid, latitudeGrid, synthesize, synthesizeAdjoint } from '../../src/index.js';
import { legendreColumn, sumOnGrid } from '../support/reference.js';
import { largestError, randomCoefficients, relativeError } from '../support/samples.js';

const LATITUDES = [89.5, 80, 60, 44, 20, 1, -35];
const radians = (degrees) => (degrees * Math.PI) / 180;

test.each([70, 420])('each order alone has its own function, at degree %d', async (lmax) => {
  const grid = latitudeGrid({ latitudes: LATITUDES, columns: 1 });
  for (const order of [...Array(36).keys(), lmax - 17, lmax - 2, lmax - 1, lmax]) {
    for (const degree of new Set([order, Math.min(lmax, order + 1), lmax])) {
      const coefficients = Coefficients.zeros(lmax);
      coefficients.set(degree, order, 1);
      const expected = LATITUDES.map((lat) =>
        legendreColumn(degree, order, Math.sin(radians(lat)), Math.cos(radians(lat))).at(-1),
      );
      expect(largestError((await synthesize(coefficients, grid)).values, expected)).toBeLessThan(3e-16 * lmax ** 2);
    }
  }
});

test('mmax may cut a family anywhere', async () => {
  const [coefficients, grid] = [randomCoefficients(24), latitudeGrid({ latitudes: LATITUDES, columns: 7 })];
  const field = await synthesize(coefficients, grid);
  const whole = await synthesizeAdjoint(field, { lmax: 24 });
  for (let mmax = 0; mmax < 24; mmax++) {
    const cut = (set) => new Coefficients(24, set.values.slice().fill(0, (mmax + 1) * (50 - mmax)));
    const { values } = await synthesize(coefficients, grid, { mmax });
    expect(relativeError(values, sumOnGrid(cut(coefficients), grid))).toBeLessThan(1e-13);
    expect(relativeError((await synthesizeAdjoint(field, { lmax: 24, mmax })).values, cut(whole).values)).toBeLessThan(
      1e-13,
    );
  }
});

test('only order 0 reaches a pole', async () => {
  const coefficients = randomCoefficients(450);
  coefficients.values.fill(0, 0, 2 * 451);
  const { values } = await synthesize(coefficients, latitudeGrid({ latitudes: [90, -90], columns: 8 }));
  expect(largestError(values, new Float64Array(16))).toBe(0);
});

test('a batch has the bits of its members where it takes smaller blocks of orders', async () => {
  const sets = [1, 2, 3, 4].map((seed) => randomCoefficients(700, seed));
  const grid = gaussGrid(20);
  const batch = await synthesize(sets, grid);
  expect(batch[3].values).toEqual((await synthesize(sets[3], grid)).values);
});
