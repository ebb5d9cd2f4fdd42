// A covariance of each form, and what filters must make of it.
import { test } from 'vitest';
import { Coefficients, capCoefficients, rotate } from '../../src/index.js';
import { basinError, Covariance, errorAt, filterCovariance, monteCarlo } from '../../src/mission/index.js';
import {
  dot,
  expectClose,
  expectRelative,
  harmonic,
  randomBlock,
  randomCovariance,
  termsTo,
  times,
  transpose,
} from './support.js';

/** √(vᵀΣv) by the plain double sum. */
export function plainError(covariance, weightOf) {
  let variance = 0;
  for (const { degrees, orders, values } of covariance.blocks) {
    const weights = Array.from(degrees, (degree, at) => weightOf(degree, orders[at]));
    for (let row = 0; row < weights.length; row++) {
      if (values.length === weights.length) variance += weights[row] ** 2 * values[row];
      else variance += weights[row] * dot(weights, values.subarray(row * weights.length));
    }
  }
  return Math.sqrt(variance);
}

export function withSigmas(lmax, sigmaOf, convention) {
  const sigmas = Coefficients.zeros(lmax);
  for (const term of termsTo(lmax)) sigmas.set(...term, sigmaOf(...term));
  return new Coefficients(lmax, Coefficients.zeros(lmax).values, convention, sigmas.values);
}

const TERMS = termsTo(7);
const ofOrders = (orders) => termsTo(7, 2).filter(([, order]) => orders.includes(Math.abs(order)));
export const COVARIANCES = {
  diagonal: Covariance.fromSigmas(withSigmas(7, (degree, order) => 1e-11 / (10 + degree + order / 2))),
  blocks: Covariance.fromBlocks(
    [[0], [1, 6], [2, 5, 7]].map((orders, seed) => randomBlock(ofOrders(orders), { seed })),
  ),
  full: randomCovariance(7),
};
export const BASIN = await capCoefficients({ radius: 25, lmax: 9, lat: -5, lon: 300 });

const mapped = (entryOf) => (given) => {
  const result = Coefficients.zeros(given.lmax);
  for (const [l, m] of TERMS) result.set(l, m, entryOf(given, l, m));
  return result;
};
const near = (given, degree, order) =>
  degree >= Math.abs(order) && degree <= given.lmax ? given.get(degree, order) : 0;
const FILTERS = {
  weights: mapped((given, l, m) => given.get(l, m) / (1 + l + m * m)),
  'one parity': { apply: mapped((given, l, m) => given.get(l, m) - 0.3 * near(given, l - 2, m)) },
  'one order': mapped((given, l, m) => given.get(l, m) + 0.5 * near(given, l + 1, m)),
  'a turn about the axis': (given) => rotate(given, { alpha: 20, beta: 0, gamma: 0 }),
  'a rotation': (given) => rotate(given, { alpha: 20, beta: 40, gamma: 10 }),
  everything: mapped((given, l, m) => given.get(l, m) + near(given, l + 1, m + 1)),
  'a cut, in another convention': (given) => given.copy({ lmax: 5 }).convert({ normalization: 'schmidt' }),
};

export function testFilters(covariance) {
  test.each(Object.entries(FILTERS))('passes through a filter of %s as J Σ Jᵀ', async (_, filter) => {
    const columns = [];
    for (const term of TERMS) {
      const unit = Coefficients.zeros(7);
      unit.set(...term, 1);
      const image = await (typeof filter === 'function' ? filter(unit) : filter.apply(unit));
      const standard = image.convert({ normalization: '4pi' }).copy({ lmax: 7 });
      columns.push(TERMS.map((other) => standard.get(...other)));
    }
    const entries = (matrix) => TERMS.map((row) => TERMS.map((column) => matrix.get(...row, ...column)));
    const expected = times(times(transpose(columns), entries(covariance)), transpose(columns));
    expectClose(entries(await filterCovariance(covariance, filter)).flat(), expected.flat(), 1e-13);
  });

  test('matches Monte Carlo through a filter, at points and in a basin', async () => {
    const filter = FILTERS['one order'];
    const filtered = await filterCovariance(covariance, filter);
    const [lat, lon] = [
      [80, -3, -47],
      [10, 200, 333],
    ];
    const rows = lat.map((_, at) => TERMS.map((term) => harmonic(...term, lat[at], lon[at])));
    rows.push(TERMS.map((term) => BASIN.get(...term) / BASIN.get(0, 0)));
    const chain = (draw) => {
      const smooth = filter(draw);
      return times([TERMS.map(([l, m]) => smooth.get(l, m))], rows)[0];
    };
    const samples = 2000;
    const { standardDeviation } = await monteCarlo(covariance, chain, { samples, seed: 1 });
    const expected = [...(await errorAt(filtered, { lat, lon })), await basinError(filtered, BASIN)];
    expectRelative(standardDeviation, expected, 3.5 / Math.sqrt(2 * samples));
    expectRelative([expected[3]], [plainError(filtered, (l, m) => BASIN.get(l, m) / BASIN.get(0, 0))], 1e-13);
  });
}
