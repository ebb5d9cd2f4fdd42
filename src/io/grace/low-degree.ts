// GRACE's technical notes: TN-11 (C20), TN-14 (C20 and C30) and TN-13 (degree 1). Their rows tell them apart.

import { MILLISECONDS_PER_DAY, type TimeSpan } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { TideSystem } from '../../core/metadata.js';
import { compactDate, spanBetween } from '../coefficients/file-dates.js';
import { forEachRow, isNumber } from '../number-rows.js';
import { type Source, type SourceOptions, withContent } from '../source.js';
import { errorAtLine, type Line } from '../tokenizer.js';

/** One whole, 4π-normalised Stokes coefficient. */
export interface LowDegreeTerm {
  readonly degree: number;
  /** Negative for a sine term. */
  readonly order: number;
  readonly value: number;
  /** Its standard deviation. */
  readonly sigma: number;
}

/** Coefficients that replace those of the monthly solutions. */
export interface LowDegreeTable {
  readonly name: string;
  /** In m³/s². */
  readonly gm: number;
  /** In metres. */
  readonly radius: number;
  readonly tideSystem: TideSystem;
  readonly records: readonly { readonly span: TimeSpan; readonly terms: readonly LowDegreeTerm[] }[];
}

interface Row {
  readonly note: 'TN-11' | 'TN-13' | 'TN-14';
  readonly span?: TimeSpan;
  readonly terms: LowDegreeTerm[];
}

/** All three notes follow the conventions of the RL06 solutions. */
const CONSTANTS = { gm: 3.986004415e14, radius: 6378136.3, tideSystem: 'zero-tide' } as const;
const SIGMA_UNIT = 1e-10;
const MJD_OF_1970 = 40587;
const MAX_HEADER_LINES = 1000;

/** The static values, from which no month departs by as much as `LARGEST_CHANGE`. */
const STATIC_VALUES = [0, 0, -4.841694e-4, 9.5716e-7];
const LARGEST_CHANGE = 2e-8;

/** Reads TN-11, TN-13 or TN-14, plain or packed. */
export function readLowDegreeTable(source: Source, options: SourceOptions = {}): Promise<LowDegreeTable> {
  return withContent(source, options, async (content, fileName) => {
    const records = new Map<string, { span: TimeSpan; terms: LowDegreeTerm[]; line: number }>();
    let note: Row['note'] | undefined;
    await forEachRow(content, {
      row(line, fields) {
        const isDegreeOne = /^GRCOF2$/i.test(fields[0]) && isNumber(fields[1]);
        if (!note && !isDegreeOne && !isLaserRow(fields)) {
          if (line.number > MAX_HEADER_LINES) throw notATable();
          return;
        }
        const row = isDegreeOne ? degreeOneRow(line) : laserRow(line, fields);
        note ??= row.note;
        if (row.note !== note) throw line.error(`the row is one of ${row.note}, but the file began as ${note}.`);
        if (!row.span) throw line.error('the span must be two dates in sequence.');
        const key = JSON.stringify(row.span);
        const record = records.get(key) ?? { span: row.span, terms: [], line: line.number };
        for (const term of row.terms) checkTerm(line, term, record.terms);
        record.terms.push(...row.terms);
        records.set(key, record);
      },
    });
    if (!note) throw notATable();
    const partial = note === 'TN-13' && [...records.values()].find(({ terms }) => terms.length < 3);
    if (partial) throw errorAtLine(partial.line, 'the month lacks one of its two rows. The file may be cut off.');
    return {
      name: fileName ?? note,
      ...CONSTANTS,
      records: [...records.values()].map(({ span, terms }) => ({ span, terms })),
    };
  });
}

function notATable(): TesseralError {
  return new TesseralError('unsupported-format', 'The file has no rows of TN-11, TN-13 or TN-14.');
}

function isLaserRow([day, year]: readonly string[]): boolean {
  return isNumber(day) && isNumber(year) && Number(day) > 40000 && Number(year) > 1970 && Number(year) < 2200;
}

/** Start as MJD and as year; value, anomaly and sigma of C20 and, in TN-14, of C30; end as MJD and as year. */
function laserRow(line: Line, fields: readonly string[]): Row {
  if (fields.length !== 7 && fields.length !== 10) {
    throw line.error(`a row has 7 columns in TN-11 and 10 in TN-14, but this one has ${fields.length}.`);
  }
  const nextDate = (name: string): Date => {
    const date = new Date(Math.round((line.nextNumber(`the MJD of the ${name}`) - MJD_OF_1970) * MILLISECONDS_PER_DAY));
    line.nextNumber(`the year of the ${name}`);
    return date;
  };
  const start = nextDate('start');
  const terms = (fields.length === 7 ? [2] : [2, 3]).flatMap((degree) => {
    if (degree === 3 && /^nan$/i.test(fields[5])) {
      for (let column = 0; column < 3; column++) line.nextToken();
      return [];
    }
    const [value, , sigma] = ['', 'the anomaly of ', 'the sigma of '].map((part) =>
      line.nextNumber(`${part}C${degree}0`),
    );
    return [{ degree, order: 0, value, sigma: sigma * SIGMA_UNIT }];
  });
  return { note: fields.length === 7 ? 'TN-11' : 'TN-14', span: spanBetween(start, nextDate('end')), terms };
}

/** GRCOF2, degree, order, C, S, their sigmas, start and end as yyyymmdd.hhmm. */
function degreeOneRow(line: Line): Row {
  line.nextToken();
  const [degree, order] = [line.nextCount('the degree'), line.nextCount('the order')];
  if (degree !== 1 || order > 1) {
    throw line.error(`TN-13 has degree 1 only, but this row has degree ${degree} and order ${order}.`);
  }
  const [cosine, sine] = [line.nextNumber('the coefficient C'), line.nextNumber('the coefficient S')];
  const [cosineSigma, sineSigma] = [line.nextSigma('C'), line.nextSigma('S')];
  const [start, end] = ['start', 'end'].map((edge) => compactDate(line.nextNumber(`the ${edge} of the span`)));
  const terms = [{ degree, order, value: cosine, sigma: cosineSigma }];
  if (order === 1) terms.push({ degree, order: -1, value: sine, sigma: sineSigma });
  return { note: 'TN-13', span: spanBetween(start, end), terms };
}

function checkTerm(line: Line, { degree, order, value }: LowDegreeTerm, earlier: readonly LowDegreeTerm[]): void {
  const name = `${order < 0 ? 'S' : 'C'}${degree}${Math.abs(order)}`;
  if (earlier.some((term) => term.degree === degree && term.order === order)) {
    throw line.error(`${name} of this span appears a second time.`);
  }
  if (Math.abs(value - STATIC_VALUES[degree]) > LARGEST_CHANGE) {
    throw line.error(`${name} must be near ${STATIC_VALUES[degree].toExponential()}, but is ${value}.`);
  }
}
