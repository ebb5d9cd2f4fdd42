import { expect, test } from 'vitest';
import { withFewRows } from '../../src/gis/tiles/few-rows.js';
import { tileGrid } from '../../src/gis/tiles/scheme.js';
import { largestError } from '../support/samples.js';

/** The error of a tile of a closed form, and how many rows were asked for. */
async function sampleTile(formula, z) {
  const rows = [];
  const exactOn = (grid) => {
    const { lat, lon } = grid.nodes();
    return { values: lat.map((latitude, node) => formula(latitude, lon[node])), metadata: {} };
  };
  const sample = withFewRows(async (grid) => {
    rows.push(grid.rows);
    return exactOn(grid);
  }, 360);
  const grid = tileGrid({ scheme: 'mercator', tileSize: 256, buffer: 0 }, { z, x: 0, y: 2 ** (z - 1) });
  return { rows, error: largestError((await sample(grid, {})).values, exactOn(grid).values) };
}

test.each([5, 8, 14, 24])('the square of the shortest wave comes from few rows at zoom %d', async (z) => {
  const { rows, error } = await sampleTile((lat, lon) => Math.cos(2 * Math.PI * lat + lon) ** 2, z);
  expect(rows).toHaveLength(1);
  expect(rows[0]).toBeLessThan(128);
  expect(error).toBeLessThan(1e-10);
});

test.each([
  ['a wide tile', (lat) => lat, 3],
  ['a jump in a few columns', (lat, lon) => (lat < -0.9 && lon < -179.99 ? 1.0001 : 1), 8],
  ['a kink', (lat) => 1 + 1e-3 * Math.abs(lat + 0.2), 8],
])('%s is summed in every row', async (_, formula, z) => {
  const { rows, error } = await sampleTile(formula, z);
  expect([rows.at(-1), error]).toEqual([256, 0]);
});
