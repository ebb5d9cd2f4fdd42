import { checkChoice, checkFinite, checkInteger, checkObject, checkPositive, invalidArgument } from '../checks.js';
import type { Coefficients } from '../coefficients.js';
import { formatDate } from '../dates.js';
import { TesseralError } from '../errors.js';
import { checkTerm, pairIndex } from '../layout.js';

/** One summand of a coefficient pair that changes with the time t. All times are decimal years. */
export interface TimeTerm {
  /** Its factor: 1, t − epoch, or the cosine or sine of 2π (t − epoch)/period. */
  readonly kind: 'offset' | 'trend' | 'cosine' | 'sine';
  readonly degree: number;
  readonly order: number;
  /** What it adds to C and to S, 4π-normalised. */
  readonly values: readonly [number, number];
  readonly sigmas?: readonly [number, number];
  readonly epoch: number;
  /** Years. */
  readonly period?: number;
  /** It holds from the first time up to but excluding the second. Default: always. */
  readonly interval?: readonly [number, number];
}

const KINDS: readonly TimeTerm['kind'][] = ['offset', 'trend', 'cosine', 'sine'];

/** Checks that the terms are complete, and fit a series of degree `lmax`. */
export function checkTimeTerms(terms: readonly TimeTerm[], lmax: number): void {
  if (!Array.isArray(terms)) throw invalidArgument('timeTerms', 'an array', terms);
  for (const term of terms) {
    checkObject('A time term', term);
    const { kind, degree, order, values, epoch, period, interval } = term as TimeTerm;
    checkChoice('The kind of a time term', kind, KINDS);
    checkInteger('The order of a time term', order, 0);
    checkTerm(lmax, degree, order);
    checkFinite('A value of a time term', values?.[0] + values?.[1]);
    checkFinite('The epoch of a time term', epoch);
    if (kind === 'cosine' || kind === 'sine') checkPositive('The period of a time term', period);
    if (interval) checkPositive('The length of the interval of a time term', interval[1] - interval[0]);
  }
}

function factorOf({ kind, epoch, period = 1 }: TimeTerm, year: number): number {
  if (kind === 'offset') return 1;
  if (kind === 'trend') return year - epoch;
  return (kind === 'cosine' ? Math.cos : Math.sin)((2 * Math.PI * (year - epoch)) / period);
}

/**
 * Overwrites each coefficient that has terms with their sum at `year`, and its sigma with theirs in quadrature. One
 * that no offset covers then is an error.
 */
export function applyTimeTerms({ lmax, values, sigmas }: Coefficients, terms: readonly TimeTerm[], year: number): void {
  const uncovered = new Map<number, TimeTerm>();
  const own = terms.filter(({ degree }) => degree <= lmax);
  for (const term of own) uncovered.set(pairIndex(lmax, term.degree, term.order), term);
  for (const index of uncovered.keys()) {
    values.fill(0, index, index + 2);
    sigmas?.values.fill(0, index, index + 2);
  }
  for (const term of own) {
    if (term.interval && !(year >= term.interval[0] && year < term.interval[1])) continue;
    const index = pairIndex(lmax, term.degree, term.order);
    const factor = factorOf(term, year);
    if (term.kind === 'offset') uncovered.delete(index);
    for (const part of [0, 1]) {
      values[index + part] += factor * term.values[part];
      if (sigmas && term.sigmas) {
        sigmas.values[index + part] = Math.hypot(sigmas.values[index + part], factor * term.sigmas[part]);
      }
    }
  }
  for (const missing of uncovered.values()) throw notCovered(own, missing, year);
}

function notCovered(terms: readonly TimeTerm[], { degree, order }: TimeTerm, year: number): TesseralError {
  const limits = terms.flatMap((term) => (term.degree === degree && term.order === order && term.interval) || []);
  const span = () => `from ${formatDate(Math.min(...limits))} up to ${formatDate(Math.max(...limits))}`;
  return new TesseralError(
    'out-of-span',
    `The model has no value at ${formatDate(year)} for degree ${degree} and order ${order}. ` +
      (limits.length > 0 ? `Choose a date in its intervals, which run ${span()}.` : 'Its time terms lack an offset.'),
  );
}
