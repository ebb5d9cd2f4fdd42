// The block of one degree in a .tsh file: a run for each series, then one for the time terms.
import type { Coefficients } from '../../core/coefficients.js';
import { pairIndex } from '../../core/layout.js';
import type { TimeTerm } from '../../core/models/time-terms.js';
import { decodeRun, encodeFloats, encodeRun } from './tsh-run.js';

const TERM_KINDS: readonly TimeTerm['kind'][] = ['offset', 'trend', 'cosine', 'sine'];

/** Kind, order, C, S, their standard deviations, epoch, period, start and end. NaN marks what a term lacks. */
export const NUMBERS_PER_TERM = 10;

/** Where number `position` of the run C_l0, C_l1, S_l1, C_l2, S_l2, … is in a series. */
function runIndex(lmax: number, degree: number, position: number): number {
  return position === 0 ? 2 * degree : pairIndex(lmax, degree, (position + 1) >> 1) + ((position + 1) & 1);
}

export function encodeDegree({ lmax, values }: Coefficients, degree: number, isRounded: boolean): Uint8Array {
  const run = new Float64Array(2 * degree + 1).map((_, position) => values[runIndex(lmax, degree, position)]);
  return encodeRun(run, isRounded);
}

/** Fills one degree of `series`, if that is given. Returns how many bytes it used; undefined if they are malformed. */
export function decodeDegree(bytes: Uint8Array, degree: number, series?: Coefficients): number | undefined {
  const run = new Float64Array(2 * degree + 1);
  const length = decodeRun(bytes, run);
  for (let position = 0; series && position < run.length; position++) {
    series.values[runIndex(series.lmax, degree, position)] = run[position];
  }
  return length;
}

export function encodeTerms(terms: readonly TimeTerm[]): Uint8Array {
  const none = [Number.NaN, Number.NaN];
  const numbers = terms.flatMap(
    ({ kind, order, values, sigmas = none, epoch, period = Number.NaN, interval = none }) => [
      ...[TERM_KINDS.indexOf(kind), order, ...values, ...sigmas],
      ...[epoch, period, ...interval],
    ],
  );
  return encodeFloats(Float64Array.from(numbers), 8);
}

/** The terms in a run of their numbers. */
export function termsInRun(run: Float64Array, degree: number, keepsSigmas: boolean): TimeTerm[] {
  const pair = (first: number, second: number) => (Number.isNaN(first) ? undefined : ([first, second] as const));
  return Array.from({ length: run.length / NUMBERS_PER_TERM }, (_, index) => {
    const [kind, order, cosine, sine, cosineSigma, sineSigma, epoch, period, start, end] = run.subarray(
      index * NUMBERS_PER_TERM,
    );
    return {
      kind: TERM_KINDS[kind],
      degree,
      order,
      values: [cosine, sine],
      sigmas: keepsSigmas ? pair(cosineSigma, sineSigma) : undefined,
      epoch,
      period: Number.isNaN(period) ? undefined : period,
      interval: pair(start, end),
    };
  });
}
