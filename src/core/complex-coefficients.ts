import { allocateValues } from './buffers.js';
import { checkFinite, checkInstance, checkObject, checkOptionNames, checkValues, invalidArgument } from './checks.js';
import { Coefficients } from './coefficients.js';
import { type Convention, checkedConvention, type Normalization, sameConvention } from './conventions.js';
import { convertValues } from './conversion.js';
import { checkTerm, coefficientCount, copyPairs, pairIndex } from './layout.js';
import { checkDegree } from './limits.js';

/** Something complex, as its two parts: a number unless told. */
export interface Complex<Part = number> {
  readonly real: Part;
  readonly imaginary: Part;
}

/**
 * The coefficients of a complex field, f = Σ f_lm Y_lm over orders −l … l, with their convention. As in pyshtools,
 * Y_lm = P_lm(sin φ) e^(imλ) for m ≥ 0, and Y_l,−m = (−1)^m conj(Y_lm) with or without the Condon–Shortley phase.
 * The mean of |Y|² is that of the real harmonics of the same normalisation, unless they are `unnormalized`.
 */
export class ComplexCoefficients implements Convention {
  readonly lmax: number;
  /**
   * Two halves, for orders m and for orders −m, each of pairs (real, imaginary) by m, then by degree. The second
   * half's slots of order 0 are ignored.
   */
  readonly values: Float64Array;
  readonly normalization: Normalization;
  readonly condonShortley: boolean;

  /** Wraps `values`, 2(lmax+1)(lmax+2) numbers, without copying them. */
  constructor(lmax: number, values: Float64Array, convention: Partial<Convention> = {}) {
    checkDegree('lmax', lmax);
    checkValues('values', values, 2 * coefficientCount(lmax), `a complex set of lmax ${lmax}`);
    const { normalization, condonShortley } = checkedConvention(convention);
    this.lmax = lmax;
    this.values = values;
    this.normalization = normalization;
    this.condonShortley = condonShortley;
  }

  /** All zeros; 4π-normalised without the Condon–Shortley phase, unless told. */
  static zeros(lmax: number, convention: Partial<Convention> = {}): ComplexCoefficients {
    checkDegree('lmax', lmax);
    return new ComplexCoefficients(lmax, allocateValues(2 * coefficientCount(lmax)), convention);
  }

  get(degree: number, order: number): Complex {
    checkTerm(this.lmax, degree, order);
    const index = complexIndex(this.lmax, degree, order);
    return { real: this.values[index], imaginary: this.values[index + 1] };
  }

  set(degree: number, order: number, value: Complex): void {
    checkTerm(this.lmax, degree, order);
    if (!Number.isFinite(value?.real) || !Number.isFinite(value.imaginary)) {
      const name = `coefficient of degree ${degree} and order ${order}`;
      checkObject(`The ${name}, { real, imaginary },`, value);
      checkFinite(`The real part of the ${name}`, value.real);
      checkFinite(`The imaginary part of the ${name}`, value.imaginary);
    }
    const index = complexIndex(this.lmax, degree, order);
    this.values[index] = value.real;
    this.values[index + 1] = value.imaginary;
  }

