import { checkInstance, checkValues } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import { type Convention, degreeScale } from '../core/conventions.js';
import { coefficientCount } from '../core/layout.js';
import type { Series } from '../engine/jobs.js';
import { FLAG_CONDON_SHORTLEY, FLAG_RADIAL } from '../engine/kernels.js';

/** Options of the internal forms of synthesis. */
export interface SeriesOptions {
  /** A factor for each degree from 0 on. */
  readonly degreeFactors?: Float64Array;
}

export function checkCoefficients(coefficients: unknown): asserts coefficients is Coefficients {
  checkInstance('coefficients', coefficients, Coefficients);
  // An array whose buffer was transferred away is empty.
  checkValues(
    'coefficients.values',
    coefficients.values,
    coefficientCount(coefficients.lmax),
    `lmax ${coefficients.lmax}`,
  );
}

/** How the kernels read these coefficients. Only unnormalised ones need a copy: other scales depend on l alone. */
export function seriesToRead(
  given: Coefficients,
  isRadial: boolean,
  factors?: Float64Array,
): { readonly series: Series; readonly coefficients: Float64Array } {
  const { lmax, values, normalization, condonShortley } =
    given.normalization === 'unnormalized' ? given.convert({ normalization: '4pi' }) : given;
  const degreeFactors = new Float64Array(lmax + 1);
  for (let degree = 0; degree <= lmax; degree++) {
    degreeFactors[degree] = degreeScale(normalization, degree) * (factors ? factors[degree] : 1);
  }
  const flags = (isRadial ? FLAG_RADIAL : 0) | (condonShortley ? FLAG_CONDON_SHORTLEY : 0);
  return { series: { lmax, flags, degreeFactors }, coefficients: values };
}

/** How the kernels write coefficients of a convention. For unnormalised ones they write Schmidt's. */
export function seriesToWrite(lmax: number, { normalization, condonShortley }: Convention): Series {
  const degreeFactors = new Float64Array(lmax + 1);
  for (let degree = 0; degree <= lmax; degree++) degreeFactors[degree] = 1 / degreeScale(normalization, degree);
  return { lmax, flags: condonShortley ? FLAG_CONDON_SHORTLEY : 0, degreeFactors };
}
