import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromArrayBuffer } from 'geotiff';
import { afterAll, expect, test } from 'vitest';
import { Field } from '../../src/core/field.js';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { loadModel } from '../../src/datasets/index.js';
import { fieldsOnGrid } from '../../src/geodesy/evaluation/solve.js';
import { tileHeightOf } from '../../src/io/grids/geotiff/tiled.js';
import { read } from '../../src/io/index.js';
import { writeFileAtomically } from '../../src/node/atomic-write.js';
import { cutIntoBands, geoTiffInBands } from '../../src/node/bands.js';
import { placeFields, placeValue } from './place-fields.js';

const folder = mkdtempSync(join(tmpdir(), 'tesseral-bands-'));
const path = join(folder, 'bands.tif');
afterAll(() => rmSync(folder, { recursive: true }));

async function write(grid, compute, options) {
  await writeFileAtomically(path, geoTiffInBands(grid, compute, options));
  return new Uint8Array(readFileSync(path));
}

test('a band holds rows with their mirror images, and each row is in one band', () => {
  const latitudes = Float64Array.of(40, 30, 20, 10, 0, -10, -20);
  expect(cutIntoBands(latitudes, 2)).toEqual([[0, 1], [2, 6], [3, 5], [4]]);
});

test('tiles are as high as TIFF and the memory allow', () => {
  expect([tileHeightOf(1440, 1), tileHeightOf(21600, 1), tileHeightOf(21600, 3), tileHeightOf(2 ** 21, 9)]).toEqual([
    256, 64, 32, 16,
  ]);
});

test.each([
  ['a classic TIFF', undefined, 42],
  ['a BigTIFF', 0, 43],
])('%s with ragged edges reads back bit for bit', async (_, bigFrom, signature) => {
  // 301 × 261 nodes make two rows of two tiles.
  const grid = regularGrid({ step: 0.25, region: { west: 150, east: -145, south: -30, north: 45 } });
  const bytes = await write(grid, placeFields, { rowsPerBand: 48, bigFrom });
  const image = await (await fromArrayBuffer(bytes.buffer)).getImage();
  expect([bytes[2], image.isTiled]).toEqual([signature, true]);
  expect(bytes.length).toBeLessThan((2 * 8 * grid.size) / 3);

  const { variables } = await read(bytes);
  const { lat, lon } = grid.nodes();
  expect(variables.place.grid.equals(grid)).toBe(true);
  expect(variables.place.values.findIndex((value, node) => value !== placeValue(lat[node], lon[node]))).toBe(-1);
  expect(variables.north.values.findIndex((value, node) => !Object.is(value, lat[node] || Number.NaN))).toBe(-1);
  expect([variables.place.metadata.unit, variables.north.metadata.unit]).toEqual(['m', 'degree']);
  expect(await image.fileDirectory.loadValue('GDAL_NODATA')).toMatch(/^nan/);
});

test('the file is a BigTIFF exactly when a classic one would reach the limit', async () => {
  const signature = async (bigFrom) => write(regularGrid({ step: 10 }), placeFields, { rowsPerBand: 8, bigFrom });
  const { length } = await signature();
  expect([(await signature(length + 1))[2], (await signature(length))[2]]).toEqual([42, 43]);
});

test('bands of any size give the values of the whole grid, to rounding', async () => {
  const model = await loadModel('egm96', { lmax: 30 });
  const grid = regularGrid({ step: 5, registration: 'cell' });
  const quantities = ['gravity-disturbance', 'height-anomaly'];
  const whole = await fieldsOnGrid(model, quantities, grid);
  for (const rowsPerBand of [5, 16]) {
    const kept = [];
    const compute = async (band) => ({ ...(await fieldsOnGrid(model, quantities, band, {}, kept)) });
    const { variables } = await read(await write(grid, compute, { rowsPerBand }));
    for (const [index, { values, metadata }] of whole.entries()) {
      const errors = values.map((value, node) => Math.abs(value - variables[index].values[node]));
      expect(Math.max(...errors)).toBeLessThan(1e-11 * Math.max(...values));
      expect(variables[index].metadata).toEqual(metadata);
    }
  }
});

test('the warning of a sphere that dips into the body at the equator is kept', async () => {
  const model = await loadModel('egm96', { lmax: 2 });
  const options = { radius: 6357000, onWarning() {} };
  const compute = async (band) => ({ ...(await fieldsOnGrid(model, ['potential'], band, options)) });
  const { variables } = await read(await write(regularGrid({ step: 10 }), compute, { rowsPerBand: 4 }));
  expect(variables[0].metadata.warning).toContain('21.14 km below');
});

test('a band that fails leaves the earlier file, and no other', async () => {
  const grid = regularGrid({ step: 10 });
  const before = await write(grid, placeFields, { rowsPerBand: 8 });
  const compute = async (band) => {
    if (band.latitudes.includes(0)) throw new Error('the last band');
    return { zero: new Field(band, new Float64Array(band.size)) };
  };
  await expect(write(grid, compute, { rowsPerBand: 8 })).rejects.toThrow('the last band');
  expect([readdirSync(folder), new Uint8Array(readFileSync(path))]).toEqual([['bands.tif'], before]);
});
