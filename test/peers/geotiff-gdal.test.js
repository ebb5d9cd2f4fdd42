import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Field } from '../../src/core/field.js';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { writeGeoTiff } from '../../src/io/grids/index.js';

const folder = mkdtempSync(join(tmpdir(), 'tesseral-gdal-'));
const path = join(folder, 'field.tif');
afterAll(() => rmSync(folder, { recursive: true }));

const WGS84 = { name: 'WGS84', semiMajorAxis: 6378137, flattening: 1 / 298.257223563 };

function gdal(program, ...parameters) {
  const { error, status, stdout, stderr } = spawnSync(program, parameters, { encoding: 'utf8' });
  expect({ error, status, stderr }).toEqual({ error: undefined, status: 0, stderr: '' });
  return stdout;
}

/** Writes 1000·latitude + longitude, so that a value tells where it belongs, and returns what gdalinfo sees. */
async function describeInGdal(grid, metadata, change = () => {}) {
  const values = Float64Array.from(
    [...grid.latitudes].flatMap((lat) => [...grid.longitudes].map((lon) => 1000 * lat + lon)),
  );
  change(values);
  writeFileSync(path, await writeGeoTiff(new Field(grid, values, metadata)));
  return JSON.parse(gdal('gdalinfo', '-json', '-proj4', path));
}

const valueAt = (lat, lon) => Number(gdal('gdallocationinfo', '-valonly', '-geoloc', path, `${lon}`, `${lat}`));

describe('a GeoTIFF in GDAL', () => {
  test('nodes are points', async () => {
    const info = await describeInGdal(regularGrid({ step: 2, west: -180 }), { ellipsoid: WGS84 });
    expect(info.coordinateSystem.wkt).toMatch(/ID\["EPSG",4326\]\]$/);
    expect(info.metadata[''].AREA_OR_POINT).toBe('Point');
    expect(info.geoTransform).toEqual([-181, 2, 0, 91, 0, -2]);
    expect([valueAt(48.9, 10.9), valueAt(47.1, 9.1), valueAt(-90, -180)]).toEqual([48010, 48010, -90180]);
  });

  test('cells are areas', async () => {
    const region = { west: 170, east: -170, south: -20, north: 10 };
    const info = await describeInGdal(regularGrid({ step: 2, region, registration: 'cell' }), { ellipsoid: WGS84 });
    expect(info.metadata[''].AREA_OR_POINT).toBe('Area');
    expect(info.geoTransform).toEqual([170, 2, 0, 10, 0, -2]);
    expect([valueAt(9.9, 170.1), valueAt(8.1, 171.9), valueAt(-19.9, 189.9)]).toEqual([9171, 9171, -18811]);
  });

  test.each([
    [{ name: 'GRS80', semiMajorAxis: 6378137, flattening: 1 / 298.257222101 }, '+ellps=GRS80'],
    [{ name: 'Mars | α=1', semiMajorAxis: 3396190, flattening: 1 / 169.8 }, '+a=3396190 +rf=169.8'],
    [{ name: 'Moon', semiMajorAxis: 1737400, flattening: 0 }, '+R=1737400'],
    [undefined, '+R=6371008.7714'],
  ])('%j is %s', async (ellipsoid, shape) => {
    const info = await describeInGdal(regularGrid({ step: 30 }), { ellipsoid });
    expect(info.coordinateSystem.proj4).toBe(`+proj=longlat ${shape} +no_defs`);
  });

  test('the unit and all metadata arrive as they were', async () => {
    const model = 'A & B <Item name="x">&amp;</Item> é 日本';
    const metadata = { quantity: 'gravity', unit: 'm/s^2', model, lmax: 360, height: 0, ellipsoid: WGS84 };
    const info = await describeInGdal(regularGrid({ step: 30 }), { ...metadata, zeroDegreeTerm: '−0.53 m' });
    expect(info.bands).toMatchObject([{ type: 'Float64', unit: 'm/s^2', description: 'gravity' }]);
    expect(info.metadata['']).toEqual({
      AREA_OR_POINT: 'Point',
      quantity: 'gravity',
      unit: 'm/s^2',
      model,
      lmax: '360',
      height: '0',
      ellipsoid_name: 'WGS84',
      ellipsoid_semi_major_axis: '6378137',
      ellipsoid_flattening: `${WGS84.flattening}`,
      zero_degree_term: '−0.53 m',
    });
  });

  test('NaN is no data', async () => {
    const info = await describeInGdal(regularGrid({ step: 30 }), {}, (values) => values.fill(Number.NaN, 0, 3));
    expect(info.bands[0].noDataValue).toBe('NaN');
  });
});
