import { expect, test } from 'vitest';
import { regularGrid } from '../../src/index.js';
import { read } from '../../src/io/index.js';
import { encodeNpy } from '../support/npy.js';
import { SHADR, TABLE } from './format-samples.js';

const nodes = (format) => [0, 1, 2].flatMap((lat) => [0, 1, 2].map((lon) => `${format(lat, lon)}\n`)).join('');
const square = encodeNpy(new Float64Array(18).fill(1), [2, 3, 3]);
const POINT = '{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[11,48]}}';

test.each([
  ['gravity-model', `NAME = "REFERENCE LONGITUDE"\nNAME = "REFERENCE LATITUDE"\nEND\n${SHADR}`],
  ['coefficients', `# Topography by latitude and longitude\n# in metres\n${TABLE}`],
  ['grid', `lat,lon,a,b\n${nodes((lat, lon) => `${lat},${lon},1.5,0`)}`],
  ['grid', nodes((lat, lon) => `${lon + 100} ${lat} 1.5`)],
  ['grid', nodes((lat, lon) => `${lon} ${lat} 1.5`), { columns: ['lon', 'lat', 'depth'] }],
  ['points', 'lat,lon,value\n1,2,3\n40,5.5,6\n-7,80,9\n'],
  ['points', `lat,lon,a\n${nodes((lat, lon) => `${lat},${lon},1.5`)}`, { kind: 'points' }],
  ['points', POINT],
  ['points', 'name,lat,lon,height\nA,48,11,520\nB,48,12,30\n'],
  ['grid', 'lat,lon,height\n48,11,520\n48,12,30\n', { kind: 'grid' }],
  ['points', 'colatitude,lon\n10,20\n33,5\n'],
  ['points', 'geocentric_lat,lon,radius\n48,11,6400000\n3,4,6500000\n'],
  ['love-numbers', 'n h l k\n0 -0.13 0.0 0.0\n1 -0.29 0.10 0.0\n2 -0.99 0.02 -0.30\n'],
  ['array', encodeNpy(new Float64Array(12), [3, 4])],
  ['array', square, { kind: 'array' }],
  ['grid', encodeNpy(new Float64Array(8), [2, 4]), { grid: regularGrid({ step: 90, registration: 'cell' }) }],
])('the content tells that a file holds the kind %s: %#', async (kind, content, options = {}) => {
  expect((await read(Buffer.from(content), options)).kind).toBe(kind);
});

test('what is in doubt is refused with the option that settles it', async () => {
  await expect(read(square)).rejects.toThrow(/set kind to "grid"/);
  await expect(read(Buffer.from(nodes((lat, lon) => `${lon} ${lat} 1.5`)))).rejects.toThrow(/Set columns/);
  await expect(read(Buffer.from('l,m,C\n0,0,1\n1,0,2\n1,1,3\n'))).rejects.toThrow(/^Line 2: the coefficient S/);
});

test.each([undefined, 'points'])(
  'points take the option columns and tell of a code page, with the kind %s',
  async (kind) => {
    const bytes = Buffer.from('München 11 48\nRome 12 42\nOslo 10 60\n', 'latin1');
    const { table, notes } = await read(bytes, { kind, columns: ['name', 'lon', 'lat'] });
    expect(table.batches[0].positions).toMatchObject({ lat: [48, 42, 60], lon: [11, 12, 10] });
    expect(notes.join()).toMatch(/windows-1252/);
  },
);
