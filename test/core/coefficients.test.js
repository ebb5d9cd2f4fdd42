import { describe, expect, test } from 'vitest';
import { Coefficients, evaluate } from '../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients } from '../support/samples.js';

describe('Coefficients', () => {
  test('stores pairs by order, then by degree, with sine terms at negative orders', () => {
    const coefficients = new Coefficients(
      2,
      Float64Array.from({ length: 12 }, (_, index) => index),
    );
    const terms = [
      [0, 0],
      [1, 0],
      [2, 0],
      [1, 1],
      [1, -1],
      [2, 1],
      [2, -1],
      [2, 2],
      [2, -2],
    ];
    expect(terms.map(([degree, order]) => coefficients.get(degree, order))).toEqual([0, 2, 4, 6, 7, 8, 9, 10, 11]);
  });

  test('copies cut and pad, and share no memory', () => {
    const original = randomCoefficients(5);
    const padded = original.copy({ lmax: 8 });
    expect([padded.get(5, -3), padded.get(6, 3)]).toEqual([original.get(5, -3), 0]);
    expect(padded.copy({ lmax: 5 }).values).toEqual(original.values);
    original.copy().set(0, 0, 9);
    expect(original.get(0, 0)).not.toBe(9);
  });

  test.each([
    [() => Coefficients.zeros(-1), 'invalid-argument', /lmax must be a whole number, 0 or more, but is -1/],
    [() => Coefficients.zeros(2.5), 'invalid-argument', /2\.5/],
    [() => Coefficients.zeros('3'), 'invalid-argument', /"3"/],
    [() => Coefficients.zeros(10801), 'limit-exceeded', /10801.*10800/],
    [() => Coefficients.zeros(1e12), 'limit-exceeded', /10800/],
    [() => Coefficients.zeros(2, { normalization: 'ortho' }), 'invalid-argument', /"orthonormal".*"ortho"/],
    [() => new Coefficients(2, new Float64Array(9)), 'size-mismatch', /holds 9 numbers, but lmax 2 needs 12/],
    [() => new Coefficients(0, new Float32Array(2)), 'invalid-argument', /Float64Array.*Float32Array/],
    [() => Coefficients.zeros(2).get(3, 0), 'invalid-argument', /degree 3 and order 0/],
    [() => Coefficients.zeros(2).get(1, -2), 'invalid-argument', /degree 1 and order -2/],
    [() => Coefficients.zeros(2).set(1, 1, Number.NaN), 'not-finite', /degree 1 and order 1/],
  ])('refuses bad input %#', (call, code, message) => {
    expect(call).toThrow(errorLike(expect, code, message));
  });
});

// The table in docs/conventions.md.
describe.each(CONVENTIONS)('$normalization, Condon–Shortley $condonShortley', (convention) => {
  const [sine, cosine] = [Math.sin, Math.cos].map((trigonometric) => trigonometric((25 * Math.PI) / 180));
  const scales = {
    '4pi': [Math.sqrt(3), Math.sqrt(15)],
    orthonormal: [Math.sqrt(3 / (4 * Math.PI)), Math.sqrt(15 / (4 * Math.PI))],
    schmidt: [1, Math.sqrt(3)],
    unnormalized: [1, 3],
  }[convention.normalization];

  test.each([
    [1, scales[0] * cosine],
    [2, scales[1] * sine * cosine],
  ])('Y(%i, 1) has its closed form', async (degree, legendre) => {
    const coefficients = Coefficients.zeros(2, convention);
    coefficients.set(degree, 1, 1);
    const [value] = await evaluate(coefficients, { lat: 25, lon: 60 });
    expect(value).toBeCloseTo((convention.condonShortley ? -0.5 : 0.5) * legendre, 14);
  });

  test.each(CONVENTIONS)('converts to $normalization, $condonShortley and back', (other) => {
    const original = randomCoefficients(60);
    const back = original.convert(convention).convert(other).convert(original);
    expect(largestError(back.values, original.values)).toBeLessThan(1e-14);
  });
});

describe('unnormalised coefficients beyond the range of float64', () => {
  test('are refused with the first term that does not fit', () => {
    expect(() => randomCoefficients(200).convert({ normalization: 'unnormalized' })).toThrow(
      errorLike(expect, 'not-representable', /degree 15\d and order 1\d\d/),
    );
  });

  test('convert where the terms that are present fit', () => {
    const coefficients = Coefficients.zeros(400);
    coefficients.set(400, 1, 1);
    coefficients.set(170, 170, 1e200);
    const converted = coefficients.convert({ normalization: 'unnormalized' });
    expect(converted.get(400, 1)).toBeCloseTo(Math.sqrt((2 * 801) / (400 * 401)), 15);
    // √(2·341/340!) by the logarithms of the factors
    let logarithm = Math.log(682);
    for (let factor = 2; factor <= 340; factor++) logarithm -= Math.log(factor);
    expect(Math.log(converted.get(170, 170))).toBeCloseTo(logarithm / 2 + 200 * Math.LN10, 10);
  });
});
