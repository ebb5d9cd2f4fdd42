// Tables with a row for each coefficient: SHTOOLS text, PDS SHADR, NGA's tables, and what spreadsheets make of them.
import { invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import type { ByteReader } from '../byte-reader.js';
import { errorAtLine, forEachLine, type Line, quote } from '../tokenizer.js';
import type { ParsedSet, ReadCoefficientOptions, TableColumn } from './coefficient-set.js';
import { DelimitedRows, delimiterOf } from './delimited-row.js';
import { CoefficientRows } from './rows.js';
import { type TableHeader, TableHeaderReader } from './table-header.js';
import type { ColumnTitles } from './table-words.js';

const USUAL_COLUMNS: readonly TableColumn[] = ['degree', 'order', 'C', 'S', 'sigmaC', 'sigmaS'];
const ADVICE = 'If the columns are not degree, order, C and S, set columns.';

/** Reads a whole table, in any sequence of rows. Degrees 0 and 1 are zero where it leaves them out. */
export async function readTable(reader: ByteReader, options: ReadCoefficientOptions): Promise<ParsedSet> {
  if (options.columns && !areUsable(options.columns)) {
    const expected = 'degree and order with value, or with C and S and both or neither of sigmaC and sigmaS';
    throw invalidArgument('columns', expected, options.columns.join());
  }
  const headerReader = new TableHeaderReader(options);
  let body: TableBody | undefined;
  let lineCount = 0;
  await forEachLine(reader, (line) => {
    lineCount = line.number;
    if (!body && !headerReader.takes(line)) body = new TableBody(headerReader.finish(), line, options);
    body?.add(line);
  });
  if (body) return body.finish();
  const cause =
    'the file is neither in a known format nor a table with rows of degree, order, C and S. It may be cut off.';
  throw errorAtLine(lineCount, cause, 'unsupported-format');
}

function areUsable(columns: readonly TableColumn[]): boolean {
  const names = columns.filter((column) => column !== 'skip').sort();
  return ['C,S,degree,order', 'C,S,degree,order,sigmaC,sigmaS', 'degree,order,value'].includes(names.join());
}

/** NumPy's savetxt writes degree 2 as 2.000e+00. */
function nextIndex(line: Line, name: string, isSigned: boolean): number {
  const value = line.nextNumber(name);
  if (Number.isInteger(value) && (value >= 0 || isSigned)) return value;
  throw line.error(`${name} must be a whole number, 0 or more, but is ${quote(line.token)}. ${ADVICE}`);
}

class TableBody {
  readonly #header: TableHeader;
  readonly #rows: CoefficientRows;
  /** The rows of negative order, in a table with one value a row. */
  readonly #sineRows?: CoefficientRows;
  readonly #delimited?: DelimitedRows;
  readonly #isSkipped: readonly boolean[];
  readonly #columns: readonly TableColumn[];
  readonly #hasSigmas: boolean;
  readonly #notes: string[] = [];

  constructor(header: TableHeader, firstRow: Line, options: ReadCoefficientOptions) {
    const { text, number } = firstRow;
    const delimiter = delimiterOf(text);
    const cells = text.split('#')[0].split(delimiter ?? /\s+/);
    const isFilled = (cell: string): boolean => /[^\s"]/.test(cell);
    const width = delimiter ? cells.findLastIndex(isFilled) + 1 : cells.filter(isFilled).length;
    const named = options.columns ?? fitNames(header.titles, width, firstRow);
    const columns = named ?? USUAL_COLUMNS.slice(0, width > 4 ? 6 : 4);
    this.#header = header;
    this.#rows = new CoefficientRows(header, number, options);
    if (columns.includes('value')) this.#sineRows = new CoefficientRows(header, number, options);
    this.#isSkipped = columns.map((column) => column === 'skip');
    if (delimiter) this.#delimited = new DelimitedRows(delimiter);
    this.#columns = delimiter ? columns.filter((column) => column !== 'skip') : columns;
    this.#hasSigmas = columns.includes('sigmaC');
    const skipped = columns.flatMap((column, index) => (column === 'skip' ? [index + 1] : []));
    if (!options.columns && skipped.length > 0) this.#notes.push(`Columns passed over: ${skipped.join(', ')}.`);
  }

  add(given: Line): void {
    this.#rows.count(given);
    if (given.nextTokenBegins('%')) return;
    const line = this.#delimited?.withBlanks(given, this.#isSkipped) ?? given;
    if (!line.hasNextToken() || line.nextTokenBegins('#')) return;
    let degree = 0;
    let order = 0;
    let cosine = 0;
    let sine = 0;
    let cosineSigma = 0;
    let sineSigma = 0;
    for (const column of this.#columns) {
      if (column === 'degree') degree = nextIndex(line, 'the degree', false);
      else if (column === 'order') order = nextIndex(line, 'the order', this.#sineRows !== undefined);
      else if (column === 'C') cosine = line.nextNumber('the coefficient C');
      else if (column === 'S') sine = line.nextNumber('the coefficient S');
      else if (column === 'sigmaC') cosineSigma = line.nextSigma('C');
      else if (column === 'sigmaS') sineSigma = line.nextSigma('S');
      else if (column === 'value') cosine = line.nextNumber('the coefficient');
      else line.nextToken();
    }
    if (!line.nextTokenBegins('#') && line.nextToken()) {
      throw line.error(
        `${quote(line.token)} is one column more than the ${this.#isSkipped.length} expected. ${ADVICE}`,
      );
    }
    if (order > degree) throw line.error(`order ${order} is above its degree, ${degree}. ${ADVICE}`);
    if (order === 0 && sine !== 0) throw line.error(`S must be 0 at order 0. ${ADVICE}`);
    if (order <= 0) this.#sineRows?.count(line);
    if (order <= 0) this.#sineRows?.add(line, degree, Math.abs(order), 0, cosine);
    if (order >= 0) this.#rows.add(line, degree, order, cosine, sine);
    if (this.#hasSigmas) this.#rows.addSigmas(degree, order, cosineSigma, sineSigma);
  }

  finish(): ParsedSet {
    const { facts, convention } = this.#header;
    const { coefficients, lacksDegreeZero, hasSigmas, notes } = this.#rows.finish(convention);
    const sines = this.#sineRows?.finish(convention).coefficients;
    return {
      ...facts,
      coefficients: sines ? withSines(coefficients, sines) : coefficients,
      lacksDegreeZero,
      hasSigmas,
      notes: [...(facts.notes ?? []), ...this.#notes, ...notes],
    };
  }
}

/** The columns that the header names, if the rows are as wide. Names that do not fit must not hide another sequence. */
function fitNames(titles: ColumnTitles | undefined, width: number, row: Line): readonly TableColumn[] | undefined {
  if (!titles) return undefined;
  const { columns: named, isComplete } = titles;
  if (!isComplete) {
    // Two values are C and S by any names. Four may be those with their rates, or each with its deviation.
    if (named.length !== width || width <= 4) return undefined;
    throw row.error('the names above the rows do not tell C and S from the other columns. To do so, set columns.');
  }
  if (named.length === width && areUsable(named)) return named;
  const known = named.filter((column) => column !== 'skip');
  if (known.length === width && areUsable(known)) return known;
  if (known.every((column, index) => column === USUAL_COLUMNS[index])) return undefined;
  throw row.error(
    `the row has ${width} columns, which do not match the names above it. To say what they are, set columns.`,
  );
}

function withSines(cosines: Coefficients, sines: Coefficients): Coefficients {
  const whole = cosines.copy({ lmax: Math.max(cosines.lmax, sines.lmax) });
  for (let order = 1; order <= sines.lmax; order++) {
    for (let degree = order; degree <= sines.lmax; degree++) whole.set(degree, -order, sines.get(degree, -order));
  }
  return whole;
}
