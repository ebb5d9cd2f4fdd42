// Spectra by degree. They belong to the field, so they are the same in every convention.

import { checkChoice, checkFinite, checkObject, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import {
  type AnyCoefficients,
  asComplex,
  type Complex,
  type ComplexCoefficients,
  checkAnyCoefficients,
} from '../../core/complex-coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { coefficientCount, orderOffset } from '../../core/layout.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';

const POWER_KINDS = ['power', 'power-per-coefficient', 'power-per-log-band'] as const;

/** All that `spectrum` can give. */
export const SPECTRUM_KINDS = [...POWER_KINDS, 'amplitude', 'rms', 'cumulative'] as const;

/**
 * `power` is the degree variance S_l, whose sum is the mean square of the field; `power-per-coefficient` is
 * S_l/(2l+1), and `power-per-log-band` is S_l · l · ln(base).
 */
export type PowerKind = (typeof POWER_KINDS)[number];

/** In the field's own unit, `amplitude` is √S_l, `rms` is √(S_l/(2l+1)) and `cumulative` is √(S_0 + … + S_l). */
export type SpectrumKind = (typeof SPECTRUM_KINDS)[number];

/** Which kind of spectrum to give. */
export interface SpectrumOptions<Kind extends SpectrumKind = SpectrumKind> {
  /** Default `power`. */
  readonly kind?: Kind;
  /** The ratio of degrees that a logarithmic band spans. Default 10. */
  readonly base?: number;
}

/** The transfer function from one field to another, by degree. */
export interface Admittance<Values = Float64Array> {
  readonly values: Values;
  /** If what the transfer function leaves unexplained is uncorrelated noise. NaN at degree 0. */
  readonly standardErrors: Float64Array;
}

/** A value for each degree from 0. That of `coefficients.sigmas`, or of a difference, is the spectrum of the error. */
export function spectrum(coefficients: AnyCoefficients, options: SpectrumOptions = {}): Float64Array {
  checkTransformOptions('spectrum', options, OPTIONS.spectrum);
  checkAnyCoefficients('coefficients', coefficients);
  checkObject('The options', options);
  const { kind = 'power', base } = options;
  checkChoice('kind', kind, SPECTRUM_KINDS);
  const power = crossPower(coefficients, coefficients).real;
  if (kind === 'amplitude') return power.map(Math.sqrt);
  if (kind === 'rms') return power.map(powerScaling({ kind: 'power-per-coefficient' })).map(Math.sqrt);
  if (kind !== 'cumulative') return power.map(powerScaling({ kind, base }));
  for (let degree = 1; degree < power.length; degree++) power[degree] += power[degree - 1];
  return power.map(Math.sqrt);
}

/** The mean of a · conj(b) over the sphere, by degree, up to the lower `lmax`. Complex if either set is. */
export function crossSpectrum(a: Coefficients, b: Coefficients, options?: SpectrumOptions<PowerKind>): Float64Array;
export function crossSpectrum(
  a: ComplexCoefficients,
  b: AnyCoefficients,
  options?: SpectrumOptions<PowerKind>,
): Complex<Float64Array>;
export function crossSpectrum(
  a: AnyCoefficients,
  b: ComplexCoefficients,
  options?: SpectrumOptions<PowerKind>,
): Complex<Float64Array>;
export function crossSpectrum(
  a: AnyCoefficients,
  b: AnyCoefficients,
  options: SpectrumOptions<PowerKind> = {},
): Float64Array | Complex<Float64Array> {
  checkTransformOptions('crossSpectrum', options, OPTIONS.spectrum);
  checkPair(a, b);
  return mapParts(a, b, crossPower(a, b), powerScaling(options));
}

/** The degree correlation S_ab/√(S_aa S_bb); NaN where a degree has no power. Complex if either set is. */
export function correlation(a: Coefficients, b: Coefficients): Float64Array;
export function correlation(a: ComplexCoefficients, b: AnyCoefficients): Complex<Float64Array>;
export function correlation(a: AnyCoefficients, b: ComplexCoefficients): Complex<Float64Array>;
export function correlation(a: AnyCoefficients, b: AnyCoefficients): Float64Array | Complex<Float64Array> {
  checkPair(a, b);
  const [first, second] = [a, b].map((each) => spectrum(each, { kind: 'amplitude' }));
  return mapParts(a, b, crossPower(a, b), (cross, degree) => cross / first[degree] / second[degree]);
}

/** The factors Z_l = S_ab/S_bb that best give a from b, such as gravity from topography; NaN where b has no power. */
export function admittance(a: Coefficients, b: Coefficients): Admittance;
export function admittance(a: ComplexCoefficients, b: AnyCoefficients): Admittance<Complex<Float64Array>>;
export function admittance(a: AnyCoefficients, b: ComplexCoefficients): Admittance<Complex<Float64Array>>;
export function admittance(a: AnyCoefficients, b: AnyCoefficients): Admittance<Float64Array | Complex<Float64Array>> {
  checkPair(a, b);
  const cross = crossPower(a, b);
  const [response, source] = [a, b].map((each) => spectrum(each));
  // σ² = (S_aa/S_bb)(1 − |γ|²)/2l, with γ the correlation.
  const standardErrors = cross.real.map((real, degree) => {
    const explained = (Math.hypot(real, cross.imaginary[degree]) / source[degree]) ** 2;
    return degree === 0
      ? Number.NaN
      : Math.sqrt(Math.max(0, response[degree] / source[degree] - explained) / (2 * degree));
  });
  return { values: mapParts(a, b, cross, (value, degree) => value / source[degree]), standardErrors };
}

/** Validates the options, and returns the step from the power of a degree to the kind asked for. */
export function powerScaling(options: SpectrumOptions<PowerKind>): (power: number, degree: number) => number {
  checkObject('The options', options);
  const { kind = 'power', base = 10 } = options;
  checkChoice('kind', kind, POWER_KINDS);
  checkFinite('base', base);
  if (base <= 1) throw invalidArgument('base', 'above 1', base);
  if (kind === 'power-per-coefficient') return (power, degree) => power / (2 * degree + 1);
  return kind === 'power' ? (power) => power : (power, degree) => power * degree * Math.log(base);
}

function checkPair(a: unknown, b: unknown): void {
  checkAnyCoefficients('a', a);
  checkAnyCoefficients('b', b);
}

function areReal(a: AnyCoefficients, b: AnyCoefficients): boolean {
  return a instanceof Coefficients && b instanceof Coefficients;
}

function mapParts(
  a: AnyCoefficients,
  b: AnyCoefficients,
  { real, imaginary }: Complex<Float64Array>,
  map: (value: number, degree: number) => number,
): Float64Array | Complex<Float64Array> {
  return areReal(a, b) ? real.map(map) : { real: real.map(map), imaginary: imaginary.map(map) };
}

/** Σ_m a_lm conj(b_lm) of the 4π-normalised coefficients. */
function crossPower(a: AnyCoefficients, b: AnyCoefficients): Complex<Float64Array> {
  const isReal = areReal(a, b);
  const standardize = (given: AnyCoefficients): Float64Array => {
    const set = isReal ? given : asComplex(given);
    return (set.normalization === '4pi' && !set.condonShortley ? set : set.convert(STANDARD_CONVENTION)).values;
  };
  const left = standardize(a);
  const right = b === a ? left : standardize(b);
  const lmax = Math.min(a.lmax, b.lmax);
  const real = new Float64Array(lmax + 1);
  const imaginary = new Float64Array(lmax + 1);
  if (isReal) for (let degree = 0; degree <= lmax; degree++) real[degree] = left[2 * degree] * right[2 * degree];
  for (let half = 0; half < (isReal ? 1 : 2); half++) {
    for (let order = isReal ? 1 : half; order <= lmax; order++) {
      let first = half * coefficientCount(a.lmax) + orderOffset(a.lmax, order);
      let second = half * coefficientCount(b.lmax) + orderOffset(b.lmax, order);
      for (let degree = order; degree <= lmax; degree++, first += 2, second += 2) {
        real[degree] += left[first] * right[second] + left[first + 1] * right[second + 1];
        if (!isReal) imaginary[degree] += left[first + 1] * right[second] - left[first] * right[second + 1];
      }
    }
  }
  return { real, imaginary };
}
