import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Coefficients, driscollHealyGrid, evaluate, gaussGrid, regularGrid, synthesize } from '../../src/index.js';
import { sumOnGrid, sumOnParallel } from '../support/reference.js';
import {
  CONVENTIONS,
  errorLike,
  largestError,
  randomCoefficients,
  randomSource,
  relativeError,
} from '../support/samples.js';

const window = (step, west, south, columns, rows, registration) =>
  regularGrid({ step, registration, region: { west, east: west + columns * step, south, north: south + rows * step } });

describe('synthesis equals the plain reference', () => {
  test.each([
    gaussGrid(70),
    gaussGrid(70, { columns: 141 }),
    driscollHealyGrid(70),
    driscollHealyGrid(35, { sampling: 2 }),
    regularGrid({ step: 2.5, west: -180 }),
    regularGrid({ step: 4, registration: 'cell', west: 13.7 }),
    window(5, -180, -90, 72, 36),
    // Too coarse for the degree: aliased, not truncated.
    gaussGrid(0),
    gaussGrid(4, { columns: 1 }),
    gaussGrid(9, { columns: 7 }),
    regularGrid({ step: 30, registration: 'cell' }),
    // Windows: by FFT, with a step that does not divide the circle, and with a tiny one.
    window(1, 170, -40, 30, 55),
    window(0.7, -33.3, -89, 400, 9, 'cell'),
    window(1e-7, 11.5, 48.1, 20, 3),
  ])('on %s', async (grid) => {
    const coefficients = randomCoefficients(70);
    const { values } = await synthesize(coefficients, grid);
    expect(relativeError(values, sumOnGrid(coefficients, grid))).toBeLessThan(3e-13);
  });

  test('at any degree on any window', async () => {
    const steps = fc.constantFrom(0.013, 0.25, 1 / 3, 0.7, 1.1, 3);
    const count = (max) => fc.integer({ min: 1, max });
    const property = fc.asyncProperty(
      fc.nat(45),
      steps,
      fc.integer({ min: -720, max: 720 }),
      fc.integer({ min: -90, max: 45 }),
      count(100),
      count(15),
      async (lmax, ...shape) => {
        const coefficients = randomCoefficients(lmax, lmax);
        const grid = window(...shape);
        const { values } = await synthesize(coefficients, grid);
        expect(largestError(values, sumOnGrid(coefficients, grid))).toBeLessThan(2e-14 * (lmax + 1) ** 2);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each([0, 400e3, 36e6, -20e3])('on an ellipsoid at a height of %i m', async (height) => {
    const [semiMajorAxis, flattening, referenceRadius] = [3396190, 1 / 169.8, 3397000];
    // From the parametric latitude, which the library does not use.
    const place = (degrees) => {
      const geodetic = (degrees * Math.PI) / 180;
      const parametric = Math.atan2((1 - flattening) * Math.sin(geodetic), Math.cos(geodetic));
      const x = semiMajorAxis * Math.cos(parametric) + height * Math.cos(geodetic);
      const z = semiMajorAxis * (1 - flattening) * Math.sin(parametric) + height * Math.sin(geodetic);
      return { latitude: (Math.atan2(z, x) * 180) / Math.PI, ratio: referenceRadius / Math.hypot(x, z) };
    };
    const coefficients = randomCoefficients(201);
    const grid = regularGrid({ step: 7.5 });
    const field = await synthesize(coefficients, grid, {
      ellipsoid: { semiMajorAxis, flattening },
      height,
      referenceRadius,
    });
    expect(relativeError(field.values, sumOnGrid(coefficients, grid, place))).toBeLessThan(1e-12);
    expect(field.metadata).toMatchObject({ height, ellipsoid: { semiMajorAxis, flattening } });
  });
});

test.each(CONVENTIONS)('the field is the same for $normalization, $condonShortley', async (convention) => {
  const coefficients = randomCoefficients(40);
  const grid = gaussGrid(20);
  const { values } = await synthesize(coefficients.convert(convention), grid);
  expect(relativeError(values, sumOnGrid(coefficients, grid))).toBeLessThan(1e-13);
});

test('the sine slots of order 0 are ignored, and the input is left alone', async () => {
  const coefficients = randomCoefficients(9);
  const clean = await synthesize(coefficients, gaussGrid(9));
  coefficients.values[3] = Number.NaN;
  const before = coefficients.values.slice();
  expect((await synthesize(coefficients, gaussGrid(9))).values).toEqual(clean.values);
  expect(coefficients.values).toEqual(before);
});

describe('points', () => {
  const coefficients = randomCoefficients(150);
  const random = randomSource(7);
  const lat = [90, -90, 0, -0, 1e-9, 89.9999, ...Array.from({ length: 31 }, () => 90 * random())];
  const lon = lat.map(() => 540 * random());

  test('equal the plain reference', async () => {
    const expected = lat.map((latitude, index) => sumOnParallel(coefficients, latitude, [lon[index]])[0]);
    expect(relativeError(await evaluate(coefficients, { lat, lon }), expected)).toBeLessThan(1e-12);
  });

  test('each have their own radius', async () => {
    const radius = lat.map((_, index) => [0.99, 1, 1.07, 7][index % 4]);
    const values = await evaluate(coefficients, { lat, lon, radius }, { referenceRadius: 1 });
    lat.forEach((latitude, index) => {
      const [expected] = sumOnParallel(coefficients, latitude, [lon[index]], 1 / radius[index]);
      const scale = radius[index] > 1 ? 10 / radius[index] : 150 / radius[index] ** 150;
      expect(Math.abs(values[index] - expected)).toBeLessThan(2e-12 * scale);
    });
  });

  test('in many batches equal the nodes of a grid', async () => {
    const grid = regularGrid({ step: 4 });
    const { latitudes, longitudes } = grid;
    const points = {
      lat: [...latitudes].flatMap((value) => Array(grid.columns).fill(value)),
      lon: [...latitudes].flatMap(() => [...longitudes]),
    };
    expect(
      relativeError(
        await evaluate(coefficients, points, { accuracy: 0 }),
        (await synthesize(coefficients, grid)).values,
      ),
    ).toBeLessThan(1e-14);
  });

  test('repeat exactly after a full turn, and one number serves all', async () => {
    const values = await evaluate(coefficients, { lat: -33, lon: [12.5, 372.5, -347.5, 12.5 + 360e9] });
    expect(new Set(values).size).toBe(1);
  });

  test('may be none', async () => {
    expect(await evaluate(coefficients, { lat: [], lon: [] })).toHaveLength(0);
  });
});

describe('bad input', () => {
  const good = randomCoefficients(40);
  const grid = gaussGrid(40);
  const spoilt = (degree, order, value) => {
    const coefficients = good.copy();
    coefficients.set(degree, order, 12345);
    coefficients.values[coefficients.values.indexOf(12345)] = value;
    return coefficients;
  };
  const sphere = { semiMajorAxis: 1, flattening: 0 };
  const huge = new Coefficients(
    40,
    good.values.map((value) => value * 1e307),
  );

  test.each([
    [() => synthesize(spoilt(39, -35, Number.NaN), grid), 'not-finite', /degree 39 and order -35 is NaN/],
    [
      () => synthesize([good, spoilt(0, 0, Infinity)], grid),
      'not-finite',
      /member 1.*degree 0 and order 0 is Infinity/,
    ],
    [() => evaluate(spoilt(40, 40, Number.NaN), { lat: 90, lon: 0 }), 'not-finite', /degree 40 and order 40/],
    [() => synthesize(huge, grid), 'not-finite', /overflows/],
    [() => evaluate(good, { lat: 1, lon: 1, radius: 1e-9 }, { referenceRadius: 1 }), 'not-finite', /overflows/],
    [() => synthesize(good.values, grid), 'invalid-argument', /coefficients must be a Coefficients/],
    [() => synthesize(good, { rows: 3 }), 'invalid-argument', /grid must be a Grid/],
    [() => synthesize(good, regularGrid({ step: 0.001 })), 'limit-exceeded', /maxOutputBytes/],
    [() => synthesize(good, grid, { maxOutputBytes: 1000 }), 'limit-exceeded', /limit of 1000 bytes/],
    [() => synthesize(good, grid, { output: new Float64Array(5) }), 'size-mismatch', /output holds 5 numbers/],
    [() => synthesize(good, gaussGrid(0), { output: good.values.subarray(4, 6) }), 'invalid-argument', /overlaps/],
    [() => synthesize(good, grid, { height: 5 }), 'invalid-argument', /need an ellipsoid/],
    [() => synthesize(good, grid, { ellipsoid: { ...sphere, flattening: 298.257 } }), 'invalid-argument', /flattening/],
    [() => synthesize(good, grid, { ellipsoid: sphere, height: -1 }), 'invalid-argument', /centre/],
    [() => evaluate(good, { lat: [0, 90.001], lon: [0, 0] }), 'invalid-argument', /lat\[1\].*90\.001/],
    [() => evaluate(good, { lat: [0, 0], lon: [0, Number.NaN] }), 'not-finite', /lon\[1\]/],
    [() => evaluate(good, { lat: [0, '1'], lon: 0 }), 'invalid-argument', /lat\[1\] must be a number/],
    [() => evaluate(good, { lat: [0, 0], lon: [0] }), 'size-mismatch', /lat holds 2 numbers and lon holds 1/],
    [() => evaluate(good, { lat: 0 }), 'invalid-argument', /lon must be/],
    [() => evaluate(good, { lat: 0, lon: 0, height: 5 }), 'invalid-argument', /gravityAt/],
    [
      () => evaluate(good, { lat: 0, lon: 0, radius: [1, 0] }, { referenceRadius: 1 }),
      'invalid-argument',
      /radius\[1\]/,
    ],
  ])('is refused, %#', async (call, code, message) => {
    await expect(call()).rejects.toThrow(errorLike(expect, code, message));
  });
});
