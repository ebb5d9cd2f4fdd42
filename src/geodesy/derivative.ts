import { Coefficients } from '../core/coefficients.js';
import { pairIndex } from '../core/layout.js';
import { createBreather } from '../engine/breathe.js';

/** The axes of the body-fixed frame: x to longitude 0, y to 90° east, z to the north pole. */
export type Axis = 'x' | 'y' | 'z';

/**
 * The derivative along `axis`, times R, of the 4π-normalised series Σ (R/r)^(l+1) c Y. It is a series of the same kind
 * and one degree more (Cunningham 1970), so nothing is singular at the poles.
 */
export async function differentiate(series: Coefficients, axis: Axis, signal?: AbortSignal): Promise<Coefficients> {
  const derivative = Coefficients.zeros(series.lmax + 1);
  const breathe = createBreather(signal);
  for (let order = 0; order <= series.lmax; order++) {
    await breathe();
    if (axis === 'z') addPolarTerms(series, order, derivative);
    else addEquatorialTerms(series, order, axis, derivative);
  }
  return derivative;
}

/** ∂/∂z takes (l, m) to (l+1, m). */
function addPolarTerms({ lmax, values }: Coefficients, order: number, { values: target }: Coefficients): void {
  for (let degree = order; degree <= lmax; degree++) {
    const from = pairIndex(lmax, degree, order);
    const to = pairIndex(lmax + 1, degree + 1, order);
    const factor = -Math.sqrt(((2 * degree + 1) / (2 * degree + 3)) * (degree + order + 1) * (degree - order + 1));
    target[to] = factor * values[from];
    if (order > 0) target[to + 1] = factor * values[from + 1];
  }
}

/** ∂/∂x and ∂/∂y take (l, m) to (l+1, m+1) and (l+1, m−1). They differ by a quarter turn of (C, S). */
function addEquatorialTerms(
  { lmax, values }: Coefficients,
  order: number,
  axis: 'x' | 'y',
  { values: target }: Coefficients,
): void {
  const alongX = axis === 'x';
  for (let degree = order; degree <= lmax; degree++) {
    const from = pairIndex(lmax, degree, order);
    const sine = order === 0 ? 0 : values[from + 1];
    const first = alongX ? values[from] : sine;
    const second = alongX ? sine : -values[from];
    const norm = (2 * degree + 1) / (2 * degree + 3) / 4;

    const above = pairIndex(lmax + 1, degree + 1, order + 1);
    const raising = (alongX ? -1 : 1) * Math.sqrt(norm * (degree + order + 1) * (degree + order + 2) * (order ? 1 : 2));
    target[above] += raising * first;
    target[above + 1] += raising * second;
    if (order === 0) continue;

    const below = pairIndex(lmax + 1, degree + 1, order - 1);
    const lowering = Math.sqrt(norm * (degree - order + 1) * (degree - order + 2) * (order > 1 ? 1 : 2));
    target[below] += lowering * first;
    if (order > 1) target[below + 1] += lowering * second;
  }
}
