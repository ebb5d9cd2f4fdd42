import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createEngine,
  evaluate,
  gaussLegendre,
  legendreFunctions,
  legendreIndex,
  legendrePolynomials,
  MAX_DEGREE,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, relativeError } from '../../support/samples.js';
import { readCases } from '../reference-values.js';

const RADIANS = Math.PI / 180;
const ofDegree = (table, degree) => table.subarray(legendreIndex(degree, 0), legendreIndex(degree, degree) + 1);
const sumOfSquares = (values) => values.reduce((sum, value) => sum + value * value, 0);

describe('values and derivatives', () => {
  test.each(readCases('legendre-peer'))('agree with pyshtools in $convention', async (peer) => {
    const options = { lmax: peer.lmax, ...peer.convention, derivatives: true };
    for (const [compute, expected] of [
      [legendreFunctions, peer.associated],
      [legendrePolynomials, peer.polynomials],
    ]) {
      const actual = await compute({ x: peer.x }, options);
      for (const kind of ['values', 'derivatives']) {
        const scaled = (values) => [...values].map((value, index) => value / (expected[kind][index] || 1));
        expect(largestError(scaled(actual[kind]), scaled(expected[kind]))).toBeLessThan(1e-12);
      }
    }
  });

  test.each(readCases('legendre-precise'))('agree with mpmath at degree $degree and ±$latitude°', async (exact) => {
    const { degree, latitude, orders } = exact;
    const actual = { values: [], derivatives: [] };
    for (const order of orders) {
      const table = await legendreFunctions({ lat: [latitude, -latitude] }, { lmax: degree, order, derivatives: true });
      const parity = (-1) ** (degree - order);
      expect(table.values.at(-1)).toBe(parity * table.values[degree - order]);
      expect(table.derivatives.at(-1)).toBe(-parity * table.derivatives[degree - order]);
      actual.values.push(table.values[degree - order]);
      actual.derivatives.push(table.derivatives[degree - order]);
    }
    // Rounding the latitude to radians alone moves a function by about lε.
    expect(relativeError(actual.values, exact.values)).toBeLessThan(2 * degree * Number.EPSILON);
    expect(relativeError(actual.derivatives, exact.derivatives)).toBeLessThan(2 * degree * Number.EPSILON);
  });

  test.each([
    ...[86, 151].map((degree) => [degree, [90, 89.9999999, 89.9, 85, 68.4, 45, 30, 0, -1e-9, -60, -89.99, -90]]),
    [2190, [90, 89.99, 68.4, 29, 0, -80]],
    [2800, [90, 89.9, -68.4, 0]],
    [5540, [-90, 89.99, 68.4, 0]],
  ])('obey the addition theorem at degree %i', async (degree, latitudes) => {
    for (let first = 0; first < latitudes.length; first += 2) {
      const lat = latitudes.slice(first, first + 2);
      const options = { lmax: degree, derivatives: degree < 5000 };
      const { values, derivatives, stride } = await legendreFunctions({ lat }, options);
      for (const start of [0, stride]) {
        expect(sumOfSquares(ofDegree(values.subarray(start), degree)) / (2 * degree + 1)).toBeCloseTo(1, 11);
        if (!options.derivatives) continue;
        const slopes = sumOfSquares(ofDegree(derivatives.subarray(start), degree));
        expect((2 * slopes) / (degree * (degree + 1) * (2 * degree + 1))).toBeCloseTo(1, 11);
      }
    }
  });

  test('take their limits at the poles', async () => {
    const lmax = MAX_DEGREE;
    const byX = await legendrePolynomials({ x: [1, -1] }, { lmax, derivatives: true });
    expect([byX.values[lmax], byX.values.at(-1), byX.values.at(-2)]).toEqual([1, 1, -1]);
    expect(byX.derivatives[lmax] / ((lmax * (lmax + 1)) / 2)).toBeCloseTo(1, 12);
    // P_21 = 3 sin φ cos φ, P_22 = 3(1 − x²), P_33 = 15 cos³ φ.
    const options = { lmax: 3, normalization: 'unnormalized', derivatives: true };
    const { values, derivatives } = await legendreFunctions({ lat: -90 }, options);
    expect([...values]).toEqual([1, -1, 0, 1, 0, 0, -1, 0, 0, 0]);
    expect([...derivatives]).toEqual([0, 0, 1, 0, -3, 0, 0, 6, 0, 0]);
    expect([...(await legendreFunctions({ x: 1 }, { ...options, order: 2 })).derivatives]).toEqual([-6, -30]);
    await expect(legendreFunctions({ x: [0, -1] }, options)).rejects.toEqual(
      errorLike(expect, 'not-representable', /infinite at x\[1\] = -1\. Give \{ lat \}/),
    );
  });

  test('multiply the coefficients of their convention', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...CONVENTIONS),
      fc.nat(40),
      fc.double({ min: -90, max: 90, noNaN: true }),
      async (convention, lmax, lat) => {
        const coefficients = randomCoefficients(lmax).convert(convention);
        const { values } = await legendreFunctions({ lat }, { lmax, ...convention });
        let sum = 0;
        for (let degree = 0; degree <= lmax; degree++) {
          for (const [order, value] of ofDegree(values, degree).entries())
            sum += value * coefficients.get(degree, order);
        }
        expect(sum).toBeCloseTo((await evaluate(coefficients, { lat, lon: 0 }))[0], 10);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });

  test('do not depend on the other points and orders, or on the workers', async () => {
    const lat = Array.from({ length: 7 }, (_, index) => 88 - 27 * index);
    const [lmax, order] = [400, 170];
    const engine = await createEngine({ workers: 2 });
    const all = await legendreFunctions({ lat }, { lmax, engine });
    const single = await legendreFunctions({ lat }, { lmax, order });
    for (const [point, latitude] of lat.entries()) {
      const { values } = await legendreFunctions({ lat: latitude }, { lmax });
      expect(largestError(all.values.subarray(point * all.stride, (point + 1) * all.stride), values)).toBe(0);
      expect(single.values[point * single.stride + lmax - order]).toBe(values[legendreIndex(lmax, order)]);
    }
    await engine.dispose();
  });
});

