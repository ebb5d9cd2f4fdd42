// Coefficients are stored by order, then by degree, as pairs (cosine, sine): the sequence in which kernels read them.
import { show } from './checks.js';
import { TesseralError } from './errors.js';

/** How many numbers a set up to degree `lmax` stores. */
export function coefficientCount(lmax: number): number {
  return (lmax + 1) * (lmax + 2);
}

/** Where the pairs of `order` begin. */
export function orderOffset(lmax: number, order: number): number {
  return order * (2 * lmax + 3 - order);
}

/** Where the cosine term of (degree, order ≥ 0) is; the sine term follows it. */
export function pairIndex(lmax: number, degree: number, order: number): number {
  return orderOffset(lmax, order) + 2 * (degree - order);
}

/** Checks that a set up to `lmax` has this degree and signed order. */
export function checkTerm(lmax: number, degree: number, order: number): void {
  if (Number.isInteger(degree) && Number.isInteger(order) && degree <= lmax && Math.abs(order) <= degree) return;
  throw new TesseralError(
    'invalid-argument',
    `There is no coefficient of degree ${show(degree)} and order ${show(order)}: ` +
      `degrees run from 0 to ${lmax}, and orders from -degree to degree.`,
  );
}

/** Copies the degrees that two sets have in common. */
export function copyPairs(sourceLmax: number, source: Float64Array, targetLmax: number, target: Float64Array): void {
  const common = Math.min(sourceLmax, targetLmax);
  for (let order = 0; order <= common; order++) {
    const pairs = source.subarray(orderOffset(sourceLmax, order), pairIndex(sourceLmax, common, order) + 2);
    target.set(pairs, orderOffset(targetLmax, order));
  }
}
