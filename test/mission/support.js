// Plain linear algebra and harmonics that share nothing with the code under test.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Coefficients } from '../../src/core/coefficients.js';
import { GravityModel } from '../../src/core/models/gravity-model.js';
import { normalSource } from '../../src/core/numerics/random.js';
import { Covariance } from '../../src/mission/covariance/covariance.js';
import { legendreColumn } from '../support/reference.js';

export const EARTH = { gm: 3.986004415e14, radius: 6378136.3, j2: 1.08263e-3, angularVelocity: 7.2921159e-5 };

export const radians = (degrees) => (degrees * Math.PI) / 180;
export const sequence = (length, entryAt = (index) => index) => Array.from({ length }, (_, index) => entryAt(index));
export const rowsOf = (values, columns) =>
  sequence(values.length / columns, (row) => Array.from(values.slice(row * columns, (row + 1) * columns)));
export const transpose = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));

export function dot(a, b) {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** a·bᵀ. */
export const times = (a, b) => a.map((left) => b.map((right) => dot(left, right)));

export function fixtures(kind) {
  const { cases } = JSON.parse(readFileSync(new URL('../fixtures/missions.json', import.meta.url), 'utf8'));
  return cases.filter((each) => each.kind === kind);
}

/** Each value within `tolerance` of its own size. */
export function expectRelative(found, expected, tolerance) {
  expect(found.length).toBe(expected.length);
  const error = Array.from(found).reduce((most, value, at) => Math.max(most, Math.abs(value / expected[at] - 1)), 0);
  expect(error).toBeLessThan(tolerance);
}

/** Each value within `tolerance` of the largest. */
export function expectClose(found, expected, tolerance) {
  expect(found.length).toBe(expected.length);
  let [error, largest] = [0, 0];
  for (let at = 0; at < found.length; at++) {
    error = Math.max(error, Math.abs(found[at] - expected[at]));
    largest = Math.max(largest, Math.abs(expected[at]));
  }
  expect(error / largest).toBeLessThan(tolerance);
}

/** (AᵀA)⁻¹ from the columns of A, by Gram–Schmidt done twice, which does not square the condition. */
export function inverseOfSquare(columns) {
  const size = columns.length;
  const basis = [];
  const weights = [];
  for (const [index, column] of columns.entries()) {
    const vector = Float64Array.from(column);
    const own = new Float64Array(size);
    own[index] = 1;
    for (let step = 0; step < 2 * index; step++) {
      const [earlier, itsWeights] = [basis[step % index], weights[step % index]];
      let overlap = 0;
      for (let at = 0; at < vector.length; at++) overlap += vector[at] * earlier[at];
      if (overlap === 0) continue;
      for (let at = 0; at < vector.length; at++) vector[at] -= overlap * earlier[at];
      for (let at = 0; at < size; at++) own[at] -= overlap * itsWeights[at];
    }
    const norm = Math.sqrt(dot(vector, vector));
    basis.push(vector.map((value) => value / norm));
    weights.push(Array.from(own, (value) => value / norm));
  }
  const factor = transpose(weights);
  return times(factor, factor);
}

/** [degree, order] from `lmin` to `lmax`, by degree. */
export const termsTo = (lmax, lmin = 0) =>
  sequence(lmax + 1 - lmin, (index) => lmin + index).flatMap((l) => sequence(2 * l + 1, (index) => [l, index - l]));

export function harmonic(degree, order, lat, lon) {
  const legendre = legendreColumn(degree, Math.abs(order), Math.sin(radians(lat)), Math.cos(radians(lat))).at(-1);
  return legendre * (order < 0 ? Math.sin(radians(-order * lon)) : Math.cos(radians(order * lon)));
}

export function randomModel(lmax, constants = EARTH, seed = 3) {
  const next = normalSource(seed);
  const coefficients = Coefficients.zeros(lmax);
  for (const [degree, order] of termsTo(lmax, 2)) coefficients.set(degree, order, (1e-5 * next()) / degree ** 2);
  return new GravityModel({ name: 'random', gm: constants.gm, radius: constants.radius, coefficients });
}

/** A full matrix G Gᵀ between `terms`, where G has `rank` columns, and G itself. */
export function randomBlock(terms, { rank = terms.length + 5, seed = 1 } = {}) {
  const next = normalSource(seed);
  const factor = terms.map(([degree]) => sequence(rank, () => (1e-11 * next()) / (degree + 1)));
  const [degrees, orders] = transpose(terms);
  return { degrees, orders, values: times(factor, factor).flat(), factor };
}

export const randomCovariance = (lmax, options) => Covariance.fromBlocks([randomBlock(termsTo(lmax, 2), options)]);
