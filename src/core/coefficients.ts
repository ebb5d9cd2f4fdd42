import { allocateValues } from './buffers.js';
import { checkFinite, checkValues, show } from './checks.js';
import { type Convention, type Normalization, resolveConvention } from './conventions.js';
import { convertValues } from './conversion.js';
import { TesseralError } from './errors.js';
import { coefficientCount, orderOffset, pairIndex } from './layout.js';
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

  /** Wraps `values`, (lmax+1)(lmax+2) numbers, without copying them. */
  constructor(lmax: number, values: Float64Array, convention: Partial<Convention> = {}) {
    checkDegree('lmax', lmax);
    checkValues('values', values, coefficientCount(lmax), `lmax ${lmax}`);
    const { normalization, condonShortley } = resolveConvention(convention);
    this.lmax = lmax;
    this.values = values;
    this.normalization = normalization;
    this.condonShortley = condonShortley;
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
  copy({ lmax = this.lmax }: { readonly lmax?: number } = {}): Coefficients {
    const copy = Coefficients.zeros(lmax, this);
    const common = Math.min(lmax, this.lmax);
    for (let order = 0; order <= common; order++) {
      const pairs = this.values.subarray(orderOffset(this.lmax, order), pairIndex(this.lmax, common, order) + 2);
      copy.values.set(pairs, orderOffset(lmax, order));
    }
    return copy;
  }

  /** The same field in another convention. What `convention` leaves out stays as it is. */
  convert(convention: Partial<Convention>): Coefficients {
    const converted = Coefficients.zeros(this.lmax, resolveConvention(convention, this));
    convertValues(this.lmax, this.values, this, converted.values, converted);
    return converted;
  }

  #indexOf(degree: number, order: number): number {
    if (!(Number.isInteger(degree) && Number.isInteger(order) && degree <= this.lmax && Math.abs(order) <= degree)) {
      throw new TesseralError(
        'invalid-argument',
        `There is no coefficient of degree ${show(degree)} and order ${show(order)}: ` +
          `degrees run from 0 to ${this.lmax}, and orders from -degree to degree.`,
      );
    }
    return pairIndex(this.lmax, degree, Math.abs(order)) + (order < 0 ? 1 : 0);
  }
}
