import { allocateValues } from './buffers.js';
import { checkFinite, checkOptionNames, checkValues } from './checks.js';
import { type Convention, checkedConvention, type Normalization } from './conventions.js';
import { convertValues } from './conversion.js';
import { checkTerm, coefficientCount, copyPairs, pairIndex } from './layout.js';
import { checkDegree } from './limits.js';

/**
 * The coefficients of a real field, f = Σ (C_lm cos mλ + S_lm sin mλ) P_lm(sin φ), with their convention.
 * A negative order names the sine term: `get(3, -1)` is S₃₁.
 */
export class Coefficients implements Convention {
  readonly lmax: number;
  /** Pairs (C, S) by order, then by degree: C₀₀ 0 C₁₀ 0 … C₁₁ S₁₁ C₂₁ S₂₁ … The sine slots of order 0 are ignored. */
  readonly values: Float64Array;
  readonly normalization: Normalization;
  readonly condonShortley: boolean;
  /** The standard deviation of each coefficient, where known: `sigmas.get(3, -1)` is that of S₃₁. */
  readonly sigmas?: Coefficients;

  /** Wraps `values`, (lmax+1)(lmax+2) numbers, and `sigmas` in the same arrangement, without copying them. */
  constructor(lmax: number, values: Float64Array, convention: Partial<Convention> = {}, sigmas?: Float64Array) {
    checkDegree('lmax', lmax);
    checkValues('values', values, coefficientCount(lmax), `lmax ${lmax}`);
    const { normalization, condonShortley } = checkedConvention(convention);
    this.lmax = lmax;
    this.values = values;
    this.normalization = normalization;
    this.condonShortley = condonShortley;
    if (sigmas === undefined) return;
    checkValues('sigmas', sigmas, values.length, `lmax ${lmax}`);
    this.sigmas = new Coefficients(lmax, sigmas, this);
  }

  /** All zeros; 4π-normalised without the Condon–Shortley phase, unless told. */
  static zeros(lmax: number, convention: Partial<Convention> = {}): Coefficients {
    checkDegree('lmax', lmax);
    return new Coefficients(lmax, allocateValues(coefficientCount(lmax)), convention);
  }

  get(degree: number, order: number): number {
    return this.values[this.#indexOf(degree, order)];
  }

  set(degree: number, order: number, value: number): void {
    const index = this.#indexOf(degree, order);
    if (!Number.isFinite(value)) checkFinite(`The coefficient of degree ${degree} and order ${order}`, value);
    this.values[index] = value;
  }

  /** A copy, cut at `lmax` or padded to it with zeros. */
  copy(options: { readonly lmax?: number } = {}): Coefficients {
    checkOptionNames('copy', options, ['lmax']);
    const { lmax = this.lmax } = options;
    const { values } = Coefficients.zeros(lmax);
    copyPairs(this.lmax, this.values, lmax, values);
    return new Coefficients(lmax, values, this, this.sigmas?.copy({ lmax }).values);
  }

  /** The same field in another convention. What `convention` leaves out stays as it is. */
  convert(convention: Partial<Convention>): Coefficients {
    const target = checkedConvention(convention, this);
    const values = allocateValues(coefficientCount(this.lmax));
    convertValues(this.lmax, this.values, this, values, target);
    // Standard deviations take no sign from the phase.
    const sigmas = this.sigmas?.convert({ normalization: target.normalization });
    return new Coefficients(this.lmax, values, target, sigmas?.values);
  }

  #indexOf(degree: number, order: number): number {
    checkTerm(this.lmax, degree, order);
    return pairIndex(this.lmax, degree, Math.abs(order)) + (order < 0 ? 1 : 0);
  }
}
