// Small operations on lists of numbers.
import type { Coefficients } from '../coefficients.js';

/** target += factor · source. */
export function addScaled(target: Float64Array, factor: number, source: ArrayLike<number>): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}

/** target ·= factors, number by number. */
export function multiplyEach(target: Float64Array, factors: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] *= factors[index];
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function average(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The values minus their mean. */
export function centered(values: Float64Array): Float64Array {
  const mean = average(values);
  return values.map((value) => value - mean);
}

/** The mean over the sphere of the product of two 4π-normalised series of one degree. */
export function meanProduct(a: Coefficients, b: Coefficients): number {
  const [first, second] = [a.values, b.values];
  // The sine slots of order 0 may hold anything.
  const zonals = 2 * (a.lmax + 1);
  let cosines = 0;
  let sines = 0;
  for (let index = 0; index < zonals; index += 2) cosines += first[index] * second[index];
  for (let index = zonals; index < first.length; index += 2) {
    cosines += first[index] * second[index];
    sines += first[index + 1] * second[index + 1];
  }
  return cosines + sines;
}
