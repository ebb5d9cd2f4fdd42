import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import {
  Coefficients,
  Ellipsoid,
  GRS80,
  GravityModel,
  gaussGrid,
  gravityAt,
  gravityGrid,
  QUANTITIES,
  regularGrid,
  WGS84,
} from '../../src/index.js';
import { largestError } from '../transform/reference-values.js';
import { pointMassBody } from './point-masses.js';

const egm96 = await loadModel('egm96');
const NAMES = ['geoid', 'height-anomaly', 'potential', 'gravitation', 'gravity'];
const TOLERANCES = { m: 1e-6, 'm^2/s^2': 1e-6, 'm/s^2': 1e-12 };

const nodesOf = (grid) => ({
  lat: [...grid.latitudes].flatMap((lat) => Array(grid.columns).fill(lat)),
  lon: [...grid.latitudes].flatMap(() => [...grid.longitudes]),
});

describe.each([
  ['WGS84', WGS84],
  ['a small sphere', new Ellipsoid({ name: 'S', semimajorAxis: 17e5, flattening: 0, gm: 5e12, angularVelocity: 0 })],
])('point masses on %s', (_, ellipsoid) => {
  const masses = [
    { share: 0.997, distance: 1e-4, lat: 10, lon: 20 },
    { share: 0.002, distance: 0.7, lat: 62, lon: -115 },
    { share: 0.001, distance: 0.75, lat: -33, lon: 48 },
  ];
  const { model, exact } = pointMassBody(ellipsoid, masses, 130);

  test.each(NAMES)('%s on a grid from pole to pole equals the closed form', async (quantity) => {
    const grid = regularGrid({ step: 15, west: -170 });
    const height = quantity === 'geoid' ? undefined : 4321;
    const { values } = await gravityGrid(model, quantity, grid, { ellipsoid, height });
    const { lat, lon } = nodesOf(grid);
    const expected = lat.map((_, node) => exact[quantity](lat[node], lon[node], height));
    expect(largestError(values, expected)).toBeLessThan(TOLERANCES[QUANTITIES[quantity].unit]);
  });

  test.each(NAMES)('%s at points with their own heights equals the closed form', async (quantity) => {
    const lat = [45, -90, 62, 90, -33, 0, 89.9999, -12.3];
    const lon = [7, 123, -115, -60, 408, 180, 10, -179.9];
    const height = [0, 2800, -400, 4e5, 8848, 2e7, 10, 1e4];
    const expected = lat.map((_, point) => exact[quantity](lat[point], lon[point], height[point]));
    const values = await gravityAt(model, quantity, { lat, lon, height }, { ellipsoid });
    expect(largestError(values, expected)).toBeLessThan(TOLERANCES[QUANTITIES[quantity].unit]);
  });
});

test('the zonal series of an ellipsoid has its normal gravity at any height, and a geoid of zero', async () => {
  const coefficients = Coefficients.zeros(20);
  for (let degree = 0; degree <= 20; degree++) coefficients.set(degree, 0, WGS84.zonalCoefficient(degree));
  const model = new GravityModel({ name: 'normal', gm: WGS84.gm, radius: WGS84.semimajorAxis, coefficients });
  const points = { lat: [45, 45, -30, 70, 90], lon: 0, height: [0, 9e3, 4e5, 2e7, 1e5] };
  const normal = points.lat.map((lat, point) => WGS84.normalGravity(lat, points.height[point]));
  expect(largestError(await gravityAt(model, 'gravity', points), normal)).toBeLessThan(1e-13);
  expect(largestError(await gravityAt(model, 'geoid', points), [0, 0, 0, 0, 0])).toBeLessThan(1e-8);
});