test('polynomials are unnormalised unless told', async () => {
  expect([...(await legendrePolynomials({ x: 0.5 }, { lmax: 3 })).values]).toEqual([1, 0.5, -0.125, -0.4375]);
  expect((await legendrePolynomials({ x: [] }, { lmax: 3 })).values).toHaveLength(0);
});

test('unnormalised functions are given as long as they fit', async () => {
  const normalization = 'unnormalized';
  const sectorial = (order, sine) =>
    Array.from({ length: order }, (_, index) => (2 * index + 1) * sine).reduce((a, b) => a * b);
  const equator = await legendreFunctions({ lat: 0 }, { lmax: 150, normalization });
  expect(equator.values.at(-1) / sectorial(150, 1)).toBeCloseTo(1, 13);
  // 1999!! is 1e2866, and sin^1000 θ is 1e−2865.
  const polar = await legendreFunctions({ lat: [90 - 5 / 64, 90] }, { lmax: 1000, order: 1000, normalization });
  expect(polar.values[0] / sectorial(1000, Math.sin((5 / 64) * RADIANS))).toBeCloseTo(1, 11);
  expect(polar.values[1]).toBe(0);
  await expect(legendreFunctions({ lat: 0 }, { lmax: 151, normalization })).rejects.toEqual(
    errorLike(expect, 'not-representable', /degree 151 and order 151.*overflows.*'4pi'/),
  );
});

test.each([
  [{ lat: 90.1 }, { lmax: 2 }, 'invalid-argument', /lat\[0\].*-90 to 90/],
  [{ x: [0, 1.5] }, { lmax: 2 }, 'invalid-argument', /x\[1\] must be from -1 to 1/],
  [{ x: [Number.NaN] }, { lmax: 2 }, 'not-finite', /x\[0\]/],
  [{ x: 0, lat: 0 }, { lmax: 2 }, 'invalid-argument', /either/],
  [0.5, { lmax: 2 }, 'invalid-argument', /points must be an object/],
  [{ x: 0 }, {}, 'invalid-argument', /lmax/],
  [{ x: 0 }, { lmax: 2, order: 3 }, 'invalid-argument', /order must be at most/],
  [{ x: [0, 0, 0, 0, 0] }, { lmax: MAX_DEGREE }, 'limit-exceeded', /maxOutputBytes/],
])('refuses %j with %j', async (points, options, code, message) => {
  await expect(legendreFunctions(points, options)).rejects.toEqual(errorLike(expect, code, message));
});

test('the index runs over degrees, then orders', () => {
  expect([legendreIndex(0, 0), legendreIndex(1, 1), legendreIndex(2, 0), legendreIndex(3, 2)]).toEqual([0, 2, 3, 8]);
  expect(() => legendreIndex(2, 3)).toThrow(/at most the degree/);
  expect(() => legendreIndex(2, -1)).toThrow(/order/);
});

test('the Gauss–Legendre rule has its published nodes and weights', () => {
  const { nodes, weights, latitudes } = gaussLegendre(3);
  expect(largestError(nodes, [Math.sqrt(0.6), 0, -Math.sqrt(0.6)])).toBeLessThan(3e-16);
  expect(largestError(weights, [5 / 9, 8 / 9, 5 / 9])).toBeLessThan(1e-15);
  expect(Math.sin(latitudes[0] * RADIANS)).toBeCloseTo(Math.sqrt(0.6), 15);
  const large = gaussLegendre(500);
  expect(large.nodes.reduce((sum, x, index) => sum + large.weights[index] * x ** 998, 0) * 999).toBeCloseTo(2, 12);
  expect(() => gaussLegendre(0)).toThrow(/count/);
  expect(() => gaussLegendre(1e9)).toThrow(/limit/);
});
