import { checkChoice, checkObject, checkOptionNames } from './checks.js';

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

/** Validates `given` and fills its gaps from `fallback`. */
export function resolveConvention(given: Partial<Convention>, fallback: Convention = STANDARD_CONVENTION): Convention {
  checkObject('The convention', given);
  const { normalization = fallback.normalization, condonShortley = fallback.condonShortley } = given;
  checkChoice('normalization', normalization, NORMALIZATIONS);
  checkChoice('condonShortley', condonShortley, [true, false]);
  return { normalization, condonShortley };
}

/** As `resolveConvention`, for an argument that is a convention and no more, or else a set of coefficients. */
export function checkedConvention(given: Partial<Convention>, fallback?: Convention): Convention {
  checkObject('The convention', given);
  if (!('values' in given)) checkOptionNames('A convention', given, ['normalization', 'condonShortley']);
  return resolveConvention(given, fallback);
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
