import { checkChoice, checkObject } from './checks.js';
import { TesseralError } from './errors.js';

export const NORMALIZATIONS = ['4pi', 'orthonormal', 'schmidt', 'unnormalized'] as const;

/**
 * The scale of the real harmonics. The mean of Y² over the sphere is 1 (`4pi`), 1/4π (`orthonormal`) or 1/(2l+1)
 * (`schmidt`); `unnormalized` uses the plain associated Legendre functions.
 */
export type Normalization = (typeof NORMALIZATIONS)[number];

/** Which functions a set of coefficients multiplies. */
export interface Convention {
  /** Default `4pi`. */
  readonly normalization: Normalization;
  /** Whether the functions include the factor (−1)^m. Default false. */
  readonly condonShortley: boolean;
}

/** The convention of geodesy, in which the kernels work. */
export const STANDARD_CONVENTION: Convention = { normalization: '4pi', condonShortley: false };

/** What other libraries and British English call the two settings. */
const FOREIGN_NAMES = ['normalisation', 'norm', 'csphase'];

/** Validates `given` and fills its gaps from `fallback`. */
export function resolveConvention(given: Partial<Convention>, fallback: Convention = STANDARD_CONVENTION): Convention {
  checkObject('The convention', given);
  const foreign = FOREIGN_NAMES.find((name) => name in given);
  if (foreign) {
    throw new TesseralError(
      'invalid-argument',
      `A convention is { normalization, condonShortley }, and has no "${foreign}".`,
    );
  }
  const { normalization = fallback.normalization, condonShortley = fallback.condonShortley } = given;
  checkChoice('normalization', normalization, NORMALIZATIONS);
  checkChoice('condonShortley', condonShortley, [true, false]);
  return { normalization, condonShortley };
}

export function sameConvention(a: Convention, b: Convention): boolean {
  return a.normalization === b.normalization && a.condonShortley === b.condonShortley;
}

/**
 * A harmonic of this normalisation over the 4π harmonic, as far as it depends on the degree alone. Unnormalised
 * harmonics have the further factor √((l+m)! / ((2−δ_m0)(l−m)!)).
 */
export function degreeScale(normalization: Normalization, degree: number): number {
  if (normalization === '4pi') return 1;
  return 1 / Math.sqrt(normalization === 'orthonormal' ? 4 * Math.PI : 2 * degree + 1);
}
