import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  add,
  Coefficients,
  divide,
  evaluate,
  Field,
  fromLayout,
  fromMessage,
  gaussGrid,
  multiply,
  slice,
  subtract,
  toComplex,
  toLayout,
  toMessage,
  toReal,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients } from '../../support/samples.js';

const POINTS = { lat: [90, 31, -12, -77], lon: [0, 100, -45, 201] };
const vector = (coefficients) => [...toLayout(coefficients, 'degree-vector').values];

describe('coefficients', () => {
  test('combine as their fields do, across conventions and degrees', async () => {
    const convention = fc.constantFrom(...CONVENTIONS);
    const property = fc.asyncProperty(fc.nat(9), fc.nat(9), convention, convention, async (first, second, ...kinds) => {
      const [a, b] = [first, second].map((lmax, index) => randomCoefficients(lmax, index).convert(kinds[index]));
      const [left, right] = await Promise.all([a, b].map((each) => evaluate(each, POINTS)));
      const result = subtract(add(add(multiply(a, 3), b), 5), divide(b, -4));
      expect(result).toMatchObject(kinds[0]);
      const expected = left.map((value, index) => 3 * value + 1.25 * right[index] + 5);
      expect(largestError(await evaluate(result, POINTS), expected)).toBeLessThan(1e-12);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test.each(CONVENTIONS)('mix with complex ones: %o', (convention) => {
    const [a, b] = [randomCoefficients(4, 1), randomCoefficients(4, 2)];
    const z = toComplex(a, b).convert(convention);
    // (a + ib)(2 + i) − b + (a + ib)/2i = 2a − 1.5b + i(0.5a + 2b)
    const result = toReal(
      add(subtract(multiply(z, { real: 2, imaginary: 1 }), b), divide(z, { real: 0, imaginary: 2 })),
    );
    const mix = (x, y) => a.values.map((value, index) => x * value + y * b.values[index]);
    expect(largestError(result.real.convert(a).values, mix(2, -1.5))).toBeLessThan(1e-14);
    expect(largestError(result.imaginary.convert(a).values, mix(0.5, 2))).toBeLessThan(1e-14);
  });

  test('take a factor for each degree, and leave their inputs alone', () => {
    const ones = fromLayout([1, 1, 1, 1], 'degree-vector');
    expect(vector(multiply(ones, [2, 3, 9]))).toEqual([2, 3, 3, 3]);
    expect(vector(divide(ones, Float32Array.of(2, 4)))).toEqual([0.5, 0.25, 0.25, 0.25]);
    expect(multiply(toComplex(ones), [2, 3]).get(1, -1).real).toBeCloseTo(-3 / Math.SQRT2, 14);
    expect(vector(add(ones, ones))).toEqual([2, 2, 2, 2]);
    expect(vector(ones)).toEqual([1, 1, 1, 1]);
  });

  test('slices keep ranges of degrees and orders, with steps', () => {
    const all = fromLayout(Array(16).fill(1), 'degree-vector');
    const options = { degrees: { first: 1, step: 2 }, orders: { first: 1, last: 2 } };
    expect(vector(slice(all, options)).join('')).toBe('0011000000111100');
    expect(vector(slice(all, { orders: { step: 3 } })).join('')).toBe('1100100001000011');
    const { real } = toReal(slice(toComplex(all), options));
    expect(largestError(real.values, slice(all, options).values)).toBeLessThan(1e-15);
  });

  const one = Coefficients.zeros(1);
  test.each([
    [() => multiply(one, one), 'invalid-argument', /multiply the fields/],
    [() => multiply(one, [1]), 'size-mismatch', /degrees 0 to 1/],
    [() => multiply(one, [1, Number.NaN]), 'not-finite', /b\[1\]/],
    [() => divide(one, [1, 0]), 'invalid-argument', /b\[1\].*zero/],
    [() => divide(one, { real: 0, imaginary: 0 }), 'invalid-argument', /zero/],
    [() => add(one, Field.zeros(gaussGrid(1))), 'invalid-argument', /b must be a Coefficients/],
    [() => slice(one, { degrees: { first: 2, last: 1 } }), 'invalid-argument', /degrees.last/],
    [() => slice(one, { degrees: [2, 5] }), 'invalid-argument', /"first"/],
  ])('refuse %s', (call, code, message) => {
    expect(call).toThrow(errorLike(expect, code, message));
  });
});

describe('standard deviations', () => {
  const uncertain = (sigma) => fromLayout([1, 2, 3, 4], 'degree-vector', { sigmas: Array(4).fill(sigma) });

  test('add in quadrature, and scale by the size of a factor', () => {
    const other = uncertain(4).convert({ normalization: 'schmidt', condonShortley: true });
    expect(largestError(vector(subtract(uncertain(3), other).sigmas), [5, 5, 5, 5])).toBeLessThan(1e-14);
    expect(vector(add(Coefficients.zeros(0), uncertain(3)).sigmas)).toEqual([3, 3, 3, 3]);
    expect(vector(add(uncertain(3), 7).sigmas)).toEqual([3, 3, 3, 3]);
    expect(vector(multiply(uncertain(3), [1, -2]).sigmas)).toEqual([3, 6, 6, 6]);
  });

  test('follow copies, conversions, slices and messages', () => {
    const converted = uncertain(2).convert({ normalization: 'schmidt', condonShortley: true });
    expect(converted.sigmas.get(1, -1)).toBeCloseTo(2 * Math.sqrt(3), 14);
    const sent = toMessage(slice(uncertain(2).copy({ lmax: 2 }), { orders: { first: 1 } })).message;
    expect(vector(fromMessage(structuredClone(sent)).sigmas)).toEqual([0, 0, 2, 2, 0, 0, 0, 0, 0]);
  });
});

describe('fields', () => {
  const field = (values, metadata) => new Field(gaussGrid(0), Float64Array.from(values), metadata);

  test('combine node by node', () => {
    const [a, b] = [field([6, Number.NaN]), new Field(gaussGrid(0), Float32Array.of(2, 1))];
    expect([add, subtract, multiply, divide].map((operation) => operation(a, b).values[0])).toEqual([8, 4, 12, 3]);
    expect([...multiply(a, 2).values]).toEqual([12, Number.NaN]);
  });

  test('keep the metadata that still hold', () => {
    const a = field([1, 1], { quantity: 'geoid', unit: 'm', model: 'A', lmax: 10 });
    const b = field([1, 1], { quantity: 'geoid', unit: 'm', model: 'B', lmax: 20 });
    expect(subtract(a, b).metadata).toEqual({ quantity: 'geoid', unit: 'm', lmax: 20 });
    expect(multiply(a, field([1, 0])).metadata).toEqual({ unit: 'm' });
    expect(divide(a, b).metadata).toEqual({});
    expect(divide(a, field([1, 1], { unit: 'm/s^2' })).metadata.unit).toBe('m/(m/s^2)');
  });

  test.each([
    [{ unit: 'm' }, { unit: 'mm' }, /unit of a is "m"/],
    [{ tideSystem: 'zero-tide' }, { tideSystem: 'tide-free' }, /tide system/],
  ])('refuse a sum of %o and %o', (first, second, message) => {
    expect(() => add(field([1, 1], first), field([1, 1], second))).toThrow(errorLike(expect, 'incompatible', message));
  });

  test('refuse other nodes', () => {
    expect(() => add(field([1, 1]), Field.zeros(gaussGrid(1)))).toThrow(
      errorLike(expect, 'size-mismatch', /nodes differ/),
    );
  });
});
