// Long lists of points are interpolated between spheres. Short ones are summed directly, and are the reference here.
import { expect, test } from 'vitest';
import { createEngine, GravityModel, gravityAt, randomCoefficients, WGS84 } from '../../src/index.js';
import { sumOnParallel } from '../support/reference.js';
import { largestError, randomSource, relativeError } from '../support/samples.js';

const [LMAX, COUNT, CHECKED] = [200, 60_000, 300];
const { gm, semiMajorAxis: radius } = WGS84;

const kaula = Array.from({ length: LMAX + 1 }, (_, degree) => degree && (1e-10 * (2 * degree + 1)) / degree ** 4);
const coefficients = randomCoefficients(kaula, { seed: 3 });
coefficients.set(0, 0, 1);
coefficients.set(2, 0, WGS84.zonalCoefficient(2));
const model = new GravityModel({ name: 'Kaula', gm, radius, coefficients });

function scatter(lowest, highest, length = COUNT) {
  const random = randomSource(7);
  const list = (value) => Float64Array.from({ length }, value);
  const lat = list(() => 90 * random());
  lat.set([90, -90, 0, 89.999]);
  const lon = list(() => 400 * random());
  return { lat, lon, height: list(() => lowest + (highest - lowest) * Math.abs(random())) };
}

const first = (lists) =>
  Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, list.slice(0, CHECKED)]));

test.each([
  ['disturbing-potential', 0, 0],
  ['radial-derivative', -400, 9000],
  ['second-radial-derivative', 480e3, 500e3],
  ['potential', 0, 9000],
])('%s between %d and %d m equals direct sums', async (quantity, lowest, highest) => {
  const points = scatter(lowest, highest);
  const fractions = [];
  const many = await gravityAt(model, quantity, points, { onProgress: (fraction) => fractions.push(fraction) });
  const direct = await gravityAt(model, quantity, first(points));
  const error = relativeError(many.subarray(0, CHECKED), direct);
  expect(error).toBeLessThan(quantity === 'potential' ? 2e-15 : 5e-13);
  // A smaller difference would mean that both were summed directly.
  expect(error).toBeGreaterThan(quantity === 'potential' ? 0 : 1e-15);
  expect(fractions).toEqual(fractions.toSorted((left, right) => left - right));
  expect(fractions.at(-1)).toBe(1);
});

test('points on one sphere equal plain sums, with the same bits on workers', async () => {
  const { lat: geocentricLat, lon } = scatter(0, 0);
  const points = { geocentricLat, lon, radius: 1.01 * radius };
  const engines = await Promise.all([0, 2].map((workers) => createEngine({ workers })));
  const [alone, pooled] = await Promise.all(
    engines.map((engine) => gravityAt(model, 'potential', points, { lmin: 40, engine })),
  );
  await engines[1].dispose();
  expect(largestError(pooled, alone)).toBe(0);
  const high = coefficients.copy();
  for (let degree = 0; degree < 40; degree++)
    for (let order = -degree; order <= degree; order++) high.set(degree, order, 0);
  const expected = [...lon.subarray(0, 8)].map(
    (longitude, index) => (gm / radius) * sumOnParallel(high, geocentricLat[index], [longitude], 1 / 1.01)[0],
  );
  expect(relativeError(alone.subarray(0, 8), expected)).toBeLessThan(1e-12);
});

test('one point far below the others does not spoil them', async () => {
  const points = scatter(0, 100);
  points.height[COUNT - 1] = -250e3;
  const options = { lmin: 100, onWarning: () => {} };
  const many = await gravityAt(model, 'potential', points, options);
  const direct = await gravityAt(model, 'potential', first(points), options);
  expect(relativeError(many.subarray(0, CHECKED), direct)).toBeLessThan(5e-14);
});

// Degree 360 is 360,000 times as large on the ground as at 230 km.
test.each([
  ['half of the list', (index, length) => index >= length / 2],
  ['one point', (index, length) => index === (63 * length) / 64],
])('points in orbit keep their digits when %s lies on the ground', async (_, isLow) => {
  const length = 64_000;
  const { lat: geocentricLat, lon } = scatter(0, 0, length);
  const radii = lon.map((_, index) => radius + (isLow(index, length) ? 0 : 230e3));
  const points = { geocentricLat, lon, radius: radii };
  const power = Array.from({ length: 361 }, (_, degree) => (degree < 358 ? 0 : 1e-18));
  const band = new GravityModel({ name: 'Band', gm, radius, coefficients: randomCoefficients(power, { seed: 4 }) });
  const many = await gravityAt(band, 'potential', points);
  const error = relativeError(many.subarray(0, CHECKED), await gravityAt(band, 'potential', first(points)));
  expect(error).toBeLessThan(5e-13);
  expect(error).toBeGreaterThan(1e-15);
});

test('radii a few roundings apart, far from the body, equal direct sums', async () => {
  const { lat: geocentricLat, lon } = scatter(0, 0);
  const points = { geocentricLat, lon, radius: lon.map((_, index) => 60 * radius * (1 + (index % 2) * 1.3e-15)) };
  const options = { lmin: 33 };
  const many = await gravityAt(model, 'potential', points, options);
  const direct = await gravityAt(model, 'potential', first(points), options);
  expect(relativeError(many.subarray(0, CHECKED), direct)).toBeLessThan(2e-13);
});

test.each([
  ['absent', 0],
  ['too small to be squared', 1e-170],
])('high degrees may be %s', async (_, factor) => {
  const faint = coefficients.copy({ lmax: 100 });
  for (let degree = 33; degree <= 100; degree++)
    for (let order = -degree; order <= degree; order++) faint.set(degree, order, factor * faint.get(degree, order));
  const own = new GravityModel({ name: 'Faint', gm, radius, coefficients: faint });
  const points = scatter(0, 100, 20_000);
  const fractions = [];
  const lmin = factor ? 33 : 3;
  const many = await gravityAt(own, 'potential', points, { lmin, onProgress: (fraction) => fractions.push(fraction) });
  const direct = await gravityAt(own, 'potential', first(points), { lmin });
  expect(relativeError(many.subarray(0, CHECKED), direct)).toBeLessThan(2e-13);
  expect(fractions.at(-1)).toBe(1);
});
