import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNumber } from '../../src/io/parse-number.js';

const parse = (text) => parseNumber(Buffer.from(`9${text}9`), 1, text.length + 1);

test('rounds as Number does, whatever the digits and the exponent', () => {
  const digits = (minLength) => fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength: 20 });
  const exponent = fc.oneof(fc.integer({ min: -30, max: 20 }), fc.integer({ min: -345, max: 320 }));
  const property = fc.property(fc.constantFrom('', '+', '-'), digits(0), digits(1), exponent, (sign, a, b, power) => {
    const text = `${sign}${a}.${b}e${power}`;
    return Object.is(parse(text), Number(text));
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

test('rounds numbers at and beside the middle of two doubles', () => {
  const property = fc.property(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.nat(16), (mantissa, halvings) => {
    const middle = (2n * mantissa + 1n) * 5n ** BigInt(halvings);
    return [-1n, 0n, 1n].map((step) => `${middle + step}e-${halvings}`).every((text) => parse(text) === Number(text));
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test.each([
  ['1.0d0', 1],
  ['-.484D-03', -0.484e-3],
  ['+0.1E+001', 1],
  ['5.', 5],
  ['-0.0', -0],
  ['0.123-100', 0.123e-100],
  ['4.9e-324', 5e-324],
])('reads %s', (text, value) => expect(parse(text)).toBe(value));

test.each(['', '-', '.', 'e5', '1e', '1e-', '1.2.3', '1,5', 'NaN', 'Infinity', '0x10', '1e5x', '1.5-2', '1e-5-2e-5'])(
  'does not read "%s"',
  (text) => expect(parse(text)).toBeNaN(),
);
