import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  analyze,
  Coefficients,
  createPlan,
  driscollHealyGrid,
  Field,
  gaussGrid,
  regularGrid,
  synthesize,
} from '../../src/index.js';
import { sumOnGrid } from '../support/reference.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, randomSource } from '../support/samples.js';

const globalGrids = fc.oneof(
  fc.nat(50).map((lmax) => gaussGrid(lmax)),
  fc.tuple(fc.nat(30), fc.integer({ min: 1, max: 80 })).map(([lmax, columns]) => gaussGrid(lmax, { columns })),
  fc.tuple(fc.nat(30), fc.constantFrom(1, 2)).map(([lmax, sampling]) => driscollHealyGrid(lmax, { sampling })),
  fc
    .record({
      step: fc.integer({ min: 1, max: 70 }).map((rows) => 180 / rows),
      registration: fc.constantFrom('node', 'cell'),
      west: fc.constantFrom(0, -180, 17.3),
    })
    .map(regularGrid),
  fc.constant(regularGrid({ step: 5, region: { west: -180, east: 180, south: -90, north: 90 } })),
);

test('analysis recovers what the plain reference synthesised, on every global grid', async () => {
  const property = fc.asyncProperty(globalGrids, fc.integer(), async (grid, seed) => {
    const coefficients = randomCoefficients(grid.exactDegree, seed);
    const result = await analyze(new Field(grid, sumOnGrid(coefficients, grid)));
    expect(largestError(result.values, coefficients.values)).toBeLessThan(1e-13);
  });
  await fc.assert(property, { seed: 2, numRuns: 120 });
});

test('a lower lmax gives the leading coefficients', async () => {
  const coefficients = randomCoefficients(50);
  const result = await analyze(await synthesize(coefficients, gaussGrid(50)), { lmax: 13 });
  expect(largestError(result.values, coefficients.copy({ lmax: 13 }).values)).toBeLessThan(1e-14);
});

test('analysis is the weighted adjoint of synthesis for any field', async () => {
  const grid = gaussGrid(37);
  const coefficients = randomCoefficients(37);
  const noise = new Field(grid, Float64Array.from({ length: grid.size }, randomSource(3)));
  const { values } = await synthesize(coefficients, grid);
  const onGrid = values.reduce(
    (sum, value, index) => sum + value * noise.values[index] * grid.weights[Math.floor(index / grid.columns)],
    0,
  );
  const inSpectrum = (await analyze(noise)).values.reduce(
    (sum, value, index) => sum + value * coefficients.values[index],
    0,
  );
  expect(onGrid / grid.columns).toBeCloseTo(inSpectrum, 13);
});

test.each(CONVENTIONS)('analysis gives $normalization, $condonShortley on request', async (convention) => {
  const coefficients = randomCoefficients(40);
  const result = await analyze(await synthesize(coefficients, gaussGrid(40)), convention);
  expect(result).toMatchObject(convention);
  expect(largestError(result.convert(coefficients).values, coefficients.values)).toBeLessThan(1e-13);
});

test('the round trip at degree 2159 is within 2e-11', async () => {
  const coefficients = randomCoefficients(2159);
  const back = await analyze(await synthesize(coefficients, gaussGrid(2159)));
  expect(largestError(back.values, coefficients.values)).toBeLessThan(2e-11);
});

describe('a plan', () => {
  const grid = driscollHealyGrid(33);

  test('gives the bits of the asynchronous calls, over stale contents', async () => {
    const plan = await createPlan(grid, { lmax: 33 });
    const field = new Field(driscollHealyGrid(33), new Float64Array(grid.size).fill(Number.NaN));
    for (const coefficients of [
      randomCoefficients(33),
      randomCoefficients(20).convert({ normalization: 'unnormalized' }),
    ]) {
      expect(plan.synthesize(coefficients, field).values).toEqual((await synthesize(coefficients, grid)).values);
      const { lmax, normalization } = coefficients;
      expect(plan.analyze(field, coefficients.copy()).values).toEqual(
        (await analyze(field, { lmax, normalization })).values,
      );
    }
  });

  test('on an ellipsoid synthesises, and refuses to analyse', async () => {
    const surface = { ellipsoid: { semiMajorAxis: 1, flattening: 0.01 }, height: 0.1 };
    const plan = await createPlan(grid, { lmax: 33, ...surface });
    const coefficients = randomCoefficients(33);
    const field = plan.synthesize(coefficients, Field.zeros(grid));
    expect(field.values).toEqual((await synthesize(coefficients, grid, surface)).values);
    expect(() => plan.analyze(field, coefficients)).toThrow(errorLike(expect, 'grid-unsuitable', /sphere/));
  });

  test('refuses another grid of the same size, and a higher degree', async () => {
    const plan = await createPlan(regularGrid({ step: 10 }), { lmax: 5 });
    const shifted = Field.zeros(regularGrid({ step: 10, west: -180 }));
    expect(() => plan.synthesize(Coefficients.zeros(5), shifted)).toThrow(errorLike(expect, 'size-mismatch', /-180°/));
    expect(() => plan.synthesize(Coefficients.zeros(6), Field.zeros(plan.grid))).toThrow(
      errorLike(expect, 'size-mismatch', /degree 6/),
    );
  });
});

describe('bad input', () => {
  const spoilt = Field.zeros(gaussGrid(9));
  spoilt.values[143] = Number.NaN;
  const regional = Field.zeros(regularGrid({ step: 1, region: { west: 0, east: 9, south: 0, north: 9 } }));

  test.each([
    [() => analyze(spoilt), 'not-finite', /index 143 \(row 7, column 3\) is NaN/],
    [() => analyze(Field.zeros(gaussGrid(9)), { lmax: 10 }), 'grid-unsuitable', /up to 9.*gaussGrid\(10\)/],
    [() => analyze(Field.zeros(gaussGrid(9)), { lmax: -1 }), 'invalid-argument', /lmax/],
    [() => analyze(regional), 'grid-unsuitable', /whole sphere/],
    [() => analyze(new Float64Array(8)), 'invalid-argument', /Field/],
    [() => analyze([Field.zeros(gaussGrid(2)), Field.zeros(gaussGrid(3))]), 'size-mismatch', /4 × 8.*3 × 6/],
  ])('is refused, %#', async (call, code, message) => {
    await expect(call()).rejects.toThrow(errorLike(expect, code, message));
  });
});
