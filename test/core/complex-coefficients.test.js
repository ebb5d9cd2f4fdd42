import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Coefficients, ComplexCoefficients, fromMessage, toComplex, toMessage, toReal } from '../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients } from '../support/samples.js';

test('a real field has f_lm = (C − iS)/√2 and f_l,−m = (−1)^m conj(f_lm)', () => {
  const real = Coefficients.zeros(3);
  real.set(3, 1, Math.SQRT2);
  real.set(3, -1, 2 * Math.SQRT2);
  const terms = [1, -1].flatMap((order) => Object.values(toComplex(real).get(3, order)));
  expect(largestError(terms, [1, -2, -1, -2])).toBeLessThan(1e-15);
});

test('the two parts come back, from any conventions and degrees', () => {
  const convention = fc.constantFrom(...CONVENTIONS);
  const property = fc.property(
    fc.nat(12),
    fc.nat(12),
    convention,
    convention,
    convention,
    (first, second, ...kinds) => {
      const parts = [randomCoefficients(first, 1), randomCoefficients(second, 2)];
      const complex = toComplex(parts[0].convert(kinds[0]), parts[1].convert(kinds[1])).convert(kinds[2]);
      Object.values(toReal(complex)).forEach((part, index) => {
        const expected = parts[index].copy({ lmax: Math.max(first, second) });
        expect(largestError(part.convert(expected).values, expected.values)).toBeLessThan(1e-14);
      });
    },
  );
  fc.assert(property, { seed: 1 });
});

test('copies cut and pad both signs of the order, and cross threads', () => {
  const original = ComplexCoefficients.zeros(3, { normalization: 'schmidt' });
  original.set(2, -1, { real: 1, imaginary: 2 });
  original.set(3, 3, { real: 3, imaginary: 4 });
  const copy = fromMessage(structuredClone(toMessage(original.copy({ lmax: 2 }).copy({ lmax: 5 })).message));
  expect([copy.get(2, -1), copy.get(3, 3), copy.normalization]).toEqual([
    { real: 1, imaginary: 2 },
    { real: 0, imaginary: 0 },
    'schmidt',
  ]);
});

test('bad terms are refused', () => {
  const zeros = ComplexCoefficients.zeros(2);
  expect(() => zeros.get(1, -2)).toThrow(errorLike(expect, 'invalid-argument', /no coefficient/));
  expect(() => zeros.set(1, 1, 5)).toThrow(errorLike(expect, 'invalid-argument', /real, imaginary/));
  expect(() => zeros.set(1, 1, { real: 1, imaginary: Number.NaN })).toThrow(
    errorLike(expect, 'not-finite', /imaginary/),
  );
});
