// Every grid and table of points in the shared data, against its text or against xarray and NumPy.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { clenshawCurtisGrid, gaussGrid } from '../../src/index.js';
import { readField, readPointTable } from '../../src/io/index.js';
import { readGrid } from '../support/readers.js';
import { sharedBytes } from './gravity-files.js';

const ROOT = fileURLToPath(new URL('../../../shared/data/', import.meta.url));
const filesLike = (pattern) =>
  readdirSync(ROOT, { recursive: true })
    .filter((path) => pattern.test(path))
    .sort();

/** The rows of a text that begin with a number. */
function numberRows(path) {
  const text = (path.endsWith('.gz') ? gunzipSync(sharedBytes(path)) : sharedBytes(path)).toString('latin1');
  return text
    .split('\n')
    .filter((line) => /^\s*-?\d/.test(line))
    .map((line) =>
      line
        .trim()
        .split(/[\s,]+/)
        .map(Number),
    );
}

/** How many rows differ from the field at their node. */
function mismatches({ grid, values }, rows) {
  const { latitudeRange, west, longitudeStep } = grid.geometry;
  return rows.filter(([lat, lon, value]) => {
    const place = [(latitudeRange.north - lat) / latitudeRange.step, (lon - west) / longitudeStep];
    const [row, column] = place.map(Math.round);
    return (
      Math.abs(place[0] - row) + Math.abs(place[1] - column) > 1e-9 || values[row * grid.columns + column] !== value
    );
  }).length;
}

test('the .gdf files', async () => {
  const units = [];
  for (const path of filesLike(/\.gdf(\.gz)?$/)) {
    const field = await readField(sharedBytes(path));
    const rows = numberRows(path).map(([lon, lat, value]) => [lat, lon, value]);
    expect([field.grid.size, mismatches(field, rows), field.metadata.ellipsoid.name]).toEqual([
      rows.length,
      0,
      'WGS84',
    ]);
    units.push(field.metadata.unit);
  }
  expect(units).toEqual(['m', 'mGal', 'mGal', 'mGal', 'mGal', 'm^2/s^2', 'm^2/s^2']);
});

test.each(['n', 'e', 'z'])("NOAA's magnetic grid b_%s", async (axis) => {
  const path = `magnetic/dgrf-2010-01-01/b_${axis}.csv.gz`;
  const series = Object.values((await readGrid(sharedBytes(path))).variables);
  const rows = numberRows(path);
  expect([series.length, series[1].metadata.unit, series[1].grid.size]).toEqual([3, 'nT', rows.length]);
  for (const [index, { fields, dates }] of series.entries()) {
    expect(dates).toEqual([new Date('2010-01-01')]);
    expect(
      mismatches(
        fields[0],
        rows.map((row) => [row[1], row[2], row[3 + index]]),
      ),
    ).toBe(0);
  }
});

test('the sparse Greenland load', async () => {
  const path = 'grace/load-test/out.green_ice.grid.0.5.2008.cmh20.gz';
  await expect(readField(sharedBytes(path))).rejects.toThrow(/gapValue/);
  const field = await readField(sharedBytes(path), { gapValue: Number.NaN });
  const rows = numberRows(path).map(([lon, lat, value]) => [lat, lon, value]);
  expect([mismatches(field, rows), field.values.filter(Number.isFinite).length]).toEqual([0, rows.length]);
});

test('the NetCDF-4 and .npy files', async () => {
  const paths = filesLike(/\.(nc4?|npy)$/);
  const program = `
import hashlib, json, sys, numpy as np, xarray as xr
digest = lambda array: hashlib.sha256(np.ascontiguousarray(array, "f8")).hexdigest()
def describe(path):
    if path.endswith(".npy"):
        return dict(values=digest(np.load(path)))
    [array] = [each for each in xr.open_dataset(path).data_vars.values() if each.ndim == 3]
    array = array.sortby(array.dims[1], ascending=False)
    time, lat, lon = (array[name].values for name in array.dims)
    return dict(values=digest(array), lat=digest(lat), lon=digest(lon), name=array.name, unit=array.units,
        dates=[f"{each}Z" for each in np.datetime_as_string(time, "ms")])
print(json.dumps([describe(path) for path in sys.argv[1:]]))`;
  const peers = execFileSync('scripts/install-peers.sh', ['netcdf'], { encoding: 'utf8' }).trim();
  const expected = JSON.parse(execFileSync(`${peers}/bin/python`, ['-c', program, ...paths], { cwd: ROOT }));
  const digest = (...arrays) =>
    arrays.reduce((hash, array) => hash.update(Float64Array.from(array)), createHash('sha256')).digest('hex');
  expect(paths).toHaveLength(29);
  for (const [index, path] of paths.entries()) {
    const grid = path.includes('gaussian') ? gaussGrid(71) : clenshawCurtisGrid({ rows: 73, columns: 144 });
    const [[name, data]] = Object.entries((await readGrid(sharedBytes(path), { grid })).variables);
    expect(
      {
        name,
        values: digest(...(data.fields ?? [data]).map(({ values }) => values)),
        lat: digest(data.grid.latitudes),
        lon: digest(data.grid.longitudes),
        unit: data.metadata.unit,
        dates: data.dates?.map((date) => date.toISOString()),
      },
      path,
    ).toMatchObject(expected[index]);
  }
});

const WMM = ['date', 'height_km', 'lat', 'lon'];
const others = (count) => Array.from({ length: count }, (_, index) => `value_${index}`);
const wmmPoint = ([, height, lat, lon]) => ({ lat, lon, height: 1000 * height });

test.each([
  ['reference/icgem/icgem_test_data.csv', undefined, ([lon, lat]) => ({ lat, lon, height: 0 })],
  ['reference/nga/egm96_test_values.txt', undefined, ([lat, lon]) => ({ lat, lon, height: 0 })],
  ['magnetic/WMM2025_TEST_VALUES.txt', undefined, ([, , lat, lon]) => ({ lat, lon, height: 0 })],
  ['magnetic/WMM2020_TEST_VALUES.txt', [...WMM, ...others(14)], wmmPoint],
  ['magnetic/WMMHR2025_FINAL_TEST_VALUES_HIGHPREC.txt', [...WMM, ...others(14)], wmmPoint],
  ['magnetic/WMM2020testvalues.txt', [...WMM, ...others(15)], wmmPoint],
  [
    'magnetic/IGRF14_test_geodetic.txt',
    ['date', 'height_km', 'colatitude', 'lon', ...others(4)],
    ([, height, colatitude, lon]) => ({ lat: 90 - colatitude, lon, height: 1000 * height }),
  ],
  [
    'magnetic/IGRF14_test_geocentric.txt',
    ['date', 'radius_km', 'colatitude', 'lon', ...others(4)],
    ([, radius, colatitude, lon]) => ({ geocentricLat: 90 - colatitude, lon, radius: 1000 * radius }),
  ],
])('the points of %s', async (path, columns, pointOf) => {
  const { batches, hasDates } = await readPointTable(sharedBytes(path), { columns, dates: true, geocentric: true });
  const { positions, dates, rows } = (await batches.next()).value;
  const points = rows.map((_, row) =>
    Object.fromEntries(Object.entries(positions).map(([key, list]) => [key, list[row]])),
  );
  expect(points).toEqual(numberRows(path).map(pointOf));
  expect([hasDates, dates]).toEqual(
    path.startsWith('magnetic') ? [true, numberRows(path).map(([year]) => year)] : [false, []],
  );
});
