// Coefficients are stored by order, then by degree, as pairs (cosine, sine): the sequence in which kernels read them.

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
