// Grids that are written in bands, as GDAL reads them.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { loadModel } from '../../src/datasets/index.js';
import { gravityAt } from '../../src/geodesy/index.js';
import { encodeTiledGeoTiff } from '../../src/io/grids/geotiff/tiled.js';
import { readField } from '../../src/io/index.js';
import { writeFileAtomically } from '../../src/node/atomic-write.js';
import { geoTiffInBands } from '../../src/node/bands.js';
import { job } from '../cli/batch-files.js';
import { workspace } from '../cli/command.js';
import { placeFields } from '../node/place-fields.js';

function gdal(program, ...parameters) {
  const { error, status, stdout, stderr } = spawnSync(program, parameters, { encoding: 'utf8' });
  expect({ error, status, stderr }).toEqual({ error: undefined, status: 0, stderr: '' });
  return stdout;
}

/** All bands, one after the other. */
function pixelsOf(path) {
  gdal('gdal_translate', '-q', '-of', 'ENVI', '-co', 'INTERLEAVE=BSQ', path, `${path}.raw`);
  return readFileSync(`${path}.raw`);
}

const bytesOf = ({ values }) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

test.each([
  ['a classic TIFF', undefined],
  ['a BigTIFF', 0],
])('%s holds every value at its place', async (_, bigFrom) => {
  const path = join(workspace().folder, 'a.tif');
  const grid = regularGrid({ step: 0.25, registration: 'cell', region: { west: 0, east: 150, south: -50, north: 90 } });
  await writeFileAtomically(path, geoTiffInBands(grid, placeFields, { rowsPerBand: 80, bigFrom }));
  const info = JSON.parse(gdal('gdalinfo', '-json', path));
  expect(info).toMatchObject({ size: [600, 560], geoTransform: [0, 0.25, 0, 90, 0, -0.25] });
  expect(info.metadata.IMAGE_STRUCTURE).toMatchObject({ COMPRESSION: 'DEFLATE', PREDICTOR: '3' });
  expect(info.bands).toMatchObject([
    { block: [256, 256], type: 'Float64', description: 'place', unit: 'm' },
    { description: 'north' },
  ]);
  expect(pixelsOf(path).equals(Buffer.concat(Object.values(await placeFields(grid)).map(bytesOf)))).toBe(true);
});

test('a file above 4 GiB becomes a BigTIFF by itself', async () => {
  const path = join(workspace().folder, 'a.tif');
  // Of the 18 tiles, all but the last claim 256 MiB, most of which is a hole in the file.
  let count = 0;
  const padded = (tile) => (++count < 18 ? { packed: deflateSync(tile), length: 2 ** 28 } : deflateSync(tile));
  const grid = regularGrid({ step: 0.25, west: -180 });
  async function* parts() {
    yield { rows: [...grid.latitudes.keys()], fields: { place: (await placeFields(grid)).place } };
  }
  const file = openSync(path, 'w');
  let end = 0;
  for await (const piece of encodeTiledGeoTiff(grid, parts(), { deflate: async (tile) => padded(tile) })) {
    const bytes = piece.packed ?? piece.bytes ?? piece;
    writeSync(file, bytes, 0, bytes.length, piece.position ?? end);
    end += piece.length ?? 0;
  }
  closeSync(file);
  expect(statSync(path).size).toBeGreaterThan(2 ** 32 + 2 ** 28);
  expect(Number(gdal('gdallocationinfo', '-valonly', '-geoloc', path, '170', '-80'))).toBe(-79830);
});

test('a large grid goes in bands, to the same bytes on any number of threads', async () => {
  const members = { lmax: 180, quantity: 'height-anomaly', step: '3m', region: '-180/180/-40/80', out: 'job.tif' };
  const { run, folder, read } = workspace({ 'job.json': job(members) });
  const line = 'grid --lmax 180 --quantity height-anomaly --step 3m --region=-180/180/-40/80';
  expect((await run(`${line} --workers 0 --out a.tif`)).stderr).toMatch(/height-anomaly in m.*Wrote 2401 × 7201/s);
  await run(`${line} --workers 3 --out b.tif`);
  expect(read('a.tif', null).equals(read('b.tif', null))).toBe(true);
  await run('batch job.json');

  const model = await loadModel('egm96', { lmax: 180 });
  const points = { lat: [80, 40.05, 40, 0, -0.05, -40], lon: [-180, 12.35, 100, 180, -77.7, 179.95] };
  const exact = await gravityAt(model, 'height-anomaly', points);
  for (const path of ['a.tif', 'job.tif'].map((name) => join(folder, name))) {
    const info = JSON.parse(gdal('gdalinfo', '-json', path));
    expect(info.bands).toMatchObject([{ block: [256, 256], description: 'height_anomaly_m' }]);
    expect(info.coordinateSystem.wkt).toMatch(/ID\["EPSG",4326\]\]$/);
    for (const [index, value] of exact.entries()) {
      const place = [`${points.lon[index]}`, `${points.lat[index]}`];
      expect(Number(gdal('gdallocationinfo', '-valonly', '-geoloc', path, ...place))).toBeCloseTo(value, 9);
    }
  }
  const path = join(folder, 'a.tif');
  expect(pixelsOf(path).equals(bytesOf(await readField(path)))).toBe(true);
});
