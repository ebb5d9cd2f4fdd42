import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import {
  Coefficients,
  fromMessage,
  gaussGrid,
  gravityAt,
  lowesSpectrum,
  MagneticModel,
  magneticAt,
  magneticGrid,
  QUANTITIES,
  regularGrid,
  rotateModel,
  toMessage,
  WGS84,
} from '../../src/index.js';
import { along, cartesian, dot, localAxes } from './point-masses.js';
import { byEvaluator, byGrid, byPoints, positionsOf, relativeError } from './routes.js';

const wmm = await loadModel('wmm2025');
const NAMES = Object.keys(QUANTITIES).filter((name) => QUANTITIES[name].modelKind === 'magnetic');
const date = 2027.25;
const grid = regularGrid({ step: 45, west: -170 });

describe('a tilted dipole', () => {
  const [radius, moment] = [6371200, [-1500, 4600, -29000]];
  const coefficients = Coefficients.zeros(1, { normalization: 'schmidt' });
  for (const [axis, order] of [1, -1, 0].entries()) coefficients.set(1, order, moment[axis]);
  const model = new MagneticModel({ name: 'dipole', radius, coefficients });

  function exact({ lat, lon, height }) {
    const point = cartesian(WGS84, lat, lon, height);
    const [squared, projection] = [dot(point, point), dot(moment, point)];
    const scale = radius ** 3 / squared ** 1.5;
    const { north, east, up } = localAxes(lat, lon);
    const axes = [north, east, up.map((part) => -part)];
    const [x, y, z] = axes.map((axis) => -scale * dot(axis, along(moment, point, (-3 * projection) / squared)));
    const slope = (a, b) =>
      ((3 * scale) / squared) *
      (dot(moment, a) * dot(point, b) +
        dot(moment, b) * dot(point, a) +
        projection * (dot(a, b) - (5 * dot(point, a) * dot(point, b)) / squared));
    // In the plane of the moment and the point the tensor is 2 × 2; across it lies the third eigenvector.
    const across = (3 * scale * projection) / squared;
    const spread = ((3 * scale) / squared / 2) * Math.sqrt(5 * projection ** 2 + 4 * dot(moment, moment) * squared);
    return {
      'magnetic-potential': scale * projection,
      'magnetic-vector': [x, y, z],
      intensity: Math.hypot(x, y, z),
      'horizontal-intensity': Math.hypot(x, y),
      declination: (Math.atan2(y, x) * 180) / Math.PI,
      inclination: (Math.asin(z / Math.hypot(x, y, z)) * 180) / Math.PI,
      'magnetic-tensor': axes.flatMap((a, row) => axes.slice(row).map((b) => slope(a, b))),
      'magnetic-tensor-eigenvalues': [spread - across / 2, across, -spread - across / 2],
    };
  }

  test.each(NAMES.filter((name) => !name.endsWith('rate')))(
    'has the closed form of %s, poles included',
    async (name) => {
      const expected = positionsOf(grid, 3e5).map((position) => exact(position)[name]);
      expect(relativeError(await byGrid(model, [name], grid, { height: 3e5 }), expected)).toBeLessThan(1e-13);
    },
  );

  test('has the Lowes spectrum 2 |m|² (R/r)⁶', () => {
    expect(lowesSpectrum(model, { radius: 2 * radius }).values[1] / ((2 * dot(moment, moment)) / 64)).toBeCloseTo(
      1,
      13,
    );
  });
});

test.each(NAMES)('%s of WMM2025 is the same on a grid, at points and at single positions', async (name) => {
  const onGrid = await byGrid(wmm, [name], grid, { date, height: 1e4 });
  for (const route of [byPoints, byEvaluator]) {
    expect(relativeError(await route(wmm, [name], positionsOf(grid, 1e4), { date }), onGrid)).toBeLessThan(1e-13);
  }
});

test.each(NAMES.filter((name) => name.endsWith('rate')))('%s is the slope in time of its quantity', async (name) => {
  const at = async (quantity, offset) => (await byGrid(wmm, [quantity], grid, { date: date + offset })).flat();
  const [before, after] = [await at(name.slice(0, -5), -1 / 512), await at(name.slice(0, -5), 1 / 512)];
  expect(
    relativeError(
      await at(name, 0),
      after.map((value, index) => (value - before[index]) * 256),
    ),
  ).toBeLessThan(1e-7);
});

test('the Lowes spectrum sums to the mean of B² over a sphere, and no rotation changes it', async () => {
  const [radius, nodes] = [3480e3, gaussGrid(13)];
  const { values, metadata } = await magneticGrid(wmm, 'intensity', nodes, { date, radius });
  const total = nodes.weights.reduce((sum, weight) => sum + weight) * nodes.columns;
  const mean =
    values.reduce((sum, value, node) => sum + nodes.weights[Math.floor(node / nodes.columns)] * value ** 2, 0) / total;
  const turned = await rotateModel(fromMessage(structuredClone(toMessage(wmm).message)), {
    alpha: 10,
    beta: 50,
    gamma: 3,
  });
  for (const model of [wmm, turned]) {
    expect(lowesSpectrum(model, { date, radius }).values.reduce((sum, power) => sum + power) / mean).toBeCloseTo(1, 12);
  }
  expect(metadata).toMatchObject({ radius, date: '2027-04-02T06:00:00Z', unit: 'nT' });
  expect(metadata.warning).toBeUndefined();
});

describe('dates', () => {
  const point = { lat: 48, lon: 11 };

  test('may differ from point to point', async () => {
    const dates = ['2029-12-31', 2025.5, new Date('2029-12-31'), '2026.25'];
    const lat = [10, -20, 30, 40];
    const values = await magneticAt(wmm, 'declination', { lat, lon: 5, date: dates });
    for (const [index, own] of dates.entries()) {
      const [alone] = await magneticAt(wmm, 'declination', { lat: lat[index], lon: 5 }, { date: own });
      expect(values[index]).toBeCloseTo(alone, 12);
    }
    await expect(magneticAt(wmm, 'declination', { lat, lon: 5, date: [2026, 2026, 2031, 2026] })).rejects.toThrow(
      /index 2.*2031/,
    );
  });

  test('never come from the clock, and outside the span need extrapolate, which the result then tells', async () => {
    await expect(magneticAt(wmm, 'intensity', point)).rejects.toThrow(/Give a date/);
    await expect(magneticAt(wmm, 'intensity', point, { date: 2030.1 })).rejects.toMatchObject({ code: 'out-of-span' });
    const { metadata } = await magneticAt(wmm, 'intensity', point, { date: 2030.1, extrapolate: true });
    expect(metadata.warning).toMatch(/Extrapolated.*2025 to 2030/);
  });

  test.each(['2026-02-30', '01/02/2026', 20260201, new Date(Number.NaN), '2026-01-01T25:00'])(
    '%s is refused',
    async (bad) => {
      await expect(magneticAt(wmm, 'intensity', point, { date: bad })).rejects.toThrow(/date must be a Date/);
    },
  );
});

test('a magnetic model has no gravity', async () => {
  await expect(gravityAt(wmm, 'geoid', { lat: 0, lon: 0 })).rejects.toThrow(/Use magneticGrid or magneticAt/);
  await expect(magneticAt(wmm, 'geoid', { lat: 0, lon: 0 }, { date })).rejects.toThrow(/quantity of a gravity field/);
});
