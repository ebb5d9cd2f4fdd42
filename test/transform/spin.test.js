import { expect, test } from 'vitest';
import {
  analyzeSpin,
  Coefficients,
  clenshawCurtisGrid,
  createEngine,
  evaluateSpin,
  Field,
  fejerGrid,
  gaussGrid,
  synthesizeSpin,
} from '../../src/index.js';
import { spinSum } from '../support/reference.js';
import { errorLike, largestError, randomCoefficients } from '../support/samples.js';

function randomPair(lmax, spin) {
  const [gradient, curl] = [1, 2].map((seed) => randomCoefficients(lmax, seed));
  for (const set of [gradient, curl]) {
    for (let degree = 0; degree < spin; degree++)
      for (let order = -degree; order <= degree; order++) set.set(degree, order, 0);
  }
  return { gradient, curl };
}

test.each([1, 2, 3, 6, 10])("spin %i equals Wigner's explicit sum, at the poles too", async (spin) => {
  const coefficients = { gradient: randomCoefficients(10, 1), curl: randomCoefficients(10, 2) };
  const grid = clenshawCurtisGrid({ rows: 40, columns: 5, west: 11 });
  const points = grid.nodes();
  const expected = [...points.lat].map((latitude, node) => spinSum(coefficients, spin, latitude, points.lon[node]));
  const fields = await synthesizeSpin(coefficients, grid, { spin });
  const atPoints = await evaluateSpin(coefficients, points, { spin });
  for (const component of [0, 1]) {
    const values = expected.map((pair) => pair[component]);
    expect(largestError(fields[component].values, values)).toBeLessThan(1e-12);
    expect(largestError(atPoints[component], values)).toBeLessThan(1e-12);
  }
});

test('spin 1 is the gradient, or the rotated gradient, over √(l(l+1))', async () => {
  // √3 sin θ cos λ
  const harmonic = Coefficients.zeros(1);
  harmonic.set(1, 1, Math.SQRT2);
  const [south, east] = [Math.sqrt(3) * Math.sin(Math.PI / 9) * 0.5, -1.5];
  const at = async (coefficients) =>
    (await evaluateSpin(coefficients, { lat: 20, lon: 60 }, { spin: 1 })).map(([value]) => value);
  expect(await at({ gradient: harmonic })).toEqual([south, east].map((value) => expect.closeTo(value, 14)));
  expect(await at({ curl: harmonic.convert({ normalization: 'schmidt' }), gradient: Coefficients.zeros(4) })).toEqual(
    [-east, south].map((value) => expect.closeTo(value, 14)),
  );
});

// An error in the start of the recurrence, or in which rings are skipped, would break orthonormality.
test.each([
  [2, 700, gaussGrid(700)],
  [1, 500, fejerGrid({ rows: 501, columns: 1001 })],
  [250, 600, gaussGrid(600)],
  [1390, 1400, gaussGrid(1400)],
])('spin %i makes the round trip at degree %i on %s', async (spin, lmax, grid) => {
  const coefficients = randomPair(lmax, spin);
  const back = await analyzeSpin(await synthesizeSpin(coefficients, grid, { spin }), { spin });
  for (const name of ['gradient', 'curl'])
    expect(largestError(back[name].values, coefficients[name].values)).toBeLessThan(5e-12);
});

test('workers give the bits of one thread, and so does a heap too small for all rings', async () => {
  const coefficients = randomPair(300, 2);
  const grid = clenshawCurtisGrid({ rows: 701, columns: 700 });
  const results = [];
  for (const options of [{ workers: 0 }, { workers: 3 }, { workers: 0, maxHeapBytes: 2 ** 22 }]) {
    const engine = await createEngine(options);
    const fields = await synthesizeSpin(coefficients, grid, { spin: 2, engine });
    results.push([fields[1].values, (await analyzeSpin(fields, { spin: 2, lmax: 300, engine })).curl.values]);
    await engine.dispose();
  }
  for (const other of results.slice(1))
    expect(other.map((values, index) => largestError(values, results[0][index]))).toEqual([0, 0]);
  expect(largestError(results[0][1], coefficients.curl.values)).toBeLessThan(1e-12);
});

const field = Field.zeros(gaussGrid(3));
test.each([
  [
    () => synthesizeSpin(randomPair(3, 0), field.grid, { spin: 0 }),
    'invalid-argument',
    /spin must be a whole number, 1 or more/,
  ],
  [() => synthesizeSpin(randomPair(3, 0), field.grid, { spin: 4 }), 'invalid-argument', /spin 4 up to degree 3/],
  [() => synthesizeSpin(Coefficients.zeros(3), field.grid, { spin: 1 }), 'invalid-argument', /gradient, curl/],
  [() => synthesizeSpin(randomPair(3, 0), field.grid, { spin: 1, ellipsoid: {} }), 'invalid-argument', /unit sphere/],
  [() => analyzeSpin([field], { spin: 1 }), 'invalid-argument', /two components/],
  [
    () => analyzeSpin([field, new Field(field.grid, new Float64Array(32).fill(Number.NaN, 9))], { spin: 1 }),
    'not-finite',
    /member 1.*index 9/,
  ],
])('bad input is refused, %#', async (call, code, message) => {
  await expect(call()).rejects.toThrow(errorLike(expect, code, message));
});