describe('EGM96', () => {
  test("the geoid is within 2 mm of the test values of NGA's program F477", async () => {
    const lat = [38.628155, -14.621217, 46.874319, -23.617446, 38.625473, -0.466744];
    const lon = [269.779155, 305.021114, 102.448729, 133.874712, 359.9995, 0.0023];
    const values = await gravityAt(egm96, 'geoid', { lat, lon });
    expect(largestError(values, [-31.629, -2.966, -43.572, 15.868, 50.065, 17.33])).toBeLessThan(2e-3);
  });

  test("on the equipotential, and not at Bruns' estimate, the potential is U0", async () => {
    const points = { lat: [4.7, -8.4, 30, 90, -75], lon: [78.8, 147.3, 85, 0, 200] };
    const misfit = async (height) => {
      const potential = await gravityAt(egm96, 'potential', { ...points, height });
      const wanted = points.lat.map((lat, at) => WGS84.surfacePotential - WGS84.centrifugalPotential(lat, height[at]));
      return largestError(potential, wanted) / 9.8;
    };
    expect(await misfit(await gravityAt(egm96, 'geoid', points, { geoidMethod: 'equipotential' }))).toBeLessThan(1e-6);
    expect(await misfit(await gravityAt(egm96, 'height-anomaly', points))).toBeGreaterThan(1e-3);
  });

  test.each(NAMES)('%s is the same on a grid, at points, and a turn to the west or east', async (quantity) => {
    const tolerance = TOLERANCES[QUANTITIES[quantity].unit];
    const region = { west: 170, east: -170, south: -90, north: 90 };
    for (const grid of [regularGrid({ step: 10, region }), gaussGrid(3)]) {
      const { values } = await gravityGrid(egm96, quantity, grid);
      const { lat, lon } = nodesOf(grid);
      for (const turn of [-360, 0, 360]) {
        const turned = await gravityAt(egm96, quantity, { lat, lon: lon.map((one) => one + turn) });
        expect(largestError(turned, values)).toBeLessThan(tolerance);
      }
    }
    const pole = await gravityAt(egm96, quantity, { lat: -90, lon: [0, 90, 211] });
    expect(largestError(pole, Array(3).fill(pole[0]))).toBeLessThan(tolerance);
  });

  test.each(NAMES)('%s with lmax equals that of the model cut there, which stays as it was', async (quantity) => {
    const cut = await loadModel('egm96', { lmax: 8 });
    const points = { lat: [30, -50], lon: [85, 10] };
    expect(await gravityAt(cut, quantity, points)).toEqual(await gravityAt(egm96, quantity, points, { lmax: 8 }));
    expect(cut).toEqual(await loadModel('egm96', { lmax: 8 }));
  });
});

test('an official geoid stops at the degree of its recipe', async () => {
  const model = new GravityModel({ ...egm96, geoidRecipe: { ...egm96.geoidRecipe, lmax: 30 } });
  const points = { lat: [30, -50], lon: [85, 10] };
  const values = await gravityAt(model, 'geoid', points);
  expect(values).toEqual(await gravityAt(egm96, 'geoid', points, { lmax: 30 }));
  expect(values.metadata.lmax).toBe(30);
});

test('points beyond the first slice keep their own coordinates', async () => {
  const ramp = (step) => Array.from({ length: 9000 }, (_, index) => index * step);
  const points = { lat: ramp(0.01), lon: ramp(0.03), height: ramp(5) };
  const all = await gravityAt(egm96, 'gravity', points, { lmax: 10 });
  for (const index of [4095, 4096, 8999]) {
    const point = { lat: points.lat[index], lon: points.lon[index], height: points.height[index] };
    expect(all[index]).toBeCloseTo((await gravityAt(egm96, 'gravity', point, { lmax: 10 }))[0], 12);
  }
});