  /** A copy, cut at `lmax` or padded to it with zeros. */
  copy(options: { readonly lmax?: number } = {}): ComplexCoefficients {
    checkOptionNames('copy', options, ['lmax']);
    const { lmax = this.lmax } = options;
    const copy = ComplexCoefficients.zeros(lmax, this);
    for (const side of [0, 1]) copyPairs(this.lmax, this.#half(side), lmax, copy.#half(side));
    return copy;
  }

  /** The same field in another convention. What `convention` leaves out stays as it is. */
  convert(convention: Partial<Convention>): ComplexCoefficients {
    const converted = ComplexCoefficients.zeros(this.lmax, checkedConvention(convention, this));
    for (const side of [0, 1]) {
      convertValues(this.lmax, this.#half(side), this, converted.#half(side), converted, 'complex');
    }
    return converted;
  }

  #half(side: number): Float64Array {
    const count = coefficientCount(this.lmax);
    return this.values.subarray(side * count, (side + 1) * count);
  }
}

/** Coefficients of either kind. */
export type AnyCoefficients = Coefficients | ComplexCoefficients;

export function checkAnyCoefficients(name: string, value: unknown): asserts value is AnyCoefficients {
  const isComplex = value instanceof ComplexCoefficients;
  if (!isComplex && !(value instanceof Coefficients)) {
    throw invalidArgument(name, 'a Coefficients or ComplexCoefficients object', value);
  }
  checkValues(`${name}.values`, value.values, (isComplex ? 2 : 1) * coefficientCount(value.lmax), 'its lmax');
}

/** Where the real part of (degree, order) is in `ComplexCoefficients.values`; the imaginary part follows it. */
export function complexIndex(lmax: number, degree: number, order: number): number {
  return (order < 0 ? coefficientCount(lmax) : 0) + pairIndex(lmax, degree, Math.abs(order));
}

/** A real harmonic of order above 0 over the real part of the complex one. */
export function realOverComplex({ normalization }: Convention): number {
  return normalization === 'unnormalized' ? 1 : Math.SQRT2;
}

/**
 * The complex coefficients of the field `real` + i·`imaginary`, in the convention of `real` and to the higher degree.
 * For a real field, f_lm = (C_lm − i S_lm)/√2 where m > 0; the divisor is 2 for unnormalised harmonics.
 */
export function toComplex(real: Coefficients, imaginary?: Coefficients): ComplexCoefficients {
  checkInstance('real', real, Coefficients);
  if (imaginary !== undefined) checkInstance('imaginary', imaginary, Coefficients);
  const result = ComplexCoefficients.zeros(Math.max(real.lmax, imaginary?.lmax ?? 0), real);
  addRealField(result, real, 0);
  if (imaginary) addRealField(result, sameConvention(real, imaginary) ? imaginary : imaginary.convert(real), 1);
  return result;
}

/** Adds i^power times a real field, for a power of 0 or 1. */
function addRealField(target: ComplexCoefficients, { lmax, values }: Coefficients, power: number): void {
  const scale = realOverComplex(target) / 2;
  const sineScale = power === 0 ? -scale : scale;
  for (let degree = 0; degree <= lmax; degree++) target.values[2 * degree + power] += values[2 * degree];
  for (let order = 1; order <= lmax; order++) {
    const parity = order % 2 === 0 ? 1 : -1;
    const source = pairIndex(lmax, order, order);
    const positive = complexIndex(target.lmax, order, order);
    const negative = complexIndex(target.lmax, order, -order);
    for (let step = 0; step <= 2 * (lmax - order); step += 2) {
      const cosine = scale * values[source + step];
      const sine = sineScale * values[source + step + 1];
      target.values[positive + step + power] += cosine;
      target.values[positive + step + 1 - power] += sine;
      target.values[negative + step + power] += parity * cosine;
      target.values[negative + step + 1 - power] -= parity * sine;
    }
  }
}

/** The real coefficients of the real and the imaginary part of a complex field, in its convention. */
export function toReal(complex: ComplexCoefficients): Complex<Coefficients> {
  checkInstance('complex', complex, ComplexCoefficients);
  const { lmax, values } = complex;
  const real = Coefficients.zeros(lmax, complex);
  const imaginary = Coefficients.zeros(lmax, complex);
  const scale = 1 / realOverComplex(complex);
  const half = coefficientCount(lmax);
  for (let degree = 0; degree <= lmax; degree++) {
    real.values[2 * degree] = values[2 * degree];
    imaginary.values[2 * degree] = values[2 * degree + 1];
  }
  for (let order = 1; order <= lmax; order++) {
    const parity = order % 2 === 0 ? 1 : -1;
    for (let index = pairIndex(lmax, order, order); index <= pairIndex(lmax, lmax, order); index += 2) {
      const mirrorReal = parity * values[half + index];
      const mirrorImaginary = parity * values[half + index + 1];
      real.values[index] = scale * (values[index] + mirrorReal);
      real.values[index + 1] = scale * (mirrorImaginary - values[index + 1]);
      imaginary.values[index] = scale * (values[index + 1] + mirrorImaginary);
      imaginary.values[index + 1] = scale * (values[index] - mirrorReal);
    }
  }
  return { real, imaginary };
}

/** The set itself if it is complex, or else its complex form. */
export function asComplex(coefficients: AnyCoefficients): ComplexCoefficients {
  return coefficients instanceof ComplexCoefficients ? coefficients : toComplex(coefficients);
}
