import { describe, expect, test } from 'vitest';
import {
  Coefficients,
  ComplexCoefficients,
  evaluate,
  fromLayout,
  spectrum,
  toComplex,
  toLayout,
  toReal,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, relativeError } from '../../support/samples.js';
import { readCases } from '../../transform/reference-values.js';

const CASES = [...readCases('peer-layouts'), ...readCases('other-layouts')];

function pointsOf({ lat, lon, real }) {
  if (!Array.isArray(real[0])) return { lat, lon };
  return { lat: lat.flatMap((latitude) => lon.map(() => latitude)), lon: lat.flatMap(() => lon) };
}

describe.each(CASES)('$layout $options', (peer) => {
  const { layout, options, array } = peer;
  const flat = array.flat(3);

  test("gives the library's own field", async () => {
    const imported = fromLayout(array, layout, options);
    const parts = imported instanceof ComplexCoefficients ? toReal(imported) : { real: imported };
    expect(Object.keys(parts)).toEqual(peer.imaginary ? ['real', 'imaginary'] : ['real']);
    for (const [name, part] of Object.entries(parts)) {
      const error = relativeError(await evaluate(part, pointsOf(peer)), peer[name].flat());
      expect(error).toBeLessThan(peer.isFloat32 ? 1e-6 : 1e-13);
    }
  });

  test('comes back from every convention, and from float32', () => {
    const imported = fromLayout(Float32Array.from(flat), layout, options);
    for (const convention of CONVENTIONS) {
      const { values, shape } = toLayout(imported.convert(convention), layout, options);
      expect(largestError(values, flat)).toBeLessThan(1e-14);
      expect(shape[0]).toBe(array.length);
    }
  });
});

describe('closed forms', () => {
  test('the vector of geodesy runs C00, C10, C11, S11, C20, C21, S21, C22, S22', () => {
    const coefficients = fromLayout([1, 2, 3, 4, 5, 6, 7, 8, 9], 'degree-vector');
    const terms = [0, 1, -1, 2, -2].map((order) => coefficients.get(2, order));
    expect([coefficients.get(1, -1), ...terms]).toEqual([4, 5, 6, 7, 8, 9]);
  });

  test("healpy's a_11 of C11 = 1, S11 = 2 is −√(2π)(1 − 2i), and a_00 of 1 is √(4π)", () => {
    const { values } = toLayout(fromLayout([1, 0, 1, 2], 'degree-vector'), 'healpy');
    const root = Math.sqrt(2 * Math.PI);
    expect(largestError(values, [Math.SQRT2 * root, 0, 0, 0, -root, 2 * root])).toBeLessThan(1e-14);
  });

  test("Parseval's identity holds in each layout's own terms", () => {
    const coefficients = randomCoefficients(9);
    const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);
    const power = spectrum(coefficients).reduce((sum, value) => sum + value);
    const all = (layout) => squares(toLayout(coefficients, layout).values);
    const doubled = (layout) => 2 * all(layout) - squares(toLayout(coefficients, layout).values.subarray(0, 20));
    const means = [
      ...['pyshtools', 'pyshtools-complex', 'pyshtools-vector', 'cs', 'sc', 'degree-vector'].map(all),
      ...['s2fft', 'shtns-complex'].map((layout) => all(layout) / (4 * Math.PI)),
      ...['healpy', 'ducc', 'shtns'].map((layout) => doubled(layout) / (4 * Math.PI)),
      doubled('pyspharm') / 2,
    ];
    expect(relativeError(means, Array(12).fill(power))).toBeLessThan(1e-14);
  });
});

test.each(['pyshtools', 'pyshtools-vector', 'cs', 'sc', 'degree-vector', 'healpy', 'shtns', 'pyspharm'])(
  '%s carries standard deviations, which take no sign',
  (layout) => {
    const sigmas = randomCoefficients(5, 2).values.map(Math.abs);
    const array = toLayout(new Coefficients(5, randomCoefficients(5).values, {}, sigmas), layout);
    expect(Math.min(...array.sigmas)).toBeGreaterThanOrEqual(0);
    const back = fromLayout(array.values, layout, { sigmas: array.sigmas }).convert(CONVENTIONS[0]);
    expect(largestError(back.sigmas.values, sigmas)).toBeLessThan(1e-15);
  },
);

test('mmax and mres leave out the other orders', () => {
  const coefficients = randomCoefficients(7);
  const options = { mmax: 5, mres: 2 };
  const { values, shape } = toLayout(coefficients, 'ducc', options);
  const back = fromLayout(values, 'ducc', options).convert(coefficients);
  expect([shape, back.lmax, back.get(7, 3), back.get(7, 6)]).toEqual([[8 + 6 + 4], 7, 0, 0]);
  expect(back.get(7, -4)).toBeCloseTo(coefficients.get(7, -4), 14);
});

test.each([
  [() => fromLayout([1, 2, 3], 'cs'), 'size-mismatch', /holds 3 numbers.*2 × 2/],
  [() => fromLayout([], 'cs'), 'size-mismatch', /holds 0 numbers/],
  [() => fromLayout(new Float64Array(14), 'healpy'), 'size-mismatch', /all orders/],
  [() => fromLayout([[1, 2, 3, 4]], 'cs'), 'size-mismatch', /1 × 4/],
  [() => fromLayout([[1, 2], [3]], 'cs'), 'size-mismatch', /differ in length/],
  [() => fromLayout([1, 2, 0, 4, 0, 0, 0, 5], 'pyshtools'), 'invalid-argument', /transposed/],
  [() => fromLayout(Array(12).fill(1), 's2fft'), 'invalid-argument', /order above its degree/],
  [() => fromLayout([1, Number.NaN, 0, 0], 'cs'), 'not-finite', /Number 1 of values/],
  [() => fromLayout(['1'], 'cs'), 'invalid-argument', /a number/],
  [() => fromLayout(null, 'cs'), 'invalid-argument', /array of numbers/],
  [() => fromLayout([1], 'cs', { sigmas: [-1] }), 'invalid-argument', /0 or more/],
  [() => fromLayout([1], 'CS'), 'invalid-argument', /one of "pyshtools"/],
  [() => fromLayout([1], 'cs', { mmax: 0 }), 'invalid-argument', /all orders/],
  [() => fromLayout([1, 0], 'healpy', { normalization: '4pi' }), 'invalid-argument', /one convention/],
  [() => toLayout(toComplex(Coefficients.zeros(1)), 'healpy'), 'invalid-argument', /toReal/],
  [() => toLayout(Coefficients.zeros(1), 'healpy', { mmax: 2 }), 'invalid-argument', /at most lmax/],
  [() => toLayout(Coefficients.zeros(9), 'cs', { maxOutputBytes: 100 }), 'limit-exceeded', /maxOutputBytes/],
])('refuses %s', (call, code, message) => {
  expect(call).toThrow(errorLike(expect, code, message));
});
