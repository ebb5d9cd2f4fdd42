// Small operations on lists of numbers.
import type { Coefficients } from '../core/coefficients.js';

/** target += factor · source. */
export function addScaled(target: Float64Array, factor: number, source: ArrayLike<number>): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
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
export function centred(values: Float64Array): Float64Array {
  const mean = average(values);
  return values.map((value) => value - mean);
}

/** The mean over the sphere of the product of two 4π-normalised series of one degree. */
export function meanProduct(a: Coefficients, b: Coefficients): number {
  // The sine slots of order 0 may hold anything.
  const zonals = 2 * (a.lmax + 1);
  let sum = dot(a.values.subarray(zonals), b.values.subarray(zonals));
  for (let index = 0; index < zonals; index += 2) sum += a.values[index] * b.values[index];
  return sum;
}
