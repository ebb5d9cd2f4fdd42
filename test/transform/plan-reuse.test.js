// From its second call on, a small plan takes a shorter way, which must give the same.
import { expect, test } from 'vitest';
import { pairIndex } from '../../src/core/layout.js';
import {
  analyze,
  Coefficients,
  createEngine,
  createPlan,
  driscollHealyGrid,
  Field,
  gaussGrid,
  healpixGrid,
  mwGrid,
  regularGrid,
  synthesize,
} from '../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients } from '../support/samples.js';

const GLOBAL = [gaussGrid(20), gaussGrid(21, { rowOrder: 'south-first' }), driscollHealyGrid(20), mwGrid(20)];
const OTHERS = [
  healpixGrid(4),
  healpixGrid(4, { ordering: 'nested' }),
  regularGrid({ step: 5, region: { west: -20, east: 40, south: -10, north: 70 } }),
];

test.each([...GLOBAL, ...OTHERS])('calls on %s have the bits of the plain functions', async (grid) => {
  const plan = await createPlan(grid, { lmax: 20 });
  const field = Field.zeros(grid);
  for (const [index, convention] of CONVENTIONS.entries()) {
    for (const [seed, lmax] of [20, 20, 20, 13, 13, 20].entries()) {
      const coefficients = new Coefficients(lmax, randomCoefficients(lmax, 9 * index + seed).values, convention);
      plan.synthesize(coefficients, field);
      expect(largestError(field.values, (await synthesize(coefficients, grid)).values)).toBe(0);
      if (!GLOBAL.includes(grid)) continue;
      const { values } = await analyze(field, { lmax, ...convention });
      expect(largestError(plan.analyze(field, coefficients).values, values)).toBe(0);
    }
  }
});

test('a plan goes on after the heap has grown, and after bad input', async () => {
  const engine = await createEngine({ workers: 0 });
  const [coefficients, grid] = [randomCoefficients(20), gaussGrid(20)];
  const plan = await createPlan(grid, { lmax: 20, engine });
  const expected = plan.synthesize(coefficients, Field.zeros(grid));
  const expectUnchanged = () =>
    expect(plan.synthesize(coefficients, Field.zeros(grid)).values).toEqual(expected.values);
  expectUnchanged();

  const { heapBytes } = engine.usage;
  await synthesize(randomCoefficients(400), gaussGrid(400), { engine });
  expect(engine.usage.heapBytes).toBeGreaterThan(heapBytes);
  expectUnchanged();

  const spoilt = coefficients.copy();
  spoilt.values[pairIndex(20, 5, 3) + 1] = Number.NaN;
  expect(() => plan.synthesize(spoilt, Field.zeros(grid))).toThrow('degree 5 and order -3');
  expectUnchanged();

  await engine.dispose();
  expect(expectUnchanged).toThrow(errorLike(expect, 'engine-unavailable', /disposed/));
});
