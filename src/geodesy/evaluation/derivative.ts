import { Coefficients } from '../../core/coefficients.js';
import { pairIndex } from '../../core/layout.js';
import { createBreather } from '../../engine/breathe.js';

/** The axes of the body-fixed frame: x to longitude 0, y to 90° east, z to the north pole. */
export type Axis = 'x' | 'y' | 'z';

/** What the terms of all orders share: √i, and by degree √((2l+1)/(2l+3))/R. */
interface Factors {
  readonly roots: Float64Array;
  readonly norms: Float64Array;
}

/**
 * The derivative along `axis` of the 4π-normalised series Σ (R/r)^(l+1) c Y. It is a series of the same kind and one
 * degree more (Cunningham 1970), so nothing is singular at the poles. The last degree of `series` must be empty.
 */
export async function differentiate(
  series: Coefficients,
  radius: number,
  axis: Axis,
  signal?: AbortSignal,
): Promise<Coefficients> {
  const { lmax } = series;
  const derivative = Coefficients.zeros(lmax);
  const factors = {
    roots: new Float64Array(2 * lmax + 2).map((_, index) => Math.sqrt(index)),
    norms: new Float64Array(lmax).map((_, degree) => Math.sqrt((2 * degree + 1) / (2 * degree + 3)) / radius),
  };
  const breathe = createBreather(signal);
  for (let order = 0; order < lmax; order++) {
    if (order % 32 === 0) await breathe();
    if (axis === 'z') addPolarTerms(series, order, factors, derivative.values);
    else addEquatorialTerms(series, order, axis === 'x', factors, derivative.values);
  }
  return derivative;
}

/** ∂/∂z takes (l, m) to (l+1, m). */
function addPolarTerms({ lmax, values }: Coefficients, order: number, factors: Factors, target: Float64Array): void {
  const { roots, norms } = factors;
  for (let degree = order, from = pairIndex(lmax, order, order); degree < lmax; degree++, from += 2) {
    const factor = -norms[degree] * roots[degree + order + 1] * roots[degree - order + 1];
    target[from + 2] = factor * values[from];
    if (order > 0) target[from + 3] = factor * values[from + 1];
  }
}

/** ∂/∂x and ∂/∂y take (l, m) to (l+1, m+1) and (l+1, m−1). They differ by a quarter turn of (C, S). */
function addEquatorialTerms(
  { lmax, values }: Coefficients,
  order: number,
  isAlongX: boolean,
  { roots, norms }: Factors,
  target: Float64Array,
): void {
  const start = pairIndex(lmax, order, order);
  const toAbove = pairIndex(lmax, order + 1, order + 1) - start;
  const toBelow = pairIndex(lmax, order + 1, order - 1) - start;
  const up = (isAlongX ? -1 : 1) * (order === 0 ? Math.SQRT1_2 : 0.5);
  const down = order === 1 ? Math.SQRT1_2 : 0.5;
  for (let degree = order, from = start; degree < lmax; degree++, from += 2) {
    const sine = order === 0 ? 0 : values[from + 1];
    const first = norms[degree] * (isAlongX ? values[from] : sine);
    const second = norms[degree] * (isAlongX ? sine : -values[from]);

    const raising = up * roots[degree + order + 1] * roots[degree + order + 2];
    target[from + toAbove] += raising * first;
    target[from + toAbove + 1] += raising * second;
    if (order === 0) continue;

    const lowering = down * roots[degree - order + 1] * roots[degree - order + 2];
    target[from + toBelow] += lowering * first;
    if (order > 1) target[from + toBelow + 1] += lowering * second;
  }
}
