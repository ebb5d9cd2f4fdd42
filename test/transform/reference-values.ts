// Reads the fixtures of scripts/fixtures/generate.py, and repeats its seeded input.
import { readFileSync } from 'node:fs';
import { Coefficients, Field } from '../../src/index.js';

/** The cases of one file in test/fixtures. */
export function readCases(name) {
  return JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8')).cases;
}

/** Park and Miller's generator, as `seeded` in scripts/fixtures/arrays.py. */
function fillSeeded(values) {
  let state = 20240229;
  for (let index = 0; index < values.length; index++) {
    state = (state * 48271) % 2147483647;
    values[index] = state / 2 ** 30 - 1;
  }
}

/** 4π coefficients, uniform in (−1, 1). */
export function seededCoefficients(lmax) {
  const coefficients = Coefficients.zeros(lmax);
  fillSeeded(coefficients.values);
  for (let degree = 0; degree <= lmax; degree++) coefficients.values[2 * degree + 1] = 0;
  return coefficients;
}

/** White noise, uniform in (−1, 1). */
export function seededField(grid) {
  const field = Field.zeros(grid);
  fillSeeded(field.values);
  return field;
}

/** The largest absolute difference: NaN if a value is, and infinite if the lengths differ. */
export function largestError(actual, expected) {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  let largest = 0;
  for (let index = 0; index < expected.length; index++) {
    largest = Math.max(largest, Math.abs(actual[index] - expected[index]));
  }
  return largest;
}

/** The largest difference over the largest expected value. */
export function relativeError(actual, expected) {
  return largestError(actual, expected) / expected.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

/** One set for spin 0, else gradient and curl, as `seeded_sets` in scripts/fixtures/spin_transforms.py. */
export function seededSets(lmax, spin) {
  return seededArrays(spin ? 2 : 1, (lmax + 1) * (lmax + 2)).map((values) => new Coefficients(lmax, values));
}

/** Arrays that follow each other in the stream of numbers. */
export function seededArrays(count, length) {
  const values = new Float64Array(count * length);
  fillSeeded(values);
  return Array.from({ length: count }, (_, index) => values.slice(index * length, (index + 1) * length));
}
