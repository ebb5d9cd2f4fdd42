import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chooseHeightColumn } from '../../src/cli/heights-columns.js';
import { cells, workspace } from './command.js';

// Two of the test points that NGA publishes with EGM96, where the geoid is at -31.629 m and 15.868 m.
const TABLE =
  'name;Latitude;Longitude;Height (m)\r\n=A1;38,628155;-90,220845;100,000\r\nB;-23,617446;133,874712;0,5\r\n';
const feature = (height) =>
  `{"type":"Feature","id":12345678901234567891,"properties":{"é":1.0},\n"geometry":{"type":"Point","coordinates":[133.874712,-23.617446,${height}]}}`;

test('a table gains the geoid and the heights above it', async () => {
  const { run, read } = workspace({ 'in.csv': TABLE });
  expect((await run('heights --in in.csv --out sea.csv')).stderr).toMatch(/column "Height \(m\)".*EGM96/s);
  const [header, first, second] = cells(read('sea.csv'));
  expect(header.slice(4)).toEqual(['geoid_m', 'orthometric_height_m']);
  expect(first.slice(4).map(Number)).toEqual([expect.closeTo(-31.629, 3), expect.closeTo(131.629, 3)]);
  expect(Number(second[5])).toBeCloseTo(0.5 - 15.868, 3);
});

test('GeoJSON keeps all but its heights, also from gzipped UTF-16', async () => {
  const { run } = workspace({ 'in.geojson': gzipSync(Buffer.from(`\ufeff${feature(10)}`, 'utf16le')) });
  const { stdout } = await run('heights --in in.geojson --to ellipsoidal');
  const height = JSON.parse(stdout).geometry.coordinates[2];
  expect(height).toBeCloseTo(25.868, 3);
  expect(stdout).toBe(feature(height));
});

test.each([
  [['h', 'H'], 'ellipsoidal', undefined, 'h'],
  [['h', 'H'], 'orthometric', undefined, 'H'],
  [['HEIGHT [m]', 'Elevation (m)'], 'ellipsoidal', undefined, 'HEIGHT [m]'],
  [['HEIGHT [m]', 'Elevation (m)'], 'orthometric', undefined, 'Elevation (m)'],
  [['height', ' z'], 'orthometric', 'z', ' z'],
])('among %j the %s heights are found', (names, kind, wanted, expected) => {
  expect(chooseHeightColumn(names, kind, wanted)).toBe(expected);
});

test.each([
  [['ellipsoidal height'], 'orthometric', undefined, /No column has orthometric heights/],
  [['elevation'], 'ellipsoidal', undefined, /No column has ellipsoidal heights/],
  [['altitude'], 'ellipsoidal', undefined, /Give --column with one of "altitude"/],
  [['elevation', 'H'], 'orthometric', undefined, /More than one/],
  [['elev_ft'], 'orthometric', 'elev_ft', /must be in metres/],
  [['height', 'Elevation (ft)'], 'orthometric', undefined, /"Elevation \(ft\)" must be in metres/],
  [[], 'ellipsoidal', undefined, /Add a column "height"/],
])('among %j no %s heights are guessed', (names, kind, wanted, message) => {
  expect(() => chooseHeightColumn(names, kind, wanted)).toThrow(message);
});
