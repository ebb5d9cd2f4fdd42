import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  analyze,
  clenshawCurtisGrid,
  driscollHealyGrid,
  evaluate,
  Field,
  fejerGrid,
  gaussGrid,
  mwGrid,
  mwssGrid,
  recognizeGrid,
  regularGrid,
  synthesize,
} from '../../../src/index.js';
import { errorLike, largestError, randomCoefficients } from '../../support/samples.js';

const series = (first, step, count) => Array.from({ length: count }, (_, index) => first + index * step);
const decimals = (count) => (value) => Number(value.toFixed(count));
const ROUNDINGS = {
  none: Number,
  float32: Math.fround,
  'three decimals': decimals(3),
  'six digits': (value) => Number(value.toPrecision(6)),
  'four decimals in float32': (value) => Math.fround(decimals(4)(value)),
};
const recognizeRounded = ({ latitudes, longitudes }, round) =>
  recognizeGrid({ latitudes: Array.from(latitudes, round), longitudes: Array.from(longitudes, round) });

function expectNodes(found, { latitudes, longitudes }, tolerance = 1e-12) {
  expect(largestError(found.latitudes, latitudes)).toBeLessThan(tolerance);
  expect(largestError(found.longitudes, longitudes)).toBeLessThan(tolerance);
}

describe.each(Object.entries(ROUNDINGS))('with rounding: %s', (_, round) => {
  test('every global grid comes back with its nodes and its exact degree', () => {
    const makers = fc.constantFrom(
      gaussGrid,
      mwGrid,
      mwssGrid,
      driscollHealyGrid,
      (lmax, options) => driscollHealyGrid(lmax, { ...options, sampling: 2 }),
      (lmax, options) => fejerGrid({ ...options, rows: lmax + 1, columns: 2 * lmax + 1 }),
      (lmax, options) => clenshawCurtisGrid({ ...options, rows: lmax + 3, columns: 2 * lmax + 5 }),
    );
    const options = fc.record({
      west: fc.constantFrom(0, -180, 20, -179.5),
      rowOrder: fc.constantFrom('north-first', 'south-first'),
    });
    fc.assert(
      fc.property(makers, fc.integer({ min: 1, max: 400 }), options, (make, lmax, placement) => {
        const grid = make(lmax, placement);
        const found = recognizeRounded(grid, round);
        expectNodes(found, grid);
        expect([found.geometry.kind, found.exactDegree]).toEqual([grid.geometry.kind, grid.exactDegree]);
      }),
      { seed: 1 },
    );
  });

  test.each([2560, 10800])('Gauss and Fejér rows stay apart at %i rows', (rows) => {
    for (const grid of [gaussGrid(rows - 1), fejerGrid({ rows, columns: 2 * rows, west: 90 / rows })]) {
      expectNodes(recognizeRounded(grid, round), grid);
    }
  });

  test.each([
    [series(35.1, 0.1, 103), series(-10.3, 0.1, 200)],
    [series(60, -0.5, 41), series(170, 0.625, 33)],
    [series(-20 + 1 / 24, 1 / 12, 240), series(100 + 1 / 24, 1 / 12, 300)],
    [series(35.11, 0.07, 50), series(1.23, 0.07, 60)],
    [series(89, -1, 179), series(0, 1, 360)],
  ])('a window comes back with its own steps (%#)', (latitudes, longitudes) => {
    const found = recognizeRounded({ latitudes, longitudes }, round);
    expectNodes(found, { latitudes, longitudes });
    expect([found.geometry.kind, found.exactDegree]).toEqual(['regular', undefined]);
  });
});

