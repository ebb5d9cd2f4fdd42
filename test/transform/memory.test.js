import { expect, onTestFinished, test } from 'vitest';
import {
  Coefficients,
  createEngine,
  estimateMemory,
  fejerGrid,
  gaussGrid,
  regularGrid,
  synthesize,
} from '../../src/index.js';

test.each([
  ['a Gauss grid', 2190, gaussGrid(2190)],
  ['equally spaced rows', 539, fejerGrid({ rows: 1280, columns: 1080 })],
  ['a few long rows', 20, regularGrid({ step: 1 / 512, region: { west: 0, east: 100, south: 0, north: 1 / 32 } })],
])('the heap of a transform on %s of degree %i stays within its estimate', async (_, lmax, grid) => {
  const engine = await createEngine({ workers: 0 });
  onTestFinished(() => engine.dispose());
  const coefficients = Coefficients.zeros(lmax);
  const { values } = await synthesize(coefficients, grid, { engine });
  const estimate = estimateMemory(grid, { lmax });
  expect(estimate).toMatchObject({ coefficients: coefficients.values.byteLength, values: values.byteLength });
  expect(engine.usage.heapBytes).toBeLessThan(estimate.workspace);
});

test('a result just above 4 GiB is known beforehand and refused, and does not wrap round to a small one', async () => {
  const large = regularGrid({ step: 180 / 16385, registration: 'cell' });
  expect(estimateMemory(large, { lmax: 2 }).values - 2 ** 32).toBe(8 * 2 * (2 * 16384 + 1));
  await expect(synthesize(Coefficients.zeros(2), large)).rejects.toMatchObject({ code: 'limit-exceeded' });
});
