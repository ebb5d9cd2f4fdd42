// Grid files against GDAL, PROJ, xarray, h5py and NumPy, in both directions.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { gaussGrid, gravityAt, gravityGrid, regularGrid } from '../../src/index.js';
import { readField, writeProjGrid } from '../../src/io/grids/index.js';
import { MONTHS, misplacement, placeField, placeSeries, WGS84, WRITERS } from '../io/grids/samples.js';
import { readGrid } from '../support/readers.js';
import { largestError } from '../support/samples.js';

const folder = mkdtempSync(join(tmpdir(), 'tesseral-grids-'));
afterAll(() => rmSync(folder, { recursive: true }));
const save = (name, bytes) => writeFileSync(join(folder, name), bytes);
const load = (name) => readFileSync(join(folder, name));

function run(program, parameters, input) {
  const env = { ...process.env, GDAL_PAM_ENABLED: 'NO', PROJ_NETWORK: 'OFF' };
  const { error, status, stdout, stderr } = spawnSync(program, parameters, {
    cwd: folder,
    encoding: 'utf8',
    input,
    env,
  });
  expect({ error, status }, stderr).toEqual({ error: undefined, status: 0 });
  return stdout;
}
const gdal = (line) => run(line.split(' ')[0], line.split(' ').slice(1));

const GRID = regularGrid({ step: 2, region: { west: 100, east: 180, south: -20, north: 30 }, registration: 'cell' });
const METADATA = { quantity: 'water', unit: 'm', model: 'é 日本', lmax: 96, tideSystem: 'zero-tide', ellipsoid: WGS84 };

describe('GDAL reads', () => {
  test.each([
    ['geotiff', 'a.tif'],
    ['netcdf', 'a.nc'],
    ['netcdf4', 'a.nc4'],
  ])('a series in %s', async (format, name) => {
    save(name, await WRITERS[format](placeSeries(GRID, METADATA)));
    const info = JSON.parse(gdal(`gdalinfo -json ${name}`));
    expect(info.geoTransform).toEqual([100, 2, 0, 30, 0, -2]);
    expect(info.coordinateSystem.wkt).toMatch(/ID\["EPSG",4326\]\]$/);
    expect(info.bands.map(({ unit }) => unit)).toEqual(['m', 'm', 'm']);
    expect(gdal(`gdallocationinfo -valonly -geoloc ${name} 102.5 29.5`)).toBe('29103\n29103.25\n29103.5\n');
  });

  test.each(['xyz', 'gtx'])('%s', async (format) => {
    save(`a.${format}`, await WRITERS[format](placeField(GRID)));
    expect(gdal(`gdallocationinfo -valonly -geoloc a.${format} 102.5 29.5`)).toBe('29103\n');
  });
});

describe('what GDAL writes is read', () => {
  test.each([
    '-co COMPRESS=LZW -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16',
    '-ot Int32 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co BIGTIFF=YES',
    '-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3',
    '-ot Float32 -co COMPRESS=ZSTD',
    '-ot Float32 -co COMPRESS=LERC',
    '-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=PACKBITS',
    '-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2',
    '-ot Float32 -co ENDIANNESS=BIG -co COMPRESS=LERC',
    '-co COMPRESS=LZW -co PREDICTOR=2',
    '-of COG -co BLOCKSIZE=16 -mo AREA_OR_POINT=Point',
    '-mo SCALE=24000',
    '-of netCDF',
    '-of netCDF -co FORMAT=NC4 -co COMPRESS=DEFLATE -co WRITE_BOTTOMUP=NO',
    '-of GTX -ot Float32',
    '-of XYZ',
    '-of XYZ -co ADD_HEADER_LINE=YES -co COLUMN_SEPARATOR=,',
  ])('%s', async (flags) => {
    save('in.tif', await WRITERS.geotiff(placeField(GRID, { ellipsoid: WGS84 })));
    const name = `out.${{ netCDF: 'nc', GTX: 'gtx', XYZ: 'xyz' }[/-of (\w+)/.exec(flags)?.[1]] ?? 'tif'}`;
    gdal(`gdal_translate ${flags} in.tif ${name}`);
    const field = await readField(load(name));
    expect([field.grid.equals(GRID), misplacement(field)]).toEqual([true, 0]);
  });

  test.each(['GTiff', 'netCDF'])('%s with scale, offset and no data', async (driver) => {
    save('in.tif', await WRITERS.geotiff(placeField(GRID, METADATA)));
    gdal(`gdal_translate -of ${driver} -ot Int16 -a_scale 0.5 -a_offset 7 -a_nodata 29103 in.tif packed`);
    const { values, metadata } = await readField(load('packed'));
    expect([[...values.subarray(0, 3)], metadata.ellipsoid]).toEqual([[14557.5, Number.NaN, 14559.5], WGS84]);
  });

  test('rows from the south, interleaved bands, and a mask', async () => {
    const field = placeField(GRID, METADATA);
    field.values[1] = 0;
    save('in.tif', await WRITERS.geotiff({ a: field, b: placeField(GRID, METADATA, 1) }));
    const mask = '-mask 1 --config GDAL_TIFF_INTERNAL_MASK YES';
    gdal(
      `gdal_translate -a_ullr 100 -20 180 30 -co INTERLEAVE=PIXEL -co COMPRESS=LZW -co PREDICTOR=2 ${mask} in.tif flipped.tif`,
    );
    const { variables } = await readGrid(load('flipped.tif'));
    expect(variables.b.grid.equals(GRID)).toBe(true);
    expect([...variables.b.values.subarray(-40, -37)]).toEqual([29102, Number.NaN, 29106]);
  });

  test.each([
    ['-of GTiff -a_srs EPSG:3857', /in a projection.*gdalwarp/],
    ['-of netCDF -a_srs EPSG:3857', /Projected.*gdalwarp/],
    ['-of GTiff -a_srs EPSG:4807', /not in degrees/],
    ['-of GTiff -ot Int64', /64-bit integers/],
    ['-of GTiff -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=3', /big-endian with predictor 3/],
  ])('but not %s', async (flags, message) => {
    save('in.tif', await WRITERS.geotiff(placeField(GRID)));
    gdal(`gdal_translate ${flags} in.tif refused`);
    await expect(readGrid(load('refused'))).rejects.toThrow(message);
  });
});

