import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chooseHeightColumn } from '../../src/cli/heights/columns.js';
import { numbersIn, TRACK, trackOf } from '../io/gpx-samples.js';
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

test('GPX comes out as GPX in UTF-8, and is not lowered twice', async () => {
  const latin = Buffer.from(TRACK.replace('UTF-8', 'ISO-8859-1').replace('&#xe9;', 'é'), 'latin1');
  const { run, read } = workspace({ 'in.gpx': latin });
  const { stderr } = await run('heights --in in.gpx --out sea.gpx');
  expect(stderr).toMatch(/warning: GPX does not say what ele is.*no ele at 1 of 4 points/s);
  expect(read('sea.gpx')).toMatch(/^<\?xml version="1.0" encoding="UTF-8".*Café/s);
  expect(numbersIn(read('sea.gpx'), 'ele')[4]).toBeCloseTo(131.629, 3);
  const again = await run('heights --in sea.gpx');
  expect([again.code, again.stdout]).toEqual([1, '']);
  expect(again.stderr).toMatch(/sea.gpx: Line 6: .*give --column ele\+geoidheight\. .*give --column ele\./);
  expect(numbersIn((await run('heights --in sea.gpx --column ele+geoidheight')).stdout, 'ele')[4]).toBeCloseTo(
    131.629,
    3,
  );
});

test('GPX comes out as a table', async () => {
  const { run, read } = workspace({ 'in.gpx': TRACK });
  expect((await run('heights --in in.gpx --column ele --out sea.csv')).stderr).not.toMatch(/does not say/);
  const [header, waypoint, , point] = cells(read('sea.csv'));
  expect([header.slice(6), waypoint[9], point[2]]).toEqual([
    ['ele', 'geoidheight', 'geoid_m', 'orthometric_height_m'],
    '',
    `"'=A1"`,
  ]);
  expect(Number(point[9])).toBeCloseTo(131.629, 3);
  expect(Number(cells((await run('points --in in.gpx')).stdout)[3][8])).toBeCloseTo(-31.629, 3);
});

test('the table of ellipsoidal heights gives points their heights', async () => {
  const { run } = workspace({ 'in.gpx': trackOf('<ele>10000</ele>') });
  await run('heights --in in.gpx --to ellipsoidal --out up.csv');
  const { stdout, stderr } = await run('points --quantity gravity --in up.csv');
  // Normal gravity is 980,048 mGal at this latitude, and falls by 0.308 mGal in a metre.
  expect(Math.abs(Number(cells(stdout)[1].at(-1)) - (980_048 - 0.308 * 9968))).toBeLessThan(30);
  expect(stderr).not.toMatch(/warning/);
});

test('--columns names the columns of a table in another language, and a row may lack its height', async () => {
  const input = '\ufeffLänge;Breite;Höhe\r\n-90,220845;38,628155;100,125\r\n133,874712;-23,617446;\r\n';
  const { run } = workspace();
  expect((await run('heights', { input })).stderr).toMatch(/name the columns with --columns/);
  const { stdout, stderr } = await run('heights --columns lon,lat,height', { input });
  const [, first, second] = cells(stdout);
  expect([Number(first[4]), Number(second[3]), second[4]]).toEqual([
    expect.closeTo(131.754, 3),
    expect.closeTo(15.868, 3),
    '',
  ]);
  expect(stderr).toMatch(/no height at 1 of 2 points/);
  expect(Number(cells((await run('points --columns lon,lat,z', { input })).stdout)[2][3])).toBeCloseTo(15.868, 3);
});

test.each([
  ['heights', 'lat,lon,height\n1,2,\n', /"height" has no heights/],
  ['heights in.gpx --in in.gpx', '', /holds points, not a model.*--in/],
  ['heights --out sea.json', TRACK, /must end in .gpx or .csv/],
  ['heights --column z', TRACK, /--column must be .*ele\+geoidheight/],
  ['heights --columns lat,lon', TRACK, /Leave --columns out/],
])('%s is refused', async (line, input, message) => {
  const { code, stdout, stderr } = await workspace({ 'in.gpx': TRACK }).run(line, { input });
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringMatching(message)]);
});

test.each([
  [['h', 'H'], 'ellipsoidal', undefined, 'h'],
  [['h', 'H'], 'orthometric', undefined, 'H'],
  [['HEIGHT [m]', 'Elevation (m)'], 'ellipsoidal', undefined, 'HEIGHT [m]'],
  [['HEIGHT [m]', 'Elevation (m)'], 'orthometric', undefined, 'Elevation (m)'],
  [['Time', 'Altitude (m)'], 'ellipsoidal', 'altitude', 'Altitude (m)'],
  [['h', 'H'], 'ellipsoidal', 'H', 'H'],
  [['height', ' z'], 'orthometric', 'z', ' z'],
])('among %j the %s heights are found', (names, kind, wanted, expected) => {
  expect(chooseHeightColumn(names, kind, wanted)).toBe(expected);
});

test.each([
  [['ellipsoidal height'], 'orthometric', undefined, /No column has orthometric heights/],
  [['elevation'], 'ellipsoidal', undefined, /If they are ellipsoidal, give --column "elevation"/],
  [['altitude'], 'ellipsoidal', undefined, /"altitude" may hold heights above sea level or above/],
  [['speed'], 'ellipsoidal', undefined, /Give --column with one of "speed"/],
  [['elevation', 'H'], 'orthometric', undefined, /More than one/],
  [['elev_ft'], 'orthometric', 'elev_ft', /must be in metres/],
  [['height', 'Elevation (ft)'], 'orthometric', undefined, /"Elevation \(ft\)" must be in metres/],
  [[], 'ellipsoidal', undefined, /Add a column "height"/],
])('among %j no %s heights are guessed', (names, kind, wanted, message) => {
  expect(() => chooseHeightColumn(names, kind, wanted)).toThrow(message);
});
