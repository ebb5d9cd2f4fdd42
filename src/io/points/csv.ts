// Records of delimited text, in and out. Papa Parse does the quoting.
import Papa from 'papaparse';
import { TesseralError } from '../../core/errors.js';

/** One row of cells, and the line on which it begins, from 1. */
export interface CsvRecord {
  readonly line: number;
  readonly cells: string[];
  /** In GeoJSON, which may be all on one line: the number of the feature, from 1. */
  readonly feature?: number;
}

const MAX_RECORD_LENGTH = 2 ** 20;

/** What a spreadsheet would run: a leading = or @, or a leading sign on something that is not a number. */
const FORMULA = /^\s*(?:[=@]|[-+](?![\d.,\s°]*(?:[eEdD][-+]?\d+\s*)?$))/;

/** The error for a fault on one line of a table. */
export function lineError(line: number, cause: string): TesseralError {
  return new TesseralError('invalid-file', `Line ${line}: ${cause}`);
}

/** The error for a fault in one record. */
export function recordError({ line, feature }: Pick<CsvRecord, 'line' | 'feature'>, cause: string): TesseralError {
  if (feature === undefined) return lineError(line, cause);
  return new TesseralError('invalid-file', `Line ${line}, feature ${feature}: ${cause}`);
}

/** The cells of the first record of `text`. */
export function firstRecord(text: string, delimiter: string): string[] {
  const { data } = Papa.parse<string[]>(withPlainBlanks(text, delimiter), {
    delimiter,
    newline: '\n',
    preview: 1,
    fastMode: false,
  });
  return withoutPadding(data[0] ?? [], delimiter);
}

/** The records of text whose lines end in `\n`, several at a time. A space as delimiter stands for any run of blanks. */
export async function* readRecords(
  pieces: AsyncIterable<string>,
  delimiter: string,
  firstLine: number,
): AsyncGenerator<CsvRecord[]> {
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  let line = firstLine;
  let pending = '';
  const take = (isLast: boolean): CsvRecord[] => {
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(pending, 0, !isLast);
    pending = pending.slice(meta.cursor);
    return data.map((cells, row) => {
      if (errors[0]?.row === row) throw lineError(line, 'a quoted cell is not closed, or has a stray quotation mark.');
      const record = { line, cells: withoutPadding(cells, delimiter) };
      line++;
      for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      return record;
    });
  };
  for await (const piece of pieces) {
    pending += withPlainBlanks(piece, delimiter);
    yield take(false);
    if (pending.length > MAX_RECORD_LENGTH) {
      throw lineError(line, `the row is longer than ${MAX_RECORD_LENGTH} characters. Is a quotation mark left open?`);
    }
  }
  yield take(true);
}

function withPlainBlanks(text: string, delimiter: string): string {
  return delimiter === ' ' ? text.replaceAll('\t', ' ') : text;
}

function withoutPadding(cells: string[], delimiter: string): string[] {
  return delimiter === ' ' ? cells.filter(Boolean) : cells;
}

/** Comma-separated lines. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function formatCsv(rows: (string | number)[][]): string {
  return rows.length > 0 ? `${Papa.unparse(rows, { newline: '\n', escapeFormulae: FORMULA })}\n` : '';
}
