import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import {
  add,
  analyze,
  Coefficients,
  changeReference,
  convertTideSystem,
  defineKernel,
  Field,
  GRAVITATIONAL_CONSTANT,
  GravityModel,
  gaussGrid,
  gravityAt,
  gravityGrid,
  gravitySpectrum,
  LoveNumbers,
  MOON,
  regularGrid,
  reliefModel,
  subtract,
  taylorGeoid,
  WGS84,
} from '../../src/index.js';
import { cartesian, dot, pointMassBody } from './point-masses.js';
import { byEvaluator, byGrid, byPoints, positionsOf, relativeError } from './routes.js';

const [egm96, egm2008] = await Promise.all(['egm96', 'egm2008-360'].map((name) => loadModel(name, { lmax: 30 })));
const points = { lat: [30, -50, 90], lon: [85, -10, 0] };
const valuesOf = async (model, quantity, options) => [...(await gravityAt(model, quantity, points, options))];

function modelWith(terms, rest) {
  const coefficients = Coefficients.zeros(3);
  for (const [degree, order, value] of terms) coefficients.set(degree, order, value);
  return new GravityModel({ name: 'few', gm: WGS84.gm, radius: WGS84.semiMajorAxis, coefficients, ...rest });
}

describe('arithmetic', () => {
  const rescaled = changeReference(egm2008, { gm: 3.99e14, radius: 6.4e6 });

  test('another reference leaves the field as it is', async () => {
    expect(rescaled.coefficients.get(0, 0)).toBeCloseTo(egm2008.gm / 3.99e14, 15);
    expect(rescaled.mass / 5.9722e24).toBeCloseTo(1, 4);
    expect(
      relativeError(await valuesOf(rescaled, 'gravity-anomaly'), await valuesOf(egm2008, 'gravity-anomaly')),
    ).toBeLessThan(1e-10);
  });

  test('a difference rescales, has no normal field taken from it, and adds back', async () => {
    const difference = subtract(egm96, rescaled);
    const [first, second] = [await valuesOf(egm96, 'height-anomaly'), await valuesOf(egm2008, 'height-anomaly')];
    const expected = first.map((value, at) => value - second[at]);
    expect(relativeError(await valuesOf(difference, 'height-anomaly'), expected)).toBeLessThan(1e-7);
    expect(relativeError(await valuesOf(difference, 'geoid'), expected)).toBeLessThan(1e-5);
    expect(relativeError(await valuesOf(add(difference, rescaled), 'height-anomaly'), first)).toBeLessThan(1e-9);
  });

  test.each(['zero-tide', 'unknown'])('tide-free and %s do not mix', (tideSystem) => {
    expect(() => subtract(egm96, new GravityModel({ ...egm2008, tideSystem }))).toThrow(/convertTideSystem/);
  });
});

test('tide systems differ in the geoid as Ekman (1989) gives it: (1 + k)(9.9 − 29.6 sin² φ) cm', async () => {
  const free = await valuesOf(egm96, 'height-anomaly');
  for (const [tideSystem, share] of Object.entries({ 'zero-tide': 0.3, 'mean-tide': 1.3 })) {
    const converted = convertTideSystem(egm96, tideSystem);
    const expected = points.lat.map((lat) => share * (0.099 - 0.296 * Math.sin((lat * Math.PI) / 180) ** 2));
    const changes = (await valuesOf(converted, 'height-anomaly')).map((value, at) => value - free[at]);
    expect(relativeError(changes, expected)).toBeLessThan(0.015);
    expect(converted.geoidRecipe).toBeUndefined();
    expect(convertTideSystem(converted, 'tide-free').coefficients.get(2, 0)).toBeCloseTo(
      egm96.coefficients.get(2, 0),
      18,
    );
  }
  expect(() => convertTideSystem(modelWith([]), 'tide-free')).toThrow(/unknown/);
  expect(() => convertTideSystem(modelWith([], { body: 'mars', tideSystem: 'zero-tide' }), 'tide-free')).toThrow(
    /permanentTide/,
  );
});

