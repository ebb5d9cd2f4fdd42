import { describe, expect, test } from 'vitest';
import { pairIndex } from '../../src/core/layout.js';
import {
  Coefficients,
  createEngine,
  createPlan,
  Field,
  fejerGrid,
  gaussGrid,
  healpixGrid,
  latitudeGrid,
  regularGrid,
  synthesize,
  WGS84,
} from '../../src/index.js';
import { sumOnGrid } from '../support/reference.js';
import { errorLike, largestError, randomCoefficients } from '../support/samples.js';

const FLOAT32 = { arithmetic: 'float32' };
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const scaled = ({ lmax, values }, factor) =>
  new Coefficients(
    lmax,
    values.map((value) => factor * value),
  );

/** The documented bound. Errors peak at the equator, where the recurrence's functions grow with the degree and cancel. */
function expectFloat32Errors(actual, expected, lmax) {
  const largest = largestError(actual, expected) / rms(expected);
  expect(largest).toBeLessThan(1e-7 * (lmax + 30));
  // Else the option would have done nothing.
  expect(largest).toBeGreaterThan(1e-9);
}

describe('float32 arithmetic', () => {
  test.each([1, 2, 7, 33, 450, 950])('agrees with plain sums at degree %d, from pole to pole', async (lmax) => {
    const coefficients = randomCoefficients(lmax);
    const grid = latitudeGrid({ latitudes: [90, 89.9, 71, 45.1, 12, 0.01, 0, -30, -88], columns: 11 });
    expectFloat32Errors((await synthesize(coefficients, grid, FLOAT32)).values, sumOnGrid(coefficients, grid), lmax);
  });

  test.each([
    [1023, gaussGrid(1023)],
    [300, fejerGrid({ rows: 602, columns: 602 })],
    [420, fejerGrid({ rows: 1024, columns: 864 })],
    [60, healpixGrid(32)],
    [200, regularGrid({ step: 0.1, region: { west: 5, east: 9, south: 40, north: 61 } })],
  ])('agrees with float64 at degree %d on %s', async (lmax, grid) => {
    const coefficients = randomCoefficients(lmax);
    const { values } = await synthesize(coefficients, grid);
    const rough = (await synthesize(coefficients, grid, FLOAT32)).values;
    expectFloat32Errors(rough, values, lmax);
    expect(rms(rough.map((value, index) => value - values[index])) / rms(values)).toBeLessThan(2e-6);
  });

  test.each([1e-120, 1e120])('takes coefficients of size %d', async (size) => {
    const [coefficients, grid] = [randomCoefficients(40), gaussGrid(9)];
    const { values } = await synthesize(scaled(coefficients, size), grid, FLOAT32);
    expectFloat32Errors(
      values.map((value) => value / size),
      sumOnGrid(coefficients, grid),
      40,
    );
  });

  test('does not lose the details of a field beside its mean', async () => {
    const [details, grid] = [randomCoefficients(40), gaussGrid(9)];
    const whole = details.copy();
    whole.set(0, 0, details.get(0, 0) + 1e7);
    const { values } = await synthesize(whole, grid, FLOAT32);
    expectFloat32Errors(
      values.map((value) => value - 1e7),
      sumOnGrid(details, grid),
      40,
    );
  });

  test('gives zeros for zeros', async () => {
    expect(rms((await synthesize(Coefficients.zeros(20), gaussGrid(20), FLOAT32)).values)).toBe(0);
  });

  test('gives the same bits in a plan and on workers', async () => {
    const [coefficients, grid] = [randomCoefficients(300), gaussGrid(300)];
    const [alone, pooled] = await Promise.all([0, 2].map((workers) => createEngine({ workers })));
    const { values } = await synthesize(coefficients, grid, { ...FLOAT32, engine: alone });
    const fromPool = await synthesize(coefficients, grid, { ...FLOAT32, engine: pooled });
    await pooled.dispose();
    expect(largestError(fromPool.values, values)).toBe(0);
    const plan = await createPlan(grid, { lmax: 300, ...FLOAT32 });
    expect(largestError(plan.synthesize(coefficients, Field.zeros(grid)).values, values)).toBe(0);
  });

  test('keeps the sets of a batch apart, however their sizes differ', async () => {
    const [sets, grid] = [[1, 1e30, 1e-30].map((size) => scaled(randomCoefficients(30), size)), gaussGrid(6)];
    const fields = await synthesize(sets, grid, FLOAT32);
    for (const [index, set] of sets.entries()) expectFloat32Errors(fields[index].values, sumOnGrid(set, grid), 30);
  });

  test("leaves a plan's analysis, and an ellipsoid, in float64", async () => {
    const [coefficients, grid] = [randomCoefficients(30), gaussGrid(30)];
    const plan = await createPlan(grid, { lmax: 30, ...FLOAT32 });
    const back = plan.analyze(await synthesize(coefficients, grid), Coefficients.zeros(30));
    expect(largestError(back.values, coefficients.values)).toBeLessThan(1e-13);
    const surface = { ellipsoid: WGS84, referenceRadius: WGS84.semiMajorAxis };
    const { values } = await synthesize(coefficients, grid, surface);
    expect((await synthesize(coefficients, grid, { ...surface, ...FLOAT32 })).values).toEqual(values);
  });

  test('refuses another word, and names a coefficient that is not finite', async () => {
    const [coefficients, grid] = [randomCoefficients(9), gaussGrid(9)];
    await expect(synthesize(coefficients, grid, { arithmetic: 'single' })).rejects.toEqual(
      errorLike(expect, 'invalid-argument', /arithmetic must be one of "float64", "float32"/),
    );
    coefficients.values[pairIndex(9, 7, 5)] = Number.NaN;
    await expect(synthesize(coefficients, grid, FLOAT32)).rejects.toThrow('degree 7 and order 5');
  });
});
