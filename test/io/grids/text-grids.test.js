import { describe, expect, test } from 'vitest';
import { readField } from '../../../src/io/grids/index.js';
import { readGrid } from '../../support/readers.js';
import { errorLike } from '../../support/samples.js';
import { inPieces } from '../icgem-samples.js';
import { GDF } from './samples.js';

const read = (text, options) => readField(inPieces(Buffer.from(text), 50), options);
const TABLE = 'lat,lon,t\n45,0,1\n45,180,2\n-45,0,3\n-45,180,4.5\n';
const XYZ = '0 45 1\n180 45 2\n0 -45 3\n180 -45 4.5\n';

test.each([
  ['Lon;Height (m);Lat\r\n180;4,5;-45\r\n0;1;45\r\n0;3;-45\r\n180;2;45\r\n', {}],
  [TABLE.replaceAll('\n', ',note\n'), {}],
  [TABLE.replaceAll('\n', ',9\n'), { variable: 'T' }],
  [',lat,lon,t\n0,45,0,1\n1,45,180,2\n2,-45,0,3\n3,-45,180,4.5\n', {}],
  [XYZ, {}],
  [`# made by GMT\n${XYZ.replaceAll(' ', '\t')}`, {}],
  [XYZ.replace('.', ',').replaceAll(' ', ';'), {}],
  [XYZ.replace('.', ','), {}],
  [`X,Y,Z\n${XYZ.replaceAll(' ', ',')}`, {}],
  [TABLE.replace('lat,lon,t\n', ''), {}],
  [XYZ, { columns: ['lon', 'lat', 'depth'] }],
  [`# Field 1: geodetic longitude (deg)\n# Field 2: Latitude in decimal Degrees\n# Field 3: F (nT)\n${XYZ}`, {}],
  [GDF, {}],
  [GDF.replaceAll('\n', '\r\n').trimEnd(), {}],
])('rows and columns may come in any sequence: %j', async (text, options) => {
  const { grid, values } = await read(text, options);
  expect([...grid.latitudes, ...grid.longitudes, ...values]).toEqual([45, -45, 0, 180, 1, 2, 3, 4.5]);
});

test('a region may cross the antimeridian', async () => {
  const { grid, values } = await read('lat,lon,t\n0,-170,3\n0,180,2\n0,170,1\n');
  expect([...grid.longitudes, ...values]).toEqual([170, 180, 190, 1, 2, 3]);
});

test('empty cells are gaps, and rows may be left out on request', async () => {
  const { grid, values } = await read('lat,lon,t\n1,10,1\n1,11,\n0,13,NaN\n-2,10,4\n', { gapValue: 0 });
  expect([...grid.latitudes, ...grid.longitudes]).toEqual([1, 0, -1, -2, 10, 11, 12, 13]);
  expect([...values]).toEqual([1, Number.NaN, 0, 0, 0, 0, 0, Number.NaN, 0, 0, 0, 0, 4, 0, 0, 0]);
});

test('a column of text is named as left out', async () => {
  const { notes } = await readGrid(Buffer.from(TABLE.replaceAll('\n', ',note\n')));
  expect(notes).toEqual([expect.stringMatching(/"note" is left out.*holds text/)]);
});

describe('.gdf', () => {
  test('gives its keywords as metadata, and its gaps as NaN', async () => {
    const { values, metadata } = await read(GDF.replace('4.500', '999.0'));
    expect(values[3]).toBeNaN();
    const ellipsoid = { name: 'WGS84', semiMajorAxis: 6378137, flattening: 3.35281066474748e-3 };
    const model = { model: 'egm96', lmax: 360, tideSystem: 'tide-free' };
    expect(metadata).toEqual({ quantity: 'gravity_ell', unit: 'mGal', ellipsoid, ...model });
  });

  test('keeps a column of heights apart from the functional', async () => {
    const text = GDF.replace('long_lat_value', 'long_lat_height_value')
      .replace('latitude gravity_ell', 'latitude h_over_geoid gravity_ell')
      .replace('[mgal]', '[meter] [mgal]')
      .replace(/45\.0/g, '45.0 7');
    const { h_over_geoid: heights, gravity_ell: gravity } = (await readGrid(Buffer.from(text))).variables;
    expect([heights.metadata, heights.values[0]]).toEqual([{ quantity: 'h_over_geoid', unit: 'm' }, 7]);
    expect([gravity.metadata.unit, gravity.values[3]]).toEqual(['mGal', 4.5]);
  });

  test('says so wherever it is cut', async () => {
    for (let length = GDF.indexOf('gapvalue'); length < GDF.length - 1; length++) {
      await expect(read(GDF.slice(0, length)), `${length}`).rejects.toThrow(/cut off/);
    }
  });
});

test.each([
  [TABLE.replace('45,0,1\n', ''), 'grid-unsuitable', /3 rows.*4 nodes.*gapValue/],
  [TABLE.replace('45,0,1', '45,180,1'), 'invalid-file', /Line 3.*second time/],
  [TABLE.replace('4.5', 'high'), 'invalid-file', /Line 5: the value "high"/],
  [TABLE.replace('4.5', '"4,500"'), 'invalid-file', /could be 4.500 or 4500/],
  [TABLE.replaceAll('\n', ',9\n'), 'invalid-argument', /several variables.*"t", "9"/],
  [XYZ.replaceAll('180', '80'), 'invalid-file', /do not tell longitude from latitude. Set columns/],
  ['lat,lon,t\n0,0,1\n0,1,1\n0,3,1\n', 'grid-unsuitable', /not equally spaced/],
  ['lat,lon\n0,0\n', 'invalid-file', /no column of values/],
  ['lat,lon,t\n', 'invalid-file', /no rows/],
  [GDF.replace('2.000', '2.000 5'), 'invalid-file', /Line 16: the row has more/],
])('refuses %j', async (text, code, message) => {
  await expect(read(text)).rejects.toThrow(errorLike(expect, code, message));
});

test('refuses at once a few rows that span a huge grid', async () => {
  const text = 'lat,lon,t\n0,0,1\n0.0001,0.0001,1\n80,170,1\n';
  await expect(read(text, { gapValue: 0 })).rejects.toMatchObject({ code: 'limit-exceeded' });
});
