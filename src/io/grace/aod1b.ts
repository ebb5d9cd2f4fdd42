// The de-aliasing product AOD1B (Dobslaw et al. 2017): a header of "KEY : value" lines, and then data sets that each
// begin as "DATA SET 01:  16471 COEFFICIENTS FOR 2008-07-03 00:00:00 OF TYPE atm".

import { checkChoice, checkOptionNames } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree } from '../../core/limits.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { isoDate } from '../coefficients/file-dates.js';
import { CoefficientRows } from '../coefficients/rows.js';
import { numberIn } from '../parse-number.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions, withContent } from '../source.js';
import { errorAtLine, forEachLine, HeaderBudget, type Line, quote } from '../tokenizer.js';

/** The atmosphere, the ocean, their sum, or the pressure on the ocean's bottom. */
export type Aod1bType = 'atm' | 'ocn' | 'glo' | 'oba';

/** The options of `readAod1b`. */
export interface Aod1bOptions extends SourceOptions {
  /** Default `glo`. */
  readonly type?: Aod1bType;
  /** Keeps the degrees up to this one. */
  readonly lmax?: number;
}

interface DataSet {
  readonly line: number;
  readonly date: Date;
  /** Absent if the type is not wanted. */
  readonly rows?: CoefficientRows;
  /** How many rows are still to come. */
  remaining: number;
}

const DATA_SET = /^\s*DATA\s+SET\s*\d+\s*:\s*(\d+)\s+COEFFICIENTS\s+FOR\s+(\S+)\s+(\S+)\s+OF\s+TYPE\s+(\w+)/i;

/** One model for each epoch of a daily file, with a span of no length. Its GPS time is taken as UTC. */
export async function readAod1b(source: Source, options: Aod1bOptions = {}): Promise<GravityModel[]> {
  checkOptionNames('readAod1b', options, ['type', 'lmax', ...SOURCE_OPTIONS]);
  const { type = 'glo', lmax } = options;
  checkChoice('type', type, ['atm', 'ocn', 'glo', 'oba']);
  if (lmax !== undefined) checkDegree('lmax', lmax);
  return withContent(source, options, async (content) => {
    const header = new Header();
    const sets: DataSet[] = [];
    await forEachLine(content, (line) => {
      const current = sets.at(-1);
      if (!header.isWhole) return header.add(line);
      if (!line.hasNextToken()) return;
      if (current && current.remaining > 0) return addRow(current, line);
      const [, count, day, time, found] = DATA_SET.exec(line.text) ?? [];
      const date = isoDate(`${day}T${time}`);
      if (!date) throw line.error(`a line "DATA SET …" with a date must follow, but there is ${quote(line.text)}.`);
      const isWanted = found.toLowerCase() === type;
      const rows = isWanted ? new CoefficientRows({ lmax: header.degree }, line.number, { lmax }) : undefined;
      sets.push({ line: line.number, date, rows, remaining: Number(count) });
    });
    if (!header.isWhole) throw new TesseralError('unsupported-format', 'The file has no END OF HEADER, as AOD1B has.');
    const last = sets.at(-1);
    if (last?.remaining)
      throw errorAtLine(last.line, `the data set lacks ${last.remaining} rows. The file is cut off.`);
    const promised = header.number('NUMBER OF DATA SETS', sets.length);
    if (promised !== sets.length) {
      throw new TesseralError(
        'invalid-file',
        `The header promises ${promised} data sets, but there are ${sets.length}.`,
      );
    }
    const [gm, radius] = [header.number('CONSTANT GM'), header.number('CONSTANT A')];
    const models = sets.flatMap(({ date, rows }) => {
      if (!rows) return [];
      const { coefficients } = rows.finish({ normalization: header.isNormalized ? '4pi' : 'unnormalized' });
      return new GravityModel({ name: `AOD1B ${type}`, gm, radius, coefficients, span: { start: date, end: date } });
    });
    if (models.length === 0) throw new TesseralError('invalid-file', `The file has no data set of the type ${type}.`);
    return models;
  });
}

function addRow(set: DataSet, line: Line): void {
  set.remaining--;
  const degree = line.nextCount('the degree');
  if (!set.rows) return;
  const order = line.nextCount('the order');
  set.rows.count(line);
  set.rows.add(line, degree, order, line.nextNumber('the coefficient C'), line.nextNumber('the coefficient S'));
}

class Header {
  isWhole = false;
  readonly #budget = new HeaderBudget();
  /** By the key without its unit or choices in brackets. */
  readonly #entries = new Map<string, string>();

  add(line: Line): void {
    this.#budget.spend(line);
    const [key, value = ''] = line.text.toUpperCase().split(':');
    const words = key
      .replace(/[[(].*/, '')
      .trim()
      .replace(/\s+/g, ' ');
    this.isWhole = words === 'END OF HEADER';
    this.#entries.set(words, value.trim());
  }

  get degree(): number {
    const degree = this.number('MAXIMUM DEGREE');
    checkDegree('MAXIMUM DEGREE', degree);
    return degree;
  }

  get isNormalized(): boolean {
    return this.#entries.get('COEFF. NORMALIZED') !== 'NO';
  }

  number(key: string, fallback?: number): number {
    const value = numberIn(this.#entries.get(key)) ?? fallback;
    if (value === undefined) throw new TesseralError('invalid-file', `The header has no number for ${key}.`);
    return value;
  }
}
