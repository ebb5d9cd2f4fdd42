import { expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { createTileSource } from '../../src/gis/index.js';
import { gravityGrid } from '../../src/index.js';
import { largestError } from '../support/samples.js';

const egm96 = await loadModel('egm96');

test.each([
  ['geoid', {}],
  ['geoid', { geoidMethod: 'equipotential' }],
  ['gravity-anomaly', {}],
])('float32 tiles of the %s %j are within 1e-4 of its range', async (quantity, options) => {
  const source = await createTileSource(egm96, quantity, { ...options, arithmetic: 'float32' });
  const { grid, values } = await source.field({ z: 3, x: 5, y: 3 });
  const exact = await gravityGrid(egm96, quantity, grid, options);
  const error = largestError(values, exact.values) / (quantity === 'geoid' ? 107 : 0.006);
  expect(error).toBeLessThan(1e-4);
  // A smaller one would mean that the series was not used.
  expect(error).toBeGreaterThan(1e-8);
});
