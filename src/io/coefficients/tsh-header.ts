// The JSON header of a .tsh file. docs/formats.md is its specification.

import { checkChoice, checkFinite, checkInteger, checkPositive, invalidArgument } from '../../core/checks.js';
import { type Convention, resolveConvention } from '../../core/conventions.js';
import { toDate } from '../../core/dates.js';
import { checkDegree } from '../../core/limits.js';
import { TIDE_SYSTEMS } from '../../core/metadata.js';
import type { GeoidRecipe } from '../../core/models/gravity-model.js';
import type { CoefficientSet } from './coefficient-set.js';

export const TSH_KINDS = ['gravity-model', 'coefficients'] as const;

type Facts = Omit<CoefficientSet, 'coefficients' | 'geoidRecipe' | 'timeTerms'>;

export interface TshHeader extends Omit<Facts, 'span'>, Partial<Convention> {
  readonly kind: (typeof TSH_KINDS)[number];
  readonly lmax: number;
  readonly span?: { readonly start: string; readonly end: string };
  readonly geoidRecipe?: Omit<GeoidRecipe, 'correction'> & { readonly correctionLmax: number };
  readonly hasSigmas?: boolean;
  /** How many time terms each degree has, up to the last that has any. */
  readonly termCounts?: readonly number[];
  /** The length of each degree's block, without its checksum. */
  readonly blockBytes: readonly number[];
}

/** Everything of a set but its numbers. What is undefined stays out of the JSON. */
export function describeSet(set: CoefficientSet): Omit<TshHeader, 'kind' | 'blockBytes'> {
  const { coefficients, geoidRecipe: recipe, span, timeTerms = [] } = set;
  const { lmax, normalization, condonShortley, sigmas } = coefficients;
  const counts: number[] = [];
  for (const { degree } of timeTerms) counts[degree] = (counts[degree] ?? 0) + 1;
  return {
    ...plainFacts(set),
    lmax,
    geoidRecipe: recipe && { ...recipe, ...{ correction: undefined }, correctionLmax: recipe.correction.lmax },
    span: span && { start: toDate(span.start).toJSON(), end: toDate(span.end).toJSON() },
    normalization: normalization === '4pi' ? undefined : normalization,
    condonShortley: condonShortley || undefined,
    hasSigmas: sigmas && true,
    termCounts: counts.length > 0 ? Array.from(counts, (count) => count ?? 0) : undefined,
  };
}

/** The facts in a header, once every field has been checked. */
export function factsIn(header: TshHeader): Facts {
  const { lmax, geoidRecipe, span, hasSigmas = false, termCounts = [] } = header;
  checkDegree('lmax', lmax);
  if (geoidRecipe) checkDegree('correctionLmax', geoidRecipe.correctionLmax);
  resolveConvention(header);
  checkChoice('hasSigmas', hasSigmas, [true, false]);
  if (!Array.isArray(termCounts) || termCounts.length > lmax + 1) {
    throw invalidArgument('termCounts', 'an array with at most one entry for each degree', termCounts);
  }
  for (const count of termCounts) checkInteger('Each of termCounts', count, 0);
  return { ...plainFacts(header), span: span && { start: toDate(span.start), end: toDate(span.end) } };
}

function plainFacts(facts: Omit<Facts, 'span'>): Omit<Facts, 'span'> {
  const { name, gm, radius, tideSystem, angularVelocity, body, epoch, unit, sigmaKind } = facts;
  for (const [key, text] of Object.entries({ name, body, unit, sigmaKind })) {
    if (text !== undefined && typeof text !== 'string') throw invalidArgument(key, 'a string', text);
  }
  for (const [key, value] of Object.entries({ gm, radius })) if (value !== undefined) checkPositive(key, value);
  for (const [key, value] of Object.entries({ angularVelocity, epoch }))
    if (value !== undefined) checkFinite(key, value);
  checkChoice('tideSystem', tideSystem ?? 'unknown', TIDE_SYSTEMS);
  return { name, gm, radius, tideSystem, angularVelocity, body, epoch, unit, sigmaKind };
}
