import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { decimalYear } from '../../core/dates.js';
import { messageOf, TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { applyTimeTerms, type TimeTerm } from '../../core/models/time-terms.js';
import { errorAtLine, Line, quote } from '../tokenizer.js';
import { type CoefficientSet, MAX_TIME_TERMS } from './coefficient-set.js';
import { compactDate } from './file-dates.js';
import { tokensOf } from './row-audit.js';

/** No standard deviation or period is this large, and no yyyymmdd is smaller. */
const SMALLEST_DATE = 1e7;

/** A term as its row gives it. The epoch may stand in another row of the same coefficient. */
interface Row extends Omit<TimeTerm, 'epoch'> {
  readonly epoch?: number;
  readonly line: number;
}

/** The time-variable rows of an ICGEM or SHM file. */
export class TimeRows {
  readonly #pairs = new Map<number, Row[]>();
  readonly #years = new Map<number, number>();
  /** The last line of each kind of term. */
  readonly #patterns = new Map<TimeTerm['kind'], Line>();
  #count = 0;

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** Whether an offset has been read for this coefficient. */
  hasOffset(degree: number, order: number): boolean {
    return this.#pairs.get(pairIndex(MAX_DEGREE, degree, order))?.some(({ kind }) => kind === 'offset') ?? false;
  }

  /** Reads the rest of a row after C and S: standard deviations, an epoch or an interval, and a period. */
  read(line: Line, head: Pick<TimeTerm, 'kind' | 'degree' | 'order' | 'values'>): Row {
    if (++this.#count > MAX_TIME_TERMS) {
      throw line.error(`the file has more than ${MAX_TIME_TERMS} time-variable rows.`, 'limit-exceeded');
    }
    const numbers: number[] = [];
    const years: number[] = [];
    while (line.hasNextToken() && !endsInFlags(line)) {
      const value = line.nextNumber('a standard deviation, date or period');
      if (value < 0) throw line.error(`${quote(line.token)} is negative, so no standard deviation, date or period.`);
      if (value < SMALLEST_DATE) numbers.push(value);
      else years.push(this.#year(line, value));
    }
    const { kind, degree, order, values } = head;
    const period = kind === 'cosine' || kind === 'sine' ? (numbers.pop() ?? 0) : undefined;
    if (period === 0 || numbers.length % 2 > 0 || years.length > 2 || (kind === 'offset' && years.length === 0)) {
      const closing = period === undefined ? 'its dates as yyyymmdd.hhmm' : 'its dates, if any, and a period in years';
      throw line.error(`after C and S, the row must have pairs of standard deviations, if any, then ${closing}.`);
    }
    this.#checkEnd(line, kind);
    if (years[1] <= years[0]) throw line.error('the interval must end after it begins.');
    const row: Row = {
      kind,
      degree,
      order,
      values: [values[0], order > 0 ? values[1] : 0],
      sigmas: numbers.length > 0 ? [numbers[0], order > 0 ? numbers[1] : 0] : undefined,
      epoch: years[0],
      period,
      interval: years.length === 2 ? [years[0], years[1]] : undefined,
      line: line.number,
    };
    const key = pairIndex(MAX_DEGREE, degree, order);
    const rows = this.#pairs.get(key);
    if (rows) rows.push(row);
    else this.#pairs.set(key, [row]);
    return row;
  }

  /**
   * The terms up to the degree of `given`, and its values at the reference epoch, all 4π-normalised. A coefficient
   * that has a rate but no offset takes that from `given`.
   */
  finish(given: Coefficients, statedEpoch?: number): Pick<CoefficientSet, 'coefficients' | 'timeTerms' | 'epoch'> {
    if (this.isEmpty) return { coefficients: given, epoch: statedEpoch };
    const pairs = [...this.#pairs.values()].sort(([a], [b]) => a.degree - b.degree || a.order - b.order);
    const kept = pairs.filter(([{ degree }]) => degree <= given.lmax);
    for (const row of pairs.map(findOverlap)) {
      if (row)
        throw errorAtLine(row.line, `degree ${row.degree} and order ${row.order} have this term twice for one time.`);
    }
    const own = kept.map((rows) => termsOf(rows, given));
    const epoch = statedEpoch ?? referenceEpoch(own);
    const isStandard = given.normalization === '4pi';
    const timeTerms = isStandard ? own.flat() : normalize(own.flat(), given);
    const coefficients = isStandard ? given : given.convert(STANDARD_CONVENTION);
    try {
      if (epoch !== undefined) applyTimeTerms(coefficients, timeTerms, epoch);
    } catch (cause) {
      throw new TesseralError('invalid-file', `The file's intervals miss its reference epoch. ${messageOf(cause)}`);
    }
    return { coefficients, timeTerms, epoch };
  }

  /** A last row without its line break must end as the one before it of its kind. */
  #checkEnd(line: Line, kind: TimeTerm['kind']): void {
    const kept = this.#patterns.get(kind) ?? new Line();
    const pattern = line.isTerminated ? [] : tokensOf(kept);
    kept.keep(line);
    this.#patterns.set(kind, kept);
    if (pattern.length === 0) return;
    const row = tokensOf(kept);
    const lastLength = (tokens: string[]): number => tokens[tokens.length - 1].replace(/^[-+]/, '').length;
    if (row.length < pattern.length || lastLength(row) < lastLength(pattern)) {
      throw line.error('the row is shorter than others of its kind. If it is whole, end it with a line break.');
    }
  }

  /** Refuses a file that ends among the terms of a coefficient, to judge by its neighbour of the same degree. */
  checkLastCoefficient(lastRow: number): void {
    const [before = [], last = []] = [...this.#pairs.values()].slice(-2);
    const { degree, order, line } = last.at(-1) ?? {};
    if (line !== lastRow || degree !== before[0].degree || last.length >= before.length) return;
    throw errorAtLine(
      lastRow,
      `the file ends after ${last.length} rows for degree ${degree} and order ${order}, though the order before has ` +
        `${before.length}. It is cut off, or rows are lost. If they are meant to be zero, set allowGaps.`,
    );
  }

  #year(line: Line, value: number): number {
    const known = this.#years.get(value);
    if (known !== undefined) return known;
    const date = compactDate(value);
    if (!date) throw line.error(`${quote(line.token)} is no date of the form yyyymmdd.hhmm.`);
    this.#years.set(value, decimalYear(date));
    return decimalYear(date);
  }
}

/** Whether the flags of an SHM row follow, such as `yynn`, or a comment. */
export function endsInFlags(line: Line): boolean {
  return line.nextTokenIsWord() || line.nextTokenBegins('#');
}

/** A term of one coefficient that holds at the same time as another of its kind. In a file, one of them is a mistake. */
export function findOverlap<Term extends Pick<TimeTerm, 'kind' | 'period' | 'interval'>>(
  terms: readonly Term[],
): Term | undefined {
  const startOf = ({ interval }: Term): number => interval?.[0] ?? -Number.MAX_VALUE;
  const ends = new Map<string, number>();
  for (const term of [...terms].sort((a, b) => startOf(a) - startOf(b))) {
    const key = `${term.kind} ${term.period}`;
    if (startOf(term) < (ends.get(key) ?? Number.NEGATIVE_INFINITY)) return term;
    ends.set(key, term.interval?.[1] ?? Number.POSITIVE_INFINITY);
  }
  return undefined;
}

function termsOf(rows: readonly Row[], given: Coefficients): TimeTerm[] {
  const [{ degree, order, line }] = rows;
  const offsets = rows.filter(({ kind }) => kind === 'offset');
  const epoch = (offsets[0] ?? rows[0]).epoch;
  const undated = rows.find((row) => row.epoch === undefined && (epoch === undefined || offsets.length > 1));
  if (epoch === undefined || undated) {
    throw errorAtLine(
      undated?.line ?? line,
      `the epoch of this term of degree ${degree} and order ${order} is not given.`,
    );
  }
  const terms = rows.map(({ line: _, ...row }) => ({
    ...row,
    sigmas: given.sigmas && row.sigmas,
    epoch: row.epoch ?? epoch,
  }));
  if (offsets.length > 0) return terms;
  const pairOf = (set: Coefficients) => [set.get(degree, order), order > 0 ? set.get(degree, -order) : 0] as const;
  return [
    { kind: 'offset', degree, order, values: pairOf(given), sigmas: given.sigmas && pairOf(given.sigmas), epoch },
    ...terms,
  ];
}

/** The epoch of C₂₀, or else of the first coefficient. With intervals, the last start at which all have a value. */
function referenceEpoch(pairs: readonly TimeTerm[][]): number | undefined {
  const offsets = pairs.map((terms) => terms.filter(({ kind }) => kind === 'offset'));
  const latest = (times: number[]): number => times.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
  const ends = offsets.map((terms) => latest(terms.map(({ interval }) => interval?.[1] ?? Number.POSITIVE_INFINITY)));
  const end = ends.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const starts = offsets.flat().flatMap(({ interval }) => (interval && interval[0] < end ? [interval[0]] : []));
  if (starts.length > 0) return latest(starts);
  return (offsets.find(([{ degree, order }]) => degree === 2 && order === 0) ?? offsets[0])?.[0].epoch;
}

function normalize(terms: readonly TimeTerm[], convention: Coefficients): TimeTerm[] {
  const ones = Coefficients.zeros(terms.at(-1)?.degree ?? 0, convention);
  ones.values.fill(1);
  const factors = ones.convert(STANDARD_CONVENTION);
  return terms.map((term) => {
    const factor = factors.get(term.degree, term.order);
    const scale = ([cosine, sine]: readonly [number, number]) => [factor * cosine, factor * sine] as const;
    return { ...term, values: scale(term.values), sigmas: term.sigmas && scale(term.sigmas) };
  });
}
