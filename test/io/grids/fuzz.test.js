// Damaged files give a result or a TesseralError, and nothing else.
import { expect, test } from 'vitest';
import { regularGrid } from '../../../src/core/grids/regular-grid.js';
import { readPointTable } from '../../../src/io/points/index.js';
import { readGrid } from '../../support/readers.js';
import { randomSource } from '../../support/samples.js';
import { GDF, placeField, placeSeries, WRITERS } from './samples.js';

const ROUNDS = Number(process.env.TESSERAL_FUZZ_ROUNDS ?? 100);
const GRID = regularGrid({ step: 90, west: -180 });
const SYMBOLS = Buffer.from('\0\xff\x7f\n\r\t ,;"#-+.e09°{}[]:', 'latin1');

function* mutations(original) {
  const random = randomSource(6);
  const below = (count) => Math.floor(Math.abs(random()) * count) % count;
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = [...original];
    for (let count = 1 + below(3); count > 0; count--) {
      const place = below(bytes.length || 1);
      const change = [
        () => bytes.splice(place, 1, below(256)),
        () => bytes.splice(place, 1, SYMBOLS[below(SYMBOLS.length)]),
        () => bytes.splice(place, 1, bytes[place] ^ (1 << below(8))),
        () => bytes.splice(place, below(20)),
        () => bytes.splice(place, 0, ...bytes.slice(below(bytes.length || 1)).slice(0, below(40))),
      ][below(5)];
      change();
    }
    yield Uint8Array.from(bytes);
  }
}

async function fuzz(original, read) {
  await read(original);
  let refusals = 0;
  for (const bytes of mutations(original)) {
    await read(bytes).catch((error) => {
      if (error?.name !== 'TesseralError') throw error;
      refusals++;
    });
  }
  expect(refusals).toBeGreaterThan(0);
}

const readGrids = (bytes) => readGrid(bytes, { grid: GRID, maxOutputBytes: 2 ** 22 });

test.each(['geotiff', 'netcdf', 'npy', 'npz', 'csv', 'xyz', 'gtx'])('%s', async (format) => {
  await fuzz(await WRITERS[format](['gtx', 'xyz'].includes(format) ? placeField(GRID) : placeSeries(GRID)), readGrids);
});

test('gdf', () => fuzz(Buffer.from(GDF), readGrids));

test.each([
  'Title\nname;Lat;Lon;height (km);date\n"a;b";48°06′36″N;11 30 15,5 E;1,25;2025-07-02\nc;-3,5;W 7°30\';0;2020,5\n',
  '{"type":"FeatureCollection","features":[{"type":"Feature","id":1,"properties":{"a":[1]},\n' +
    '"geometry":{"type":"MultiPoint","coordinates":[[1,2,3],[4,5,6]]}}]}',
])('points %#', (text) =>
  fuzz(Buffer.from(text), async (bytes) => {
    for await (const {
      positions: { lat },
    } of (await readPointTable(bytes, { dates: true })).batches) {
      if (!lat.every((latitude) => Math.abs(latitude) <= 90)) throw new Error(`Latitudes ${lat}`);
    }
  }),
);

test.each(['geotiff', 'netcdf', 'netcdf4', 'npy', 'npz', 'gtx'])(
  'a %s file that is cut short says so',
  async (format) => {
    const bytes = await WRITERS[format](placeField(GRID));
    for (const length of [bytes.length - 1, bytes.length - 9, Math.ceil(bytes.length * 0.6), 41]) {
      await expect(readGrids(bytes.subarray(0, length))).rejects.toThrow(/cut off/);
    }
  },
);

test('a small file that claims a huge array is refused before any of it is read', async () => {
  const header = Buffer.from(await WRITERS.npy(placeField(GRID))).toString('latin1');
  const bytes = Buffer.from(header.replace('(3, 4), }          ', '(99999999, 3, 4), }'), 'latin1');
  await expect(readGrid(bytes, { grid: GRID })).rejects.toMatchObject({ code: 'limit-exceeded' });
});
