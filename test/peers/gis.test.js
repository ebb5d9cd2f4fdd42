// Tiles and heights at the full degree of EGM96, and the slower runs of their commands.
import { join } from 'node:path';
import { decode } from 'fast-png';
import { beforeAll, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { createGeoidInterpolator, createTileSource } from '../../src/gis/index.js';
import { gravityAt } from '../../src/index.js';
import { cells, GM, pointMass, workspace } from '../cli/command.js';
import { filesIn } from '../gis/files.js';
import { mercatorPixels, places } from '../gis/support.js';
import { largestError } from '../support/samples.js';

let egm96;

beforeAll(async () => {
  egm96 = await loadModel('egm96');
});

test('tiles equal point values, each to 1e-9 of itself, on both sides of the antimeridian and at zoom 14', async () => {
  const source = await createTileSource(egm96, 'geoid');
  const cases = [
    [0, 0, 0],
    [3, 7, 4],
    [3, 0, 4],
    [7, 94, 53],
    [14, 16383, 9000],
    [14, 0, 9000],
    [14, 8720, 5685],
    [14, 5, 0],
    [24, 9e6, 7e6],
  ];
  for (const [z, x, y] of cases) {
    const { values, metadata } = await source.field({ z, x, y });
    const { lat, lon, indices } = mercatorPixels({ z, x, y }, 256, 499);
    const expected = await gravityAt(egm96, 'geoid', { lat, lon });
    const errors = indices.map((pixel, point) => Math.abs(values[pixel] / expected[point] - 1));
    expect(Math.max(...errors)).toBeLessThan(1e-9);
    expect(metadata).toMatchObject(expected.metadata);
  }
});

test('the interpolator keeps EGM96 within its bound of 1 mm', async () => {
  const geoid = await createGeoidInterpolator(egm96);
  expect(geoid.errorBound).toBeLessThanOrEqual(1e-3);
  const points = places(500);
  const found = points.lat.map((lat, index) => geoid.heightAt({ lat, lon: points.lon[index] }));
  expect(largestError(found, await gravityAt(egm96, 'geoid', points))).toBeLessThan(geoid.errorBound);
  expect(geoid.toOrthometric({ lat: 38.628155, lon: -90.220845, height: 0 })).toBeCloseTo(31.629, 3);
  expect(geoid.toEllipsoidal({ lat: 38.628155, lon: -90.220845, height: 0 })).toBeCloseTo(-31.629, 3);
  expect(geoid.metadata).toMatchObject({ quantity: 'geoid', model: 'EGM96' });
});

test('a table of heights converts back, through the interpolator', async () => {
  const { run } = workspace();
  const sea = await run('heights', { input: 'name;Latitude;Longitude;Height (m)\nA;38,628155;-90,220845;100,000\n' });
  const { stdout, stderr } = await run('heights --to ellipsoidal --tolerance 0.0001', { input: sea.stdout });
  expect(cells(stdout)[0].slice(6)).toEqual(['geoid_m_2', 'ellipsoidal_height_m']);
  expect(Math.abs(cells(stdout)[1][7] - 100)).toBeLessThan(1e-4);
  expect(stderr).toMatch(/column "orthometric_height_m".*interpolated within/s);
});

test('shards together write the pyramid, and Terrain-RGB holds GM/r²', async () => {
  const { run, read, folder } = workspace({ 'mass.gfc': pointMass() });
  const line = `tiles mass.gfc --quantity gravitation --height 1000 --ellipsoid 6378137/0/${GM}/0 --encoding terrain-rgb --scheme geographic --tile-size 4 --zoom 0-1 --region=170/-170/10/20 --url https://maps.example/g --out g`;
  await run(`${line} --shard 1/2`);
  expect(filesIn(join(folder, 'g'))).toEqual(['0/1/0.png', '1/0/0.png', 'tiles.json']);
  expect((await run(`${line} --shard 2/2`)).stderr).not.toContain('warning');
  expect(filesIn(join(folder, 'g'))).toEqual(['0/0/0.png', '0/1/0.png', '1/0/0.png', '1/3/0.png', 'tiles.json']);
  const [red, green, blue] = decode(read('g/1/0/0.png', null)).data;
  expect(Math.abs((red * 65536 + green * 256 + blue) / 10 - 10000 - (1e5 * GM) / 6379137 ** 2)).toBeLessThan(0.05);
  expect(JSON.parse(read('g/tiles.json'))).toMatchObject({
    tiles: ['https://maps.example/g/{z}/{x}/{y}.png'],
    encoding: 'mapbox',
    crs: 'EPSG:4326',
  });
  expect((await run('tiles --lmax 2 --tile-size 4 --zoom 0 --out g')).stderr).toMatch(
    /warning: g holds tiles of other/,
  );
});

test.each([
  ['--zoom 3-1 --out t', 2, /rising range/],
  ['--zoom 0-20 --out t', 1, /above the limit/],
  [
    '--zoom 0 --lmax 2 --tile-size 4 --quantity potential --encoding terrarium --out t',
    1,
    /outside what terrarium holds/,
  ],
  ['--zoom 1 --lmax 2 --tile-size 4 --out file', 1, /Cannot write file/],
])('tiles %s fails, and writes nothing', async (line, code, message) => {
  const { run, list } = workspace({ file: '' });
  expect(await run(`tiles ${line}`)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  expect(list()).toEqual(['file']);
});

const POINT = '{"type":"Point","coordinates":[1,2,3]}';

test.each([
  ['nowhere.gfc --out out.csv', 'lat,lon,height\n1,2,3\n', /nowhere\.gfc/],
  ['--lmax 2 --out out.csv', 'lat,lon,height\n1,2,3\n1,2,high\n', /stdin: Line 3: .*"high"/],
  ['--lmax 2 --out out.json', POINT.slice(0, -1), /stdin: This is not valid JSON/],
  ['--out out.csv', POINT, /stdin is GeoJSON, so --out must end in .geojson/],
])('heights %s fails, and writes nothing', async (line, input, message) => {
  const { run, list } = workspace();
  expect(await run(`heights ${line}`, { input })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(list()).toEqual([]);
});
