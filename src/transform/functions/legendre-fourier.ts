import { allocateValues } from '../../core/buffers.js';
import { checkChoice, checkInteger, invalidArgument, show } from '../../core/checks.js';
import { type Convention, degreeScale, type Normalization, resolveConvention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import type { CallJob } from '../../engine/calls.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { cut, type Span } from '../../engine/series.js';
import { execute } from '../routes/execute.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';

const ORDERINGS = ['order-degree-term', 'order-term-degree'] as const;

/** The indices m, l and j from the slowest to the fastest: pyharm's PMNJ and PMJN. */
export type LegendreFourierOrdering = (typeof ORDERINGS)[number];

/** The options of `legendreFourierCoefficients`. */
export interface LegendreFourierOptions extends RunOptions, Partial<Convention> {
  readonly lmax: number;
  /** Leaves out lower degrees. Default 0; all degrees together have about lmax³/6 coefficients. */
  readonly lmin?: number;
  /** Default `order-degree-term`. */
  readonly ordering?: LegendreFourierOrdering;
}

type Layout = Required<Pick<LegendreFourierOptions, 'lmin' | 'lmax' | 'ordering'>>;

const VALUES_PER_CALL = 2 ** 18;

/** The wavenumber k of term j in the series of a degree: 2j + (l mod 2). */
export function wavenumberOfTerm(degree: number, term: number): number {
  checkInteger('degree', degree, 0);
  checkInteger('term', term, 0);
  return 2 * term + (degree % 2);
}

/** The term j that has the wavenumber k: ⌊k/2⌋. */
export function termOfWavenumber(wavenumber: number): number {
  checkInteger('wavenumber', wavenumber, 0);
  return Math.floor(wavenumber / 2);
}

/**
 * The p_lmj in P_lm(cos θ) = Σ p_lmj cos kθ for even m, and Σ p_lmj sin kθ for odd m, where θ is the colatitude,
 * j = 0 … ⌊l/2⌋ and k = 2j + (l mod 2). Made by `legendreFourierCoefficients`.
 */
export class LegendreFourierCoefficients implements Convention {
  readonly lmin: number;
  readonly lmax: number;
  readonly ordering: LegendreFourierOrdering;
  readonly normalization: Normalization;
  readonly condonShortley: boolean;
  /** All coefficients without gaps, in the sequence that `ordering` names. */
  readonly values: Float64Array;
  readonly #orderStarts: number[] = [0];

  /** @internal */
  constructor({ lmin, lmax, ordering }: Layout, convention: Convention, maxOutputBytes?: number) {
    this.lmin = lmin;
    this.lmax = lmax;
    this.ordering = ordering;
    this.normalization = convention.normalization;
    this.condonShortley = convention.condonShortley;
    for (let order = 0; order <= lmax; order++) {
      this.#orderStarts.push(this.#orderStarts[order] + termsBelow(lmax + 1) - termsBelow(Math.max(order, lmin)));
    }
    checkOutputSize(this.#orderStarts[lmax + 1], maxOutputBytes);
    this.values = allocateValues(this.#orderStarts[lmax + 1]);
  }

  get(degree: number, order: number, term: number): number {
    return this.values[this.indexOf(degree, order, term)];
  }

  /** Where p_lmj is in `values`. */
  indexOf(degree: number, order: number, term: number): number {
    const isWithin = (value: number, first: number, last: number): boolean =>
      Number.isInteger(value) && value >= first && value <= last;
    if (!(isWithin(degree, this.lmin, this.lmax) && isWithin(order, 0, degree) && isWithin(term, 0, degree / 2))) {
      throw new TesseralError(
        'invalid-argument',
        `There is no term ${show(term)} of degree ${show(degree)} and order ${show(order)}: degrees run from ` +
          `${this.lmin} to ${this.lmax}, orders from 0 to the degree, and terms from 0 to half the degree.`,
      );
    }
    return this.#locate(degree, order, term);
  }

  /** @internal Stores some 4π-normalised terms of one degree, given as [order][term], in this convention. */
  place(degree: number, terms: Span, source: Float64Array): void {
    const { values, normalization, condonShortley } = this;
    let factor = degreeScale(normalization, degree);
    for (let order = 0, next = 0; order <= degree; order++, factor *= condonShortley ? -1 : 1) {
      if (order > 0 && normalization === 'unnormalized') {
        factor *= Math.sqrt(((degree + order) * (degree - order + 1)) / (order === 1 ? 2 : 1));
      }
      for (let term = terms.first; term < terms.end; term++) {
        // Adding zero turns −0 into 0.
        values[this.#locate(degree, order, term)] = factor * source[next++] + 0;
      }
    }
  }

  #locate(degree: number, order: number, term: number): number {
    const lowest = Math.max(order, this.lmin);
    const start = this.#orderStarts[order];
    if (this.ordering === 'order-degree-term') return start + termsBelow(degree) - termsBelow(lowest) + term;
    // Term i is absent from the degrees below 2i.
    const whole = Math.min(term, (lowest >> 1) + 1);
    const absent = whole * lowest + term * (term - 1) - whole * (whole - 1);
    return start + term * (this.lmax + 1) - absent + degree - Math.max(lowest, 2 * term);
  }
}

/** How many terms the lower degrees have, for one order. */
function termsBelow(degree: number): number {
  return ((degree + 1) * (degree + 1)) >> 2;
}

/** P_ll(0) = (2l − 1)!! fits float64 up to this degree. */
const MAX_UNNORMALIZED_DEGREE = 150;

/** The Legendre functions as Fourier series in the colatitude (Fukushima 2018); 4π-normalised unless told. */
export async function legendreFourierCoefficients(
  options: LegendreFourierOptions,
): Promise<LegendreFourierCoefficients> {
  checkTransformOptions(
    'legendreFourierCoefficients',
    options,
    'lmax',
    'lmin',
    'ordering',
    OPTIONS.convention,
    OPTIONS.run,
  );
  checkRunOptions(options);
  const { lmax, lmin = 0, ordering = 'order-degree-term' } = options;
  const convention = resolveConvention(options);
  checkDegree('lmax', lmax);
  checkInteger('lmin', lmin, 0);
  if (lmin > lmax) throw invalidArgument('lmin', `at most lmax, ${lmax}`, lmin);
  checkChoice('ordering', ordering, ORDERINGS);
  if (convention.normalization === 'unnormalized' && lmax > MAX_UNNORMALIZED_DEGREE) {
    throw new TesseralError(
      'not-representable',
      `lmax is ${lmax}, but unnormalized functions overflow float64 above degree ${MAX_UNNORMALIZED_DEGREE}. ` +
        "Use the normalization '4pi', 'orthonormal' or 'schmidt', or lower lmax.",
    );
  }
  const result = new LegendreFourierCoefficients({ lmin, lmax, ordering }, convention, options.maxOutputBytes);
  const blocks = Array.from({ length: lmax + 1 - lmin }, (_, index) => lmax - index).flatMap((degree) =>
    cut({ first: 0, end: (degree >> 1) + 1 }, Math.floor(VALUES_PER_CALL / (degree + 1))).map((terms) => ({
      degree,
      terms,
      length: (degree + 1) * (terms.end - terms.first),
    })),
  );
  const job: CallJob = {
    kind: 'calls',
    costs: blocks.map(({ length }) => 5e-6 * length),
    prepare(index) {
      const { degree, terms, length } = blocks[index];
      return { name: 'functions_fourier', arguments: [degree, terms.first, terms.end, { output: length }] };
    },
    finish: (index, [output]) => result.place(blocks[index].degree, blocks[index].terms, output),
  };
  await execute([job], options);
  return result;
}