describe('a result', () => {
  const grid = regularGrid({ step: 30 });

  test('says what it is', async () => {
    expect((await gravityGrid(egm96, 'gravity', grid, { height: 100, lmax: 20, ellipsoid: GRS80 })).metadata).toEqual({
      quantity: 'gravity',
      unit: 'm/s^2',
      model: 'EGM96',
      lmax: 20,
      ellipsoid: { name: 'GRS80', semimajorAxis: 6378137, flattening: GRS80.flattening },
      height: 100,
      tideSystem: 'tide-free',
      zeroDegreeTerm: 'included',
      method: expect.stringContaining('grad W'),
    });
  });

  test('says which geoid it is', async () => {
    const describeGeoid = async (model, options) =>
      (await gravityAt(model, 'geoid', { lat: 0, lon: 0 }, options)).metadata;
    const official = await describeGeoid(egm96);
    expect(official.method).toMatch(/^official.*NGA EGM96[^;]*$/);
    expect(official.zeroDegreeTerm).toContain('-0.53 m');
    expect((await describeGeoid(await loadModel('egm96', { lmax: 9 }))).method).toMatch(/truncated at degree 9 of 360/);
    expect((await describeGeoid(egm96, { geoidMethod: 'equipotential' })).method).toMatch(/^equipotential/);
    expect((await describeGeoid(await loadModel('egm2008-360'))).method).toMatch(/^equipotential/);
  });

  test.each(NAMES)('of %s for no points is an empty array', async (quantity) => {
    expect(await gravityAt(egm96, quantity, { lat: [], lon: [] })).toEqual(new Float64Array());
  });

  test.each([...NAMES.map((name) => [name]), ['geoid', 'equipotential']])(
    'of %s comes with progress that rises to 1, and can be aborted',
    async (quantity, geoidMethod) => {
      const progress = [];
      await gravityGrid(egm96, quantity, grid, { geoidMethod, onProgress: (fraction) => progress.push(fraction) });
      expect(progress).toEqual(progress.toSorted((a, b) => a - b));
      expect(progress.at(-1)).toBe(1);
      const signal = AbortSignal.abort(new Error('enough'));
      await expect(gravityGrid(egm96, quantity, grid, { geoidMethod, signal })).rejects.toBe(signal.reason);
    },
  );
});

describe('bad input', () => {
  const grid = regularGrid({ step: 30 });
  const point = { lat: 0, lon: 0 };
  const changed = (change) => new GravityModel({ ...egm96, geoidRecipe: undefined, ...change });

  test.each([
    [/quantity must be one of "geoid"/, () => gravityAt(egm96, 'toString', point)],
    [/model must be a GravityModel/, () => gravityAt('egm96', 'geoid', point)],
    [/lat\[1\] must be a latitude/, () => gravityAt(egm96, 'geoid', { lat: [0, 90.1], lon: 0 })],
    [/height\[0\] must be finite/, () => gravityAt(egm96, 'gravity', { ...point, height: [Number.NaN] })],
    [/must pair up/, () => gravityAt(egm96, 'gravity', { lat: [0, 1], lon: [0] })],
    [/heights with the points/, () => gravityAt(egm96, 'gravity', point, { height: 10 })],
    [/have no radius/, () => gravityAt(egm96, 'gravity', { ...point, radius: 7e6 })],
    [/output must be left out/, () => gravityGrid(egm96, 'geoid', grid, { output: new Float64Array(grid.size) })],
    [/at index 9000 reaches/, () => gravityAt(egm96, 'gravity', { ...point, height: [...Array(9000).fill(0), -7e6] })],
    [/overflow|finite/, () => gravityAt(egm96, 'potential', { ...point, height: -6.3e6 })],
    [/no value at a height/, () => gravityGrid(egm96, 'geoid', grid, { height: 10 })],
    [/ends at degree 360/, () => gravityGrid(egm96, 'geoid', grid, { lmax: 361 })],
    [/maxOutputBytes/, () => gravityGrid(egm96, 'geoid', regularGrid({ step: 0.001 }))],
    [/maxOutputBytes/, () => gravityAt(egm96, 'geoid', { lat: { length: 2 ** 40 }, lon: 0 })],
    [/defined on WGS84 only.*equipotential/, () => gravityGrid(egm96, 'geoid', grid, { ellipsoid: GRS80 })],
    [/no recipe/, () => gravityGrid(changed({}), 'geoid', grid, { geoidMethod: 'official' })],
    [/new Ellipsoid/, () => gravityGrid(changed({ gm: 3.2486e14, radius: 6051e3 }), 'gravity', grid)],
    [/SI units/, () => gravityGrid(changed({ radius: 6378.1363 }), 'gravity', grid)],
    [/no level surface.*C00 is 0/, () => gravityGrid(changed({ coefficients: Coefficients.zeros(2) }), 'geoid', grid)],
  ])('is refused with %s', async (message, call) => {
    await expect(call()).rejects.toThrow(message);
  });

  test('does not include the heights of points on the geoid', async () => {
    const plain = await gravityAt(egm96, 'geoid', point);
    expect(await gravityAt(egm96, 'geoid', { ...point, height: Number.NaN })).toEqual(plain);
  });
});
