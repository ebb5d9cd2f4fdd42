// The SHM format of GRACE and GRACE-FO Level-2 products (GSM, GAA to GAD), and of GFZ's earlier models.
import type { TimeSpan } from '../../core/dates.js';
import type { ByteReader } from '../byte-reader.js';
import { errorAtLine, forEachLine, type Line, quote } from '../tokenizer.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';
import { compactDate, spanBetween } from './file-dates.js';
import { CoefficientRows } from './rows.js';
import { type ShmHeader, ShmHeaderReader } from './shm-header.js';
import { endsInFlags, TimeRows } from './time-rows.js';

const FIRST_ROW = /^\s*GR(COF2|COEF|DOTA)\s+\d+\s+\d+\s/i;
const COMMENT = /^(#|cmmnt$)/i;

/** Reads a whole SHM file, checks every row, and keeps the degrees up to `lmax`. */
export async function readShm(reader: ByteReader, options: ReadCoefficientOptions): Promise<ParsedSet> {
  const headerReader = new ShmHeaderReader();
  let table: ShmTable | undefined;
  let lineCount = 0;
  await forEachLine(reader, (line) => {
    lineCount = line.number;
    if (!table && FIRST_ROW.test(line.text)) {
      table = new ShmTable(headerReader.finish(line.number, options), line, options);
    }
    if (table) table.add(line);
    else headerReader.add(line);
  });
  if (!table) throw errorAtLine(lineCount, 'the file is cut off in its header, before any row GRCOF2.');
  return table.finish();
}

/** The rows `key L M C S`, then standard deviations, dates and flags. The key GRDOTA marks rates per year. */
class ShmTable {
  readonly #header: ShmHeader;
  readonly #rows: CoefficientRows;
  readonly #timeRows = new TimeRows();
  /** Whether the file has rates alone, as a model of glacial isostatic adjustment has. */
  readonly #isOfRates: boolean;
  /** The earliest start and the latest end of any row, as yyyymmdd.hhmm. */
  #start = Number.POSITIVE_INFINITY;
  #end = 0;

  constructor(header: ShmHeader, firstRow: Line, options: ReadCoefficientOptions) {
    this.#header = header;
    this.#rows = new CoefficientRows(header, firstRow.number, options);
    this.#isOfRates = /^\s*GRDOTA/i.test(firstRow.text);
  }

  add(line: Line): void {
    const rows = this.#rows;
    rows.count(line);
    if (!line.nextToken()) return;
    const isRate = !line.tokenIs('grcof2') && !line.tokenIs('grcoef');
    if (isRate && !line.tokenIs('grdota')) {
      if (COMMENT.test(line.token)) return;
      throw line.error(
        `a row must begin with GRCOF2, GRCOEF or GRDOTA, but this one begins with ${quote(line.token)}.`,
      );
    }
    const degree = line.nextCount('the degree');
    const order = line.nextCount('the order');
    const cosine = line.nextNumber('the coefficient C');
    const sine = line.nextNumber('the coefficient S');
    if (isRate === this.#isOfRates) {
      rows.add(line, degree, order, cosine, sine);
      rows.readSigmas(line, degree, order, true);
      if (!isRate) this.#readSpan(line);
    } else if (isRate) {
      rows.addFurther(line, degree, order);
      this.#timeRows.read(line, { kind: 'trend', degree, order, values: [cosine, sine] });
    } else {
      throw line.error('a coefficient follows in a file that began with rates (GRDOTA).');
    }
  }

  #readSpan(line: Line): void {
    if (!line.hasNextToken() || endsInFlags(line)) return;
    const start = line.nextNumber('the start of the span');
    if (!line.hasNextToken() || endsInFlags(line)) return;
    const end = line.nextNumber('the end of the span');
    // Rows that were not estimated may have zeros for dates.
    if (start === 0 || (start === this.#start && end === this.#end)) return;
    if (!spanBetween(compactDate(start), compactDate(end))) {
      throw line.error(`the span must be two dates yyyymmdd.hhmm in sequence, but is ${start} to ${end}.`);
    }
    this.#start = Math.min(this.#start, start);
    this.#end = Math.max(this.#end, end);
  }

  finish(): ParsedSet {
    const { facts, normalization } = this.#header;
    const rows = this.#rows.finish({ normalization });
    const span: TimeSpan | undefined = spanBetween(compactDate(this.#start), compactDate(this.#end)) ?? facts.span;
    const meaning = this.#isOfRates ? { isPotential: false, unit: '1/yr' } : { isPotential: true };
    return { ...facts, ...rows, ...this.#timeRows.finish(rows.coefficients), ...meaning, span, format: 'shm' };
  }
}