test('no node moves by more than the rounding, whatever the rows and columns', () => {
  const axis = (limit) =>
    fc
      .tuple(fc.integer({ min: -1e8, max: 0 }), fc.integer({ min: 1e5, max: 2e6 }), fc.integer({ min: 1, max: 50 }))
      .map(([first, step, count]) => series((first * limit) / 1.000001e8, (step * limit) / 1.000001e8, count));
  const roundings = fc.constantFrom([Number, 1e-11], [Math.fround, 5e-5], [decimals(3), 6e-4], [decimals(2), 5.1e-3]);
  fc.assert(
    fc.property(axis(90), axis(180), roundings, (latitudes, longitudes, [round, tolerance]) => {
      const given = { latitudes: latitudes.map(round), longitudes: longitudes.map(round) };
      expectNodes(recognizeGrid(given), given, tolerance);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test('longitudes may jump back at either seam, and repeat the first meridian', () => {
  const latitudes = series(90, -1, 181);
  for (const [longitudes, west, columns] of [
    [[...series(180, 1, 180), ...series(0, 1, 180)], 180, 360],
    [[...series(0, 1, 181), ...series(-179, 1, 179)], 0, 360],
    [series(-180, 1, 361), -180, 361],
    [[...series(0, 1, 360), 0], 0, 361],
  ]) {
    const grid = recognizeGrid({ latitudes, longitudes });
    expect([[...grid.longitudes], grid.exactDegree]).toEqual([series(west, 1, columns), 179]);
  }
});

test('coordinates that were computed with rounding errors are recognised', () => {
  const latitudes = series(0, 1, 2161).map((row) => Math.fround(row * Math.fround(1 / 12) - 90));
  expect(latitudes.at(-1)).toBeGreaterThan(90);
  const grid = recognizeGrid({ latitudes, longitudes: series(0, Math.fround(1 / 12), 4320) });
  expectNodes(grid, regularGrid({ step: 1 / 12, rowOrder: 'south-first' }));
});

test('rows that follow no rule stay where they are', () => {
  const nudged = Array.from(gaussGrid(63).latitudes, (latitude, row) => (row === 20 ? latitude + 1e-3 : latitude));
  const mercator = series(-2, 0.1, 41).map((y) => (Math.atan(Math.sinh(y)) * 180) / Math.PI);
  for (const latitudes of [nudged, mercator, [10, 20, 31], [10, 30, 20], [0], [5, 5]]) {
    const grid = recognizeGrid({ latitudes, longitudes: series(0, 10, 36) });
    expect([grid.geometry.kind, [...grid.latitudes], grid.exactDegree]).toEqual(['latitudes', latitudes, undefined]);
  }
});

test('equal steps between the outermost Gauss rows are not Gauss rows', () => {
  const [north] = gaussGrid(2559).latitudes;
  const latitudes = Float32Array.from(series(north, (-2 * north) / 2559, 2560));
  expect(recognizeGrid({ latitudes, longitudes: [0] }).weights).toBeUndefined();
});

describe('analysis on a recognised grid', () => {
  test.each([
    ['1° cells from the antimeridian', series(-89.5, 1, 180), series(-179.5, 1, 360), 179],
    ['1° cells from anywhere', series(89.5, -1, 180), series(20.25, 1, 360), 179],
    ['both poles and an even count of rows', series(-90, 180 / 191, 192), series(0, 1.25, 288), 143],
  ])('%s', async (_, latitudes, longitudes, lmax) => {
    const grid = recognizeRounded({ latitudes, longitudes }, Math.fround);
    expect(grid.exactDegree).toBe(lmax);
    const coefficients = randomCoefficients(lmax);
    const field = await synthesize(coefficients, grid);
    const third = await evaluate(coefficients, { lat: latitudes[2], lon: longitudes });
    expect(largestError(field.values.subarray(2 * grid.columns, 3 * grid.columns), third)).toBeLessThan(1e-9);
    expect(largestError((await analyze(field)).values, coefficients.values)).toBeLessThan(1e-12);
  });

  test('the extended Driscoll–Healy grid counts as Clenshaw–Curtis, with the same result', async () => {
    const coefficients = randomCoefficients(15);
    const { grid, values } = await synthesize(coefficients, driscollHealyGrid(15, { sampling: 2, extended: true }));
    const found = await analyze(new Field(recognizeRounded(grid, Math.fround), values));
    expect(largestError(found.values, coefficients.copy({ lmax: 31 }).values)).toBeLessThan(1e-13);
  });

  test('a regional grid is told to use fit', async () => {
    const grid = recognizeGrid({ latitudes: series(30, 1, 41), longitudes: series(-20, 1, 61) });
    await expect(analyze(Field.zeros(grid))).rejects.toEqual(errorLike(expect, 'grid-unsuitable', /Use fit/));
  });
});

test.each([
  [{ longitudes: [0, 10, 21, 30] }, 'grid-unsuitable', /longitudes\[2\] is 21°, which is 1° off.*fit/],
  [{ longitudes: [30, 20, 10] }, 'grid-unsuitable', /west to east.*longitudes\[1\].*Reverse/],
  [{ longitudes: [0, 350, 340] }, 'grid-unsuitable', /west to east.*longitudes\[2\]/],
  [{ longitudes: [0, 0, 10] }, 'grid-unsuitable', /west to east/],
  [{ longitudes: [0, Number.NaN] }, 'not-finite', /longitudes\[1\]/],
  [{ longitudes: undefined }, 'invalid-argument', /longitudes must be an array/],
  [{ latitudes: [] }, 'invalid-argument', /number of latitudes/],
  [{ latitudes: [0, 90, 180] }, 'invalid-argument', /latitudes\[2\] must be a latitude/],
  [{ latitudes: { length: 2 ** 30 } }, 'limit-exceeded', /one for each row/],
])('%j is refused', (given, code, message) => {
  const call = () => recognizeGrid({ latitudes: [10, 20], longitudes: [0, 10], ...given });
  expect(call).toThrow(errorLike(expect, code, message));
});