describe('time-variable terms', () => {
  const term = (kind, value, rest) => ({
    kind,
    degree: 2,
    order: 0,
    values: [value, 0],
    epoch: 2010,
    interval: [2005, 2015],
    ...rest,
  });
  const timeTerms = [
    term('offset', -4e-4),
    term('trend', 1e-6),
    term('cosine', 2e-6, { period: 1 }),
    term('sine', 4e-6, { period: 2 }),
  ];
  const model = modelWith(
    [
      [0, 0, 1],
      [2, 0, -3.98e-4],
    ],
    { epoch: 2010, timeTerms, tideSystem: 'tide-free' },
  );
  const c20 = -4e-4 + 2.5e-6 - 2e-6 + 4e-6;

  test('are summed at a date, also after a conversion', async () => {
    const expected = await valuesOf(
      modelWith([
        [0, 0, 1],
        [2, 0, c20],
      ]),
      'potential',
    );
    for (const one of [model, changeReference(model, { radius: 6e6 })]) {
      expect(relativeError(await valuesOf(one, 'potential', { date: '2012-07-02' }), expected)).toBeLessThan(1e-15);
    }
    expect(convertTideSystem(model, 'zero-tide').at(2012.5).coefficients.get(2, 0)).toBeCloseTo(c20 - 4.17e-9, 17);
    expect((await gravityAt(model, 'potential', points)).metadata.date).toBe('2010-01-01');
  });

  test('refuse a date that they do not cover, and a sum without one', () => {
    expect(() => model.at(2015)).toThrow(/no value at 2015-01-01.*from 2005-01-01 up to 2015-01-01/);
    expect(() => subtract(model, egm96)).toThrow(/Choose a date/);
  });
});

test('the centre of mass is that of the point masses', () => {
  const masses = [
    { share: 0.9, distance: 0.01, lat: 10, lon: 20 },
    { share: 0.2, distance: 0.5, lat: -60, lon: -100 },
  ];
  const { model } = pointMassBody(WGS84, masses, 2);
  const moments = masses.map(({ share, distance, lat, lon }) =>
    cartesian({ semiMajorAxis: (share * distance * model.radius) / 1.1, flattening: 0 }, lat, lon, 0),
  );
  expect(
    relativeError(
      Object.values(model.centerOfMass),
      moments[0].map((value, axis) => value + moments[1][axis]),
    ),
  ).toBeLessThan(1e-15);
});

test("spectra sum to the mean squares on the model's sphere", async () => {
  const model = subtract(egm96, egm2008);
  const grid = gaussGrid(32);
  const options = { radius: model.radius, frame: 'spherical' };
  const [potential, { radial }, total] = await gravityGrid(
    model,
    ['potential', 'gravitation-vector', 'gravitation'],
    grid,
    options,
  );
  const geoid = new Field(
    grid,
    potential.values.map((value) => (value * model.radius ** 2) / model.gm),
  );
  for (const [name, { values }] of Object.entries({ geoid, potential, radial, total })) {
    const meanSquare = (
      await analyze(
        new Field(
          grid,
          values.map((value) => value ** 2),
        ),
        { lmax: 0 },
      )
    ).get(0, 0);
    expect(gravitySpectrum(model, name).values.reduce((sum, power) => sum + power) / meanSquare).toBeCloseTo(1, 12);
  }
});

describe('relief', () => {
  const { gm, semiMajorAxis: radius } = MOON.ellipsoid;

  test('of a shifted sphere has the potential of two point masses', async () => {
    const [shift, density, grid] = [0.03, 2550, gaussGrid(14)];
    const sphere = { semiMajorAxis: 1, flattening: 0 };
    const radii = positionsOf(grid).map(({ lat, lon }) => {
      const offset = shift * dot(cartesian(sphere, lat, lon, 0), cartesian(sphere, 40, -70, 0));
      return radius * (offset + Math.sqrt(1 - shift ** 2 + offset ** 2));
    });
    const shape = await analyze(new Field(grid, Float64Array.from(radii)));
    const massOf = (own) => (GRAVITATIONAL_CONSTANT * density * 4 * Math.PI * own ** 3) / 3 / gm;
    const asSeries = new Coefficients(0, Float64Array.of(density, 0));
    for (const given of [density, asSeries]) {
      const relief = await reliefModel(shape, { density: given, gm, lmax: 8, taylorOrder: 11 });
      const masses = [
        { share: massOf(radius), distance: (shift * radius) / relief.radius, lat: 40, lon: -70 },
        { share: -massOf(relief.radius), distance: 0, lat: 0, lon: 0 },
      ];
      const expected = pointMassBody(MOON.ellipsoid, masses, 8).model.coefficients.values;
      expect(relativeError([...relief.coefficients.values], [...expected])).toBeLessThan(1e-12);
    }
  });

  test('given as heights and not radii is refused', async () => {
    await expect(reliefModel(modelWith([[2, 0, 900]]).coefficients, { density: 2550, gm })).rejects.toThrow(
      /not a height/,
    );
  });
});