test.each(['geotiff', 'gtx'])("PROJ's cct applies an exported geoid in %s", async (format) => {
  const model = await loadModel('egm96');
  const geoid = await gravityGrid(model, 'geoid', regularGrid({ step: 1, west: -180 }));
  save(`geoid.${format}`, await writeProjGrid(geoid, { format }));
  // The last point lies between the last column and the first.
  const [lat, lon] = [
    [48, -33, 90, 10, 10],
    [11, -70, 0, 179, -180],
  ];
  const expected = [...(await gravityAt(model, 'geoid', { lat, lon }))];
  expected.push((expected[3] + expected[4]) / 2);
  const input = [...lat.map((_, point) => `${lon[point]} ${lat[point]}`), '179.5 10']
    .map((row) => `${row} 100 0\n`)
    .join('');
  const output = run('cct', ['-d', '7', '+proj=vgridshift', `+grids=./geoid.${format}`], input);
  const heights = output
    .trim()
    .split('\n')
    .map((line) => 100 - line.trim().split(/\s+/)[2]);
  expect(largestError(heights, expected)).toBeLessThan(4e-6); // float32
});

test('xarray, h5py and NumPy read fields and series', async () => {
  const grid = gaussGrid(3, { rowOrder: 'south-first' });
  const data = { water: placeSeries(grid, METADATA), mask: placeField(grid) };
  data.mask.values[0] = Number.NaN;
  for (const format of ['netcdf', 'netcdf4', 'npz', 'npy']) save(format, await WRITERS[format](data));
  const program = `
import json, h5py, numpy as np, xarray as xr
def describe(water, mask, lat, lon, time, bounds, attributes):
    expected = 1000 * np.asarray(lat)[:, None] + np.asarray(lon) + np.arange(3)[:, None, None] / 4
    days = lambda array: np.datetime_as_string(np.asarray(array).ravel(), "ms").tolist()
    return dict(error=float(abs(water - expected).max()), gaps=int(np.isnan(mask).sum()), time=days(time),
        bounds=days(bounds), attributes={key: np.asarray(value).item() for key, value in attributes.items()})
results = []
for name, engine in [("netcdf", "netcdf4"), ("netcdf", "scipy"), ("netcdf4", "netcdf4")]:
    file = xr.open_dataset(name, engine=engine)
    assert file.water.dims == ("time", "lat", "lon") and "bnds" not in file.variables
    results.append(describe(file.water, file.mask, file.lat, file.lon, file.time, file.time_bnds, file.water.attrs))
file = np.load("npz")
attributes = json.loads(str(file["metadata"]))["variables"]["water"]
attributes["units"] = attributes["unit"]
results.append(describe(*(file[key] for key in ["water", "mask", "lat", "lon", "time", "time_bounds"]), attributes))
assert np.array_equal(h5py.File("netcdf4")["water"], file["water"]) and np.array_equal(np.load("npy")[0], file["water"])
print(json.dumps(results))`;
  const peers = execFileSync('scripts/install-peers.sh', ['netcdf'], { encoding: 'utf8' }).trim();
  const stamp = (date) => new Date(date).toISOString().slice(0, -1);
  const expected = {
    error: 0,
    gaps: 1,
    time: MONTHS.map(({ date }) => stamp(date)),
    bounds: MONTHS.flatMap(({ start, end }) => [stamp(start), stamp(end)]),
    attributes: { units: 'm', model: 'é 日本', lmax: 96, tide_system: 'zero-tide', ellipsoid_name: 'WGS84' },
  };
  expect(JSON.parse(run(join(peers, 'bin/python'), ['-c', program]))).toMatchObject(Array(4).fill(expected));
});
