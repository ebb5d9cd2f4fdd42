import { decimalYear } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import type { TimeTerm } from '../../core/models/time-terms.js';
import { compactDate, formatCompactDate } from './file-dates.js';
import { formatIndices, formatNumber, formatPairs, formatRows, oneLine } from './text-rows.js';
import { findOverlap } from './time-rows.js';
import type { WritableSet } from './writable.js';

const KEYS: Record<TimeTerm['kind'], string> = { offset: 'gfct', trend: 'trnd', cosine: 'acos', sine: 'asin' };

/** An ICGEM file in pieces: version 2.0 if the time terms have intervals, and else 1.0. Adds to `losses`. */
export function formatIcgem(set: WritableSet, losses: string[]): Generator<string> {
  const { name = 'unnamed', gm, radius, tideSystem = 'unknown', timeTerms = [], span, isPotential } = set;
  if (!isPotential) {
    throw new TesseralError(
      'not-representable',
      'ICGEM files hold gravity models. If these are the coefficients of a potential, set gm and radius when ' +
        'reading them. If not, choose another format.',
    );
  }
  const { coefficients } = set;
  const { lmax, sigmas } = coefficients;
  const hasIntervals = timeTerms.some(({ interval }) => interval);
  const terms = termsByCoefficient(timeTerms, lmax, hasIntervals);
  const dates = datesOf(timeTerms, losses);
  const hasSigmas = sigmas !== undefined;
  if (!hasSigmas && timeTerms.some((term) => term.sigmas)) losses.push('the standard deviations of the time terms');
  // pyshtools takes any line that holds a keyword anywhere for that keyword, so free text goes first.
  const keywords = {
    modelname: oneLine(name),
    body: set.body && oneLine(set.body).replaceAll(' ', '_'),
    product_type: 'gravity_field',
    format: hasIntervals ? 'icgem2.0' : 'icgem1.0',
    earth_gravity_constant: gm?.toExponential(),
    radius,
    max_degree: lmax,
    errors: hasSigmas ? (set.sigmaKind ?? 'unknown') : 'no',
    norm: 'fully_normalized',
    tide_system: tideSystem.replace('-', '_'),
    angular_velocity: set.angularVelocity,
    reference_year: set.epoch,
    time_coverage_start: span?.start.toJSON(),
    time_coverage_end: span?.end.toJSON(),
  };
  const header = [
    'begin_of_head '.padEnd(80, '='),
    ...Object.entries(keywords).flatMap(([key, value]) => (value === undefined ? [] : [`${key.padEnd(24)}${value}`])),
    '',
    `key      L     M${['C', 'S', ...(hasSigmas ? ['sigma C', 'sigma S'] : [])].map((title) => title.padStart(24)).join('')}`,
    'end_of_head '.padEnd(80, '='),
  ];
  const termRow = ({
    kind,
    degree,
    order,
    values,
    sigmas: own = [0, 0],
    epoch,
    period,
    interval,
  }: TimeTerm): string => {
    const numbers = [...values, ...(hasSigmas ? own : [])].map(formatNumber);
    const times = (interval ?? (kind === 'offset' ? [epoch] : [])).map((year) => dates.get(year));
    const closing = kind === 'cosine' || kind === 'sine' ? [period] : [];
    return `${[KEYS[kind], formatIndices(degree, order), ...numbers, ...times, ...closing].join(' ')}\n`;
  };
  return formatRows(header, lmax, (degree, order) => {
    const rows = terms.get(pairIndex(lmax, degree, order))?.map(termRow);
    return rows?.join('') ?? `gfc  ${formatIndices(degree, order)}${formatPairs(coefficients, degree, order)}\n`;
  });
}

/** The format gives a term no epoch of its own: it has that of its offset, or the start of its interval. */
function termsByCoefficient(all: readonly TimeTerm[], lmax: number, hasIntervals: boolean): Map<number, TimeTerm[]> {
  const groups = new Map<number, TimeTerm[]>();
  for (const term of all) {
    const key = pairIndex(lmax, term.degree, term.order);
    if (!groups.get(key)?.push(term)) groups.set(key, [term]);
  }
  for (const terms of groups.values()) {
    const offset = terms.find(({ kind }) => kind === 'offset');
    const fits = ({ kind, epoch, interval }: TimeTerm): boolean =>
      hasIntervals ? interval !== undefined && (kind === 'offset' || epoch === interval[0]) : epoch === offset?.epoch;
    const misfit = terms.find((term) => !offset || !fits(term)) ?? findOverlap(terms);
    if (!misfit) continue;
    throw new TesseralError(
      'not-representable',
      `ICGEM cannot hold the time terms of degree ${misfit.degree} and order ${misfit.order}. It needs an offset, ` +
        "no two terms of one kind at one time, and as their epoch either the offset's or the start of each term's " +
        'interval. Write a .tsh file, or the model at one date.',
    );
  }
  return groups;
}

/** Each year as yyyymmdd.hhmm. */
function datesOf(terms: readonly TimeTerm[], losses: string[]): Map<number, string> {
  const years = new Set(terms.flatMap(({ epoch, interval }) => interval ?? [epoch]));
  const dates = new Map([...years].map((year) => [year, formatCompactDate(year)]));
  const readBack = (year: number): number => {
    const date = compactDate(Number(dates.get(year)));
    if (date) return decimalYear(date);
    throw new TesseralError('not-representable', `ICGEM cannot hold the year ${year}. Write a .tsh file.`);
  };
  if ([...years].filter((year) => readBack(year) !== year).length > 0)
    losses.push("the seconds of the time terms' dates");
  return dates;
}