describe('a load of degree 2 and order 1', () => {
  const loveNumbers = new LoveNumbers({
    name: 'few',
    h: [0, -0.3, -1, -1.05],
    k: [0, 0.02, -0.3, -0.2],
    l: [0, 0.1, 0.025, 0.07],
  });
  const [amplitude, radius] = [1e-10, WGS84.semiMajorAxis];
  const model = modelWith([[2, 1, amplitude]]);
  const grid = regularGrid({ step: 45 });

  function exact({ lat, lon }) {
    const [phi, lambda] = [lat, lon].map((angle) => (angle * Math.PI) / 180);
    const size = (Math.sqrt(15) * amplitude * radius) / 0.7;
    const value = size * Math.sin(phi) * Math.cos(phi) * Math.cos(lambda);
    const density = (value * 5517 * 5) / 3;
    return {
      'surface-density': density,
      'water-height': density / 1025,
      'bottom-pressure': density * 9.80665,
      'vertical-displacement': -value,
      'horizontal-displacement': [Math.cos(2 * phi) * Math.cos(lambda), -Math.sin(phi) * Math.sin(lambda)].map(
        (part) => 0.025 * size * part,
      ),
    };
  }

  test.each(Object.keys(exact({})))('has the %s of Wahr et al. (1998), by every route', async (name) => {
    const options = { loveNumbers, waterDensity: 1025 };
    const expected = positionsOf(grid).map((position) => exact(position)[name]);
    expect(relativeError(await byGrid(model, [name], grid, { ...options, radius }), expected)).toBeLessThan(1e-14);
    const onGrid = await byGrid(model, [name], grid, options);
    for (const route of [byPoints, byEvaluator]) {
      expect(relativeError(await route(model, [name], positionsOf(grid, 5e3), options), onGrid)).toBeLessThan(1e-14);
    }
  });

  test('needs a table that is long enough, and has the numbers', async () => {
    const only = (k) => ({ loveNumbers: new LoveNumbers({ name: 'k', k }) });
    await expect(valuesOf(model, 'water-height', only([0, 0]))).rejects.toThrow(/end at degree 1/);
    await expect(valuesOf(model, 'water-height', only([0, -1, 0, 0]))).rejects.toThrow(/frame CF/);
    await expect(valuesOf(model, 'vertical-displacement', only([0, 0, 0, 0]))).rejects.toThrow(/Love numbers h/);
  });
});

test("a user's kernel gives what the same factors give built in", async () => {
  const kernel = defineKernel({
    name: 'mine',
    unit: 'm/s^2',
    factor: (degree, { gm, radius }) => ((gm / radius) * (degree - 1)) / 7e6,
  });
  const [mine, builtIn] = await gravityGrid(egm96, [kernel, 'gravity-anomaly-spherical'], gaussGrid(3), {
    radius: 7e6,
  });
  expect(relativeError([...mine.values], [...builtIn.values])).toBeLessThan(1e-14);
  expect(mine.metadata).toMatchObject({ quantity: 'mine', unit: 'm/s^2' });
  const singular = defineKernel({ name: 'stokes', unit: 'm', factor: (degree) => 1 / (degree - 1) });
  await expect(valuesOf(egm96, singular)).rejects.toThrow(/stokes at degree 1 must be finite/);
  expect(await valuesOf(egm96, singular, { lmin: 2 })).toHaveLength(3);
});

test('the Taylor geoid of a rotating point mass gains one power of the distance with each order', async () => {
  const model = modelWith([[0, 0, 1]]);
  const { gm, radius } = model;
  const surfacePotential = gm / (1.001 * radius);
  const errors = [];
  for (const order of [1, 2, 3]) {
    const { values, grid } = await taylorGeoid(model, gaussGrid(2), { surfacePotential, taylorOrder: order });
    const misfits = positionsOf(grid).map(({ lat }, node) => {
      const distance = radius + values[node];
      return gm / distance + (WGS84.angularVelocity * distance * Math.cos((lat * Math.PI) / 180)) ** 2 / 2;
    });
    errors.push(
      relativeError(
        misfits,
        misfits.map(() => surfacePotential),
      ),
    );
  }
  // The surface lies up to 0.00274 radii above the sphere.
  for (const [index, error] of errors.entries()) expect(error / 0.00274 ** (index + 2)).toBeCloseTo(1, 1);
});
