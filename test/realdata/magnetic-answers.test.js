// The files that print five or six decimals carry noise of the size of single precision, which `slack` allows for.
// Those that print one decimal are met to that digit.
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { magneticAt, magneticGrid, regularGrid } from '../../src/index.js';
import { read } from '../../src/io/index.js';
import { largestError } from '../transform/reference-values.js';
import { columnsOf, sharedBytes, sharedRows } from './gravity-files.js';

const open = async (name) =>
  name.includes('.') ? (await read(sharedBytes(`magnetic/${name}`))).model : loadModel(name);
const inMeters = (kilometers) => kilometers.map((value) => 1000 * value);

/** Within half a unit of the last digit that a column prints, and `slack`. */
function expectColumn(values, rows, column, slack = 1e-9) {
  const cells = rows.map((row) => row[column]);
  const decimals = Math.max(...cells.map((cell) => cell.split('.')[1]?.length ?? 0));
  expect(largestError(values, cells.map(Number)), `column ${column + 1}`).toBeLessThan(0.5 * 10 ** -decimals + slack);
}

describe.each([
  ['wmm2025', 'WMM2025_TEST_VALUES.txt'],
  ['WMM_2025.COF', 'WMM2025_TEST_VALUES.txt'],
  ['WMM_2020.COF', 'WMM2020_TEST_VALUES.txt'],
  ['wmmhr2025', 'WMMHR2025_FINAL_TEST_VALUES_HIGHPREC.txt'],
])("%s and NOAA's test values", (name, file) => {
  const rows = sharedRows(`magnetic/${file}`);
  const [date, kilometers, lat, lon] = columnsOf(rows);
  const height = inMeters(kilometers);
  const points = { lat, lon, height, date };

  test('all elements and rates', async () => {
    const elements = ['declination', 'inclination', 'horizontal-intensity', 'magnetic-vector', 'intensity'];
    const results = await magneticAt(await open(name), [...elements, ...elements.map((one) => `${one}-rate`)], points);
    const columns = results.flatMap((result) => (result.north ? Object.values(result) : [result]));
    expect([rows.length, columns.length]).toEqual([100, 14]);
    for (const [index, values] of columns.entries()) {
      expectColumn(values, rows, 4 + index, 2 ** -25 * Math.max(...values.map(Math.abs)));
    }
  });
});

describe.each(['igrf14', 'igrf14coeffs.txt'])("%s and IAGA's test values", (name) => {
  /** X, Y, Z and F. Some dates lie beyond 2030. */
  async function elementsAt(model, points) {
    const options = { extrapolate: true, frame: points.radius ? 'spherical' : 'ned' };
    const [vector, intensity] = await magneticAt(model, ['magnetic-vector', 'intensity'], points, options);
    const opposite = (values) => values.map((value) => -value);
    const { radial, theta, phi } = vector;
    return [...(radial ? [opposite(theta), phi, opposite(radial)] : Object.values(vector)), intensity];
  }

  test.each(['geocentric', 'geodetic'])('%s positions', async (kind) => {
    const rows = sharedRows(`magnetic/IGRF14_test_${kind}.txt`);
    const [date, kilometers, colatitude, lon] = columnsOf(rows);
    const [lat, meters] = [colatitude.map((angle) => 90 - angle), inMeters(kilometers)];
    // The heights are the other file's radii less 6378.137 km, and were rounded to 10 m for printing.
    const place =
      kind === 'geocentric'
        ? { geocentricLat: lat, radius: meters }
        : { lat, height: meters.map((height) => height + 3) };
    expect(rows).toHaveLength(2000);
    const elements = await elementsAt(await open(name), { ...place, lon, date });
    // B falls as r⁻³, so a radius in single precision moves it by this much.
    const slack = 3 * 2 ** -23 * Math.max(...elements[3]);
    for (const [index, values] of elements.entries()) expectColumn(values, rows, 4 + index, slack);
  });
});

test.each([
  ['n', 'north'],
  ['e', 'east'],
  ['z', 'down'],
])("IGRF-13 gives NOAA's grid b_%s and its rate", async (letter, component) => {
  const rows = sharedRows(`magnetic/dgrf-2010-01-01/b_${letter}.csv.gz`);
  const [, lat, lon] = columnsOf(rows);
  const grid = regularGrid({ step: 1, region: { west: lon[0], east: lon.at(-1), south: lat.at(-1), north: lat[0] } });
  const results = await magneticGrid(await open('IGRF13.shc'), ['magnetic-vector', 'magnetic-vector-rate'], grid, {
    date: 2010,
    height: 5000,
  });
  for (const [index, result] of results.entries()) expectColumn(result[component].values, rows, 4 + index);
});
