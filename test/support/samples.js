import { Coefficients } from '../../src/index.js';

/** A seeded source of numbers from −1 to 1. */
export function randomSource(seed) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  // The same as `%`, which is several times slower on doubles.
  const next = (value) => value * 48271 - Math.floor((value * 48271) / 2147483647) * 2147483647;
  return () => {
    state = next(next(state));
    return state / 1073741823.5 - 1;
  };
}

/** Coefficients of order one. */
export function randomCoefficients(lmax, seed = 1) {
  const coefficients = Coefficients.zeros(lmax);
  const random = randomSource(seed);
  for (let index = 0; index < coefficients.values.length; index++) coefficients.values[index] = random();
  for (let degree = 0; degree <= lmax; degree++) coefficients.values[2 * degree + 1] = 0;
  return coefficients;
}

/** The largest difference; NaN if there is a NaN or the lengths differ. */
export function largestError(actual, expected) {
  let error = actual.length === expected.length ? 0 : Number.NaN;
  for (let index = 0; index < actual.length; index++)
    error = Math.max(error, Math.abs(actual[index] - expected[index]));
  return error;
}

/** The largest difference over the largest expected value. */
export function relativeError(actual, expected) {
  return largestError(actual, expected) / expected.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

export const CONVENTIONS = ['4pi', 'orthonormal', 'schmidt', 'unnormalized'].flatMap((normalization) =>
  [false, true].map((condonShortley) => ({ normalization, condonShortley })),
);

/** Matches a TesseralError. */
export function errorLike(expect, code, message) {
  return expect.objectContaining({ name: 'TesseralError', code, message: expect.stringMatching(message) });
}
