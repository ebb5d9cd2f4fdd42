import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { rewriteValues } from '../../src/gis/heights/geojson-text.js';
import { createGeoidInterpolator, toEllipsoidal, toOrthometric } from '../../src/gis/index.js';
import { GravityModel, gravityAt } from '../../src/index.js';
import { errorLike, largestError } from '../support/samples.js';
import { earthLike, places } from './support.js';

// The test points that NGA publishes with EGM96, printed to 1 mm.
const NGA = {
  lat: [38.628155, -14.621217, 46.874319, -23.617446, 38.625473, -0.466744],
  lon: [269.779155 - 360, 305.021114, 102.448729, 133.874712, 359.9995, 0.0023],
};
const UNDULATIONS = [-31.629, -2.966, -43.572, 15.868, 50.065, 17.33];

const model = earthLike(24);
let egm96;

beforeAll(async () => {
  egm96 = await loadModel('egm96');
});

describe('points', () => {
  test("heights differ by NGA's undulations, in the right direction", async () => {
    const above = UNDULATIONS.map((undulation) => 100 + undulation);
    const below = UNDULATIONS.map((undulation) => 100 - undulation);
    expect(largestError(await toOrthometric(egm96, { ...NGA, height: 100 }), below)).toBeLessThan(5e-4);
    expect(largestError(await toEllipsoidal(egm96, { ...NGA, height: 100 }), above)).toBeLessThan(5e-4);
  });

  test('a point gives a number, and the way back returns it', async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const point = fc.record({ lat: between(-90, 90), lon: between(-720, 720), height: between(-1e4, 1e4) });
    const property = fc.asyncProperty(point, async (given) => {
      const height = await toOrthometric(model, given);
      expect(height).toBeTypeOf('number');
      expect(await toEllipsoidal(model, { ...given, height })).toBeCloseTo(given.height, 10);
    });
    await fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test('inputs stay as they were, and no points give none', async () => {
    const height = Float64Array.of(1, 2);
    expect(await toOrthometric(model, { lat: 0, lon: 0, height })).toHaveLength(2);
    expect([...height]).toEqual([1, 2]);
    expect(await toOrthometric(model, { lat: [], lon: [], height: [] })).toHaveLength(0);
  });

  test.each([[undefined], [null], ['egm96'], [Promise.resolve(model)]])('%o is no geoid', async (geoid) => {
    const expected = errorLike(expect, 'invalid-argument', /Heights need the geoid of a gravity model/);
    await expect(toOrthometric(geoid, { lat: 0, lon: 0, height: 0 })).rejects.toEqual(expected);
    await expect(toEllipsoidal(geoid, { type: 'FeatureCollection', features: [] })).rejects.toEqual(expected);
    await expect(createGeoidInterpolator(geoid)).rejects.toEqual(expected);
  });

  test.each([
    [{ lat: 0, lon: 0 }, 'invalid-argument', /height must be/],
    [{ lat: [0, 91], lon: 0, height: 0 }, 'invalid-argument', /lat\[1\]/],
    [{ lat: 0, lon: 0, height: [1, Number.NaN] }, 'not-finite', /height\[1\]/],
    [{ lat: [0, 1], lon: 0, height: [1] }, 'size-mismatch', /pair up/],
  ])('%o is refused', async (points, code, message) => {
    await expect(toOrthometric(model, points)).rejects.toEqual(errorLike(expect, code, message));
  });
});

describe('GeoJSON', () => {
  const at = (index, height, ...rest) => [NGA.lon[index], NGA.lat[index], height, ...rest];
  const collection = (place) => ({
    type: 'FeatureCollection',
    name: 'survey',
    features: [
      {
        type: 'Feature',
        id: 7,
        properties: { coordinates: [1, 2, 3] },
        geometry: { type: 'Point', coordinates: place(0, 5, 99) },
      },
      { type: 'Feature', properties: null, geometry: null },
      {
        type: 'Feature',
        properties: {},
        geometry: {
          type: 'GeometryCollection',
          geometries: [
            { type: 'MultiPoint', coordinates: [place(1, 0), [3, 4]] },
            { type: 'LineString', coordinates: [place(2, 1), place(3, 2)] },
            { type: 'MultiLineString', coordinates: [[place(4, 1), place(5, 2)]] },
            { type: 'Polygon', coordinates: [[0, 1, 2, 0].map((index) => place(index, 8))] },
            { type: 'MultiPolygon', coordinates: [[[3, 4, 5, 3].map((index) => place(index, -8))]] },
            { type: 'Point', coordinates: [] },
          ],
        },
      },
    ],
  });

  test('every height of every geometry changes, and nothing else, in a copy', async () => {
    const given = collection(at);
    const expected = collection((index, height, ...rest) =>
      at(index, expect.closeTo(height - UNDULATIONS[index], 3), ...rest),
    );
    expect(await toOrthometric(egm96, given)).toEqual(expected);
    expect(given).toEqual(collection(at));
  });

  test('a position that is used twice moves once, and a box follows its heights', async () => {
    const shared = at(0, 0);
    const line = { type: 'LineString', bbox: [-91, 38, 0, 0, 39, 0], coordinates: [shared, at(4, 0), shared] };
    const { bbox, coordinates } = await toEllipsoidal(egm96, line);
    expect(bbox).toEqual([-91, 38, expect.closeTo(-31.629, 3), 0, 39, expect.closeTo(50.065, 3)]);
    expect(coordinates[2]).toEqual(coordinates[0]);
    expect(line.bbox[2]).toBe(0);
  });

  const system = (name) => ({ type: 'Point', coordinates: [1, 2, 3], crs: { type: 'name', properties: { name } } });

  test.each([
    'urn:ogc:def:crs:OGC:1.3:CRS84',
    'urn:ogc:def:crs:EPSG::4979',
    'EPSG:4326',
    'urn:ogc:def:crs:EPSG:6.6:4326',
  ])('the system %s is in degrees', async (name) => {
    expect((await toOrthometric(model, system(name))).coordinates[2]).not.toBe(3);
  });

  test.each([
    ['urn:ogc:def:crs:EPSG::4979', toOrthometric, 'urn:ogc:def:crs:EPSG::4326'],
    ['EPSG:4937', toOrthometric, 'EPSG:4258'],
    ['http://www.opengis.net/def/crs/OGC/0/CRS84h', toOrthometric, 'http://www.opengis.net/def/crs/OGC/0/CRS84'],
    ['EPSG:9707', toEllipsoidal, 'EPSG:4979'],
    ['EPSG:9518', toEllipsoidal, 'EPSG:4979'],
  ])('heights of %s convert one way only, and then lose that name', async (name, convert, renamed) => {
    const given = system(name);
    expect((await convert(model, given)).crs).toEqual(system(renamed).crs);
    expect(given).toEqual(system(name));
    const text = await rewriteValues(JSON.stringify(given, null, 1), (root) => convert(model, root));
    expect(text).toBe(JSON.stringify(await convert(model, given), null, 1));
    const [other, kind] = convert === toOrthometric ? [toEllipsoidal, 'ellipsoidal'] : [toOrthometric, 'orthometric'];
    await expect(other(model, given)).rejects.toThrow(`Its heights are ${kind} already`);
  });

  test('so do those of a system that is given by its code', async () => {
    const crs = (code) => ({ type: 'EPSG', properties: { code } });
    expect((await toOrthometric(model, { ...system(), crs: crs(4979) })).crs).toEqual(crs(4326));
  });

  test.each([
    [{ type: 'Point', coordinates: [1, 2] }, /no position has a height/],
    [
      {
        type: 'LineString',
        coordinates: [
          [0, 0, 0],
          [35, 139, 0],
        ],
      },
      /coordinates\[1\] has longitude 35 and latitude 139/,
    ],
    [{ type: 'Point', coordinates: [1, 2, null] }, /coordinates must be a position/],
    [{ type: 'Polygon', coordinates: [[1, 2, 3]] }, /coordinates\[0\]\[0\] must be a position/],
    [{ type: 'FeatureCollection', features: [{ type: 'Topology' }] }, /features\[0\] has the type "Topology"/],
    [system('EPSG:3857'), /crs names "EPSG:3857"/],
    [system('EPSG:24326'), /crs names/],
  ])('%j is refused', async (geoJson, message) => {
    await expect(toOrthometric(model, geoJson)).rejects.toEqual(errorLike(expect, 'invalid-argument', message));
  });

  test('text keeps all but its heights, to the letter', async () => {
    const text = (height) =>
      `{ "type":"Feature", "id": 12345678901234567891,\r\n"properties": {"2" : 1.0, "c": ["d:", ":"], "1": "a \\" 5 \\\\", "e": -1E+2},
        "geometry": {"coordinates": [ 10.50, 2e1, ${height} ], "type": "Point"}}`;
    const expected = await toOrthometric(model, { lat: 20, lon: 10.5, height: 3 });
    expect(await rewriteValues(text('3.00'), (root) => toOrthometric(model, root))).toBe(text(expected));
  });
});

describe('the interpolator', () => {
  async function errorOf(interpolator, source, count, options) {
    const points = places(count);
    const exact = await gravityAt(source, 'geoid', points, options);
    return largestError(
      points.lat.map((lat, index) => interpolator.heightAt({ lat, lon: points.lon[index] })),
      exact,
    );
  }

  test.each([
    [1, {}],
    [1e-3, { lmax: 10 }],
    [1e-8, {}],
    [1e-6, { geoidMethod: 'equipotential' }],
  ])('keeps within %d m with %o', async (tolerance, options) => {
    const geoid = await createGeoidInterpolator(model, { tolerance, ...options });
    expect(geoid.errorBound).toBeLessThanOrEqual(tolerance);
    expect(await errorOf(geoid, model, 2000, options)).toBeLessThan(geoid.errorBound);
  });

  test('keeps its bound, and comes near it, where one wave of the highest degree makes the error', async () => {
    const smooth = earthLike(2);
    const coefficients = smooth.coefficients.copy({ lmax: 60 });
    coefficients.set(60, 60, 1e-4);
    const wave = new GravityModel({ ...smooth, coefficients, geoidRecipe: { ...smooth.geoidRecipe, lmax: 60 } });
    const geoid = await createGeoidInterpolator(wave, { tolerance: 1 });
    const error = await errorOf(geoid, wave, 2000);
    expect(error).toBeLessThan(geoid.errorBound);
    expect(error).toBeGreaterThan(geoid.errorBound / 100);
  });

  test('stands in for its model, and refuses what it cannot keep', async () => {
    const geoid = await createGeoidInterpolator(model);
    const points = { ...places(20), height: 5 };
    expect(largestError(await toOrthometric(geoid, points), await toOrthometric(model, points))).toBeLessThan(1e-3);
    await expect(toOrthometric(geoid, points, { lmax: 2 })).rejects.toThrow(/lmax must be given to createGeoid/);
    expect(() => geoid.heightAt({ lat: 100, lon: 0 })).toThrow(/lat must be a latitude/);
    expect(() => geoid.toOrthometric({ lat: 0, lon: 0 })).toThrow(/height must be a number/);
    await expect(createGeoidInterpolator(model, { tolerance: 1e-16 })).rejects.toEqual(
      errorLike(expect, 'limit-exceeded', /the best bound is/),
    );
  });
});
