import { expect, test } from 'vitest';
import {
  Coefficients,
  createEngine,
  evaluate,
  evaluateAdjoint,
  evaluateSpin,
  evaluateSpinAdjoint,
} from '../../src/index.js';
import { sumOnParallel } from '../support/reference.js';
import { errorLike, largestError, randomCoefficients, randomSource } from '../support/samples.js';

const random = randomSource(11);
const edges = [
  [90, 0],
  [90, 77],
  [-90, 200],
  [89.99, -0.01],
  [-89.9, 359.99],
  [0, 0],
  [5, -1e-20],
  [5, 360],
  [-7, 36e9 + 3],
];
const places = [...edges, ...Array.from({ length: 40_000 }, () => [90 * random(), 400 * random()])];
const pointsOf = (list) => ({ lat: list.map(([latitude]) => latitude), lon: list.map(([, longitude]) => longitude) });
const points = pointsOf(places);
const sample = pointsOf(places.slice(0, 300));

function relativeRootMeanSquare(actual, expected) {
  const squares = (difference) =>
    expected.reduce((sum, value, index) => sum + (value - difference * actual[index]) ** 2, 0);
  return Math.sqrt(squares(1) / squares(0));
}

// All power in the highest degree is the hardest case.
const hardest = Coefficients.zeros(127);
for (let order = -127; order <= 127; order++) hardest.set(127, order, random());
const summed = sample.lat.map((latitude, index) => sumOnParallel(hardest, latitude, [sample.lon[index] % 360])[0]);

test.each([1e-2, 1e-5, 1e-8, 1e-10, 1e-12])('many points are interpolated to an accuracy of %d', async (accuracy) => {
  const error = relativeRootMeanSquare(await evaluate(hardest, points, { accuracy }), summed);
  expect(error).toBeLessThan(accuracy);
  expect(error).toBeGreaterThan(accuracy / 1000); // which shows that no time went into direct sums
});

test.each([1, 2])('with spin %i they equal direct sums, at and beside the poles too', async (spin) => {
  const coefficients = { gradient: randomCoefficients(100, 1), curl: randomCoefficients(100, 2) };
  const [many, few] = await Promise.all([
    evaluateSpin(coefficients, points, { spin }),
    evaluateSpin(coefficients, sample, { spin, accuracy: 0 }),
  ]);
  for (const component of [0, 1])
    expect(largestError(many[component].subarray(0, 300), few[component])).toBeLessThan(1e-10);
});

test('a batch of unlike sets, with some terms only, equals direct sums', async () => {
  const batch = [randomCoefficients(60).convert({ normalization: 'schmidt' }), randomCoefficients(130)];
  const terms = { lmax: 120, mmax: 90, mres: 2 };
  const [many, few] = await Promise.all([
    evaluate(batch, points, terms),
    evaluate(batch, sample, { ...terms, accuracy: 0 }),
  ]);
  for (const member of [0, 1]) expect(relativeRootMeanSquare(many[member], few[member])).toBeLessThan(1e-13);
});

test('the adjoint equals direct sums, with the same bits on workers', async () => {
  const values = places.map(() => random());
  const engines = await Promise.all([0, 3].map((workers) => createEngine({ workers })));
  const [alone, pooled] = await Promise.all(
    engines.map((engine) => evaluateAdjoint(values, points, { lmax: 100, engine })),
  );
  await engines[1].dispose();
  const direct = await evaluateAdjoint(values, points, { lmax: 100, accuracy: 0 });
  expect(relativeRootMeanSquare(alone.values, direct.values)).toBeLessThan(1e-12);
  expect(largestError(pooled.values, alone.values)).toBe(0);
});

test('the adjoint is the exact transpose even at a coarse accuracy', async () => {
  const gradient = randomCoefficients(80);
  const values = [1, 2].map(() => places.map(() => random()));
  const options = { spin: 1, lmax: 80, accuracy: 1e-3 };
  const dot = (left, right) => left.reduce((sum, value, index) => sum + value * right[index], 0);
  const forward = await evaluateSpin({ gradient }, points, options);
  const backward = await evaluateSpinAdjoint(values, points, options);
  expect(
    (dot(forward[0], values[0]) + dot(forward[1], values[1])) / dot(gradient.values, backward.gradient.values),
  ).toBeCloseTo(1, 11);
});

test('bad input is refused', async () => {
  const spoilt = randomCoefficients(100);
  await expect(evaluate(spoilt, points, { accuracy: -1 })).rejects.toThrow(
    errorLike(expect, 'invalid-argument', /accuracy/),
  );
  spoilt.values[4] = Number.NaN;
  await expect(evaluate(spoilt, points)).rejects.toThrow(errorLike(expect, 'not-finite', /degree 2 and order 0/));
});
