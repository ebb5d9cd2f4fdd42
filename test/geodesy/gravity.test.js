import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import {
  Coefficients,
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

const egm96 = await loadModel('egm96');
const NAMES = ['geoid', 'height-anomaly', 'potential', 'gravitation', 'gravity'];
const TOLERANCES = { m: 1e-6, 'm^2/s^2': 1e-6, 'm/s^2': 1e-12 };

test('the zonal series of an ellipsoid has its normal gravity at any height, and a geoid of zero', async () => {
  const coefficients = Coefficients.zeros(20);
  for (let degree = 0; degree <= 20; degree++) coefficients.set(degree, 0, WGS84.zonalCoefficient(degree));
  const model = new GravityModel({ name: 'normal', gm: WGS84.gm, radius: WGS84.semiMajorAxis, coefficients });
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
      const { lat, lon } = grid.nodes();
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

describe('degrees and datum', () => {
  const points = { lat: [30, -50, 90], lon: [85, -10, 0] };

  test('two bands add up to the whole', async () => {
    for (const quantity of ['geoid', 'gravity-anomaly-spherical', 'potential']) {
      const [whole, low, high] = await Promise.all(
        [{ lmax: 40 }, { lmax: 3 }, { lmin: 4, lmax: 40 }].map((band) => gravityAt(egm96, quantity, points, band)),
      );
      expect(
        largestError(
          whole,
          low.map((value, at) => value + high[at]),
        ),
      ).toBeLessThan(1e-13 * Math.abs(whole[0]));
      expect(high.metadata).toMatchObject({ lmin: 4, zeroDegreeTerm: 'left out' });
    }
  });

  test('the zero-degree term is (GM − GM0)/(r γ) − (W0 − U0)/γ, or the constant of a recipe', async () => {
    const at = async (quantity, options) => (await gravityAt(egm96, quantity, { lat: 0, lon: 0 }, options))[0];
    const gravity = GRS80.normalGravity(0);
    const without = await at('height-anomaly', { ellipsoid: GRS80, zeroDegreeTerm: false });
    const term = (egm96.gm - GRS80.gm) / GRS80.semiMajorAxis / gravity;
    expect(await at('height-anomaly', { ellipsoid: GRS80 })).toBeCloseTo(without + term, 8);
    const surfacePotential = 62636853.4;
    const shifted = without + term - (surfacePotential - GRS80.surfacePotential) / gravity;
    expect(await at('height-anomaly', { ellipsoid: GRS80, surfacePotential })).toBeCloseTo(shifted, 8);
    expect(await at('geoid', { ellipsoid: GRS80, surfacePotential, geoidMethod: 'equipotential' })).toBeCloseTo(
      shifted,
      3,
    );
    const meanCorrection = egm96.geoidRecipe.correction.get(0, 0);
    expect((await at('geoid')) - (await at('geoid', { zeroDegreeTerm: false }))).toBeCloseTo(meanCorrection - 0.53, 10);
  });

  test('a position among the masses gets a warning, and the floor of the sea does not', async () => {
    const warnings = [];
    const options = { lmax: 20, onWarning: (message) => warnings.push(message) };
    expect((await gravityAt(egm96, 'gravity', { ...points, height: -11e3 }, options)).metadata.warning).toBeUndefined();
    const inKilometers = await gravityAt(egm96, 'gravity', { x: 6778, y: 0, z: 0 }, options);
    expect(warnings).toEqual([expect.stringMatching(/63\d\d km below.*converge/)]);
    expect(inKilometers.metadata.warning).toBe(warnings[0]);
  });
});

describe('a result', () => {
  const grid = regularGrid({ step: 30 });

  test('says what it is', async () => {
    expect((await gravityGrid(egm96, 'gravity', grid, { height: 100, lmax: 20, ellipsoid: GRS80 })).metadata).toEqual({
      quantity: 'gravity',
      unit: 'm/s^2',
      model: 'EGM96',
      body: 'earth',
      lmax: 20,
      ellipsoid: { name: 'GRS80', semiMajorAxis: 6378137, flattening: GRS80.flattening },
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
    expect((await describeGeoid(await loadModel('egm96', { lmax: 9 }))).method).toMatch(/only degrees 0 to 9 of 360/);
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
  const asteroid = changed({ gm: 5, radius: 3e3, body: undefined });
  function withoutMass() {
    const coefficients = egm96.coefficients.copy({ lmax: 2 });
    coefficients.set(0, 0, 0);
    return changed({ coefficients });
  }

  test.each([
    [/quantity must be one of "geoid"/, () => gravityAt(egm96, 'toString', point)],
    [/model must be a GravityModel/, () => gravityAt('egm96', 'geoid', point)],
    [/lat\[1\] must be a latitude/, () => gravityAt(egm96, 'geoid', { lat: [0, 90.1], lon: 0 })],
    [/height\[0\] must be finite/, () => gravityAt(egm96, 'gravity', { ...point, height: [Number.NaN] })],
    [/must pair up/, () => gravityAt(egm96, 'gravity', { lat: [0, 1], lon: [0] })],
    [/heights with the points/, () => gravityAt(egm96, 'gravity', point, { height: 10 })],
    [/geocentricLat/, () => gravityAt(egm96, 'gravity', { ...point, radius: 7e6 })],
    [/no option "output"/, () => gravityGrid(egm96, 'geoid', grid, { output: new Float64Array(grid.size) })],
    [/at index 9000 reaches/, () => gravityAt(egm96, 'gravity', { ...point, height: [...Array(9000).fill(0), -7e6] })],
    [/overflow|finite/, () => gravityAt(egm96, 'potential', { ...point, height: -6.3e6 }, { onWarning() {} })],
    [/no value at a height/, () => gravityGrid(egm96, 'geoid', grid, { height: 10 })],
    [/ends at degree 360/, () => gravityGrid(egm96, 'geoid', grid, { lmax: 361 })],
    [/maxOutputBytes/, () => gravityGrid(egm96, 'geoid', regularGrid({ step: 0.001 }))],
    [/maxOutputBytes/, () => gravityAt(egm96, 'geoid', { lat: { length: 2 ** 40 }, lon: 0 })],
    [/defined on WGS84 only.*equipotential/, () => gravityGrid(egm96, 'geoid', grid, { ellipsoid: GRS80 })],
    [/no recipe/, () => gravityGrid(changed({}), 'geoid', grid, { geoidMethod: 'official' })],
    [/new Ellipsoid/, () => gravityGrid(changed({ gm: 3.2486e14, radius: 6051e3 }), 'gravity', grid)],
    [/SI units/, () => gravityGrid(changed({ radius: 6378.1363 }), 'gravity', grid)],
    [/C20 of the whole body.*C00 is 0/, () => gravityGrid(withoutMass(), 'geoid', grid)],
    [/no level surface/, () => gravityGrid(changed({}), 'geoid', grid, { surfacePotential: 6e6 })],
    [/its own W0/, () => gravityGrid(egm96, 'geoid', grid, { surfacePotential: 62636853.4 })],
    [/quantity of a magnetic field.*EGM96 is a gravity model/, () => gravityAt(egm96, 'declination', point)],
    [/height or a radius/, () => gravityGrid(egm96, 'gravity', grid, { height: 0, radius: 7e6 })],
    [
      /radius\[1\] must be above zero/,
      () => gravityAt(egm96, 'gravity', { geocentricLat: 0, lon: 0, radius: [7e6, 0] }),
    ],
    [/index 1 reaches the centre/, () => gravityAt(egm96, 'gravity', { x: [7e6, 0], y: 0, z: 0 })],
    [/lmin must be at most lmax/, () => gravityAt(egm96, 'gravity', point, { lmin: 5, lmax: 4 })],
    [/frame must be one of/, () => gravityAt(egm96, 'gravity-vector', point, { frame: 'NEU' })],
    [/needs the option loveNumbers/, () => gravityAt(egm96, 'water-height', point)],
    [/must turn with its body/, () => gravityAt(changed({ angularVelocity: 7e-5 }), 'gravity-anomaly', point)],
    [/no rate of rotation/, () => gravityAt(asteroid, 'gravity', { x: 9e3, y: 0, z: 0 })],
    [/no body that Tesseral knows/, () => gravityAt(asteroid, 'potential', point)],
    [/gm must be a number/, async () => changed({ gm: undefined })],
  ])('is refused with %s', async (message, call) => {
    await expect(call()).rejects.toThrow(message);
  });

  test('does not include the heights of points on the geoid', async () => {
    const plain = await gravityAt(egm96, 'geoid', point);
    expect(await gravityAt(egm96, 'geoid', { ...point, height: Number.NaN })).toEqual(plain);
  });
});
