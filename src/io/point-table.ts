// Tables of points as people save them. Rows stream, so memory does not grow with the file.
import { show } from '../core/checks.js';
import { type CsvRecord, lineError, readRecords } from './csv.js';
import { type Axis, findHeader, HEADER_SEARCH, type PointHeader } from './point-header.js';
import { parseTableNumber, type TableNumber } from './table-numbers.js';
import { decodeTable, type TextOptions } from './table-text.js';

/** How to read a table of points. */
export interface PointTableOptions extends TextOptions {
  /** The most rows in a batch. Default 16384. */
  readonly batchSize?: number;
  /** Treats a height column as text like any other, so that it may have gaps. */
  readonly ignoreHeight?: boolean;
}

/** Consecutive rows. Coordinates are degrees and metres; the height is 0 if the table has none. */
export interface PointBatch extends Readonly<Record<Axis, number[]>> {
  /** One cell for each column, as in the file, except that coordinates have a decimal point. */
  readonly rows: string[][];
  /** The line on which each row begins. */
  readonly lines: number[];
}

/** A table whose header has been read. */
export interface PointTable {
  readonly names: readonly string[];
  readonly hasHeight: boolean;
  readonly batches: AsyncIterable<PointBatch>;
}

const AXIS_NAMES: Readonly<Record<Axis, string>> = { lat: 'latitude', lon: 'longitude', height: 'height' };
const MAX_BATCH_CHARACTERS = 2 ** 24;

/** Reads up to the header. A fault in a later row is thrown, with its line, when `batches` gets there. */
export async function readPointTable(
  source: AsyncIterable<Uint8Array>,
  options: PointTableOptions = {},
): Promise<PointTable> {
  const pieces = decodeTable(source, options);
  let head = '';
  while (head.length < HEADER_SEARCH.characters) {
    const { done, value } = await pieces.next();
    if (done) break;
    head += value;
  }
  const header = findHeader(head);
  async function* fromHeader(): AsyncGenerator<string> {
    yield head.slice(header.offset);
    yield* pieces;
  }
  const records = readRecords(fromHeader(), header.delimiter, header.line);
  return {
    names: header.names,
    hasHeight: header.columns.height !== undefined,
    batches: readBatches(records, header, options),
  };
}

async function* readBatches(
  groups: AsyncIterable<CsvRecord[]>,
  header: PointHeader,
  { batchSize = 16384, ignoreHeight = false }: PointTableOptions,
): AsyncGenerator<PointBatch> {
  const emptyBatch = (): PointBatch => ({ rows: [], lines: [], lat: [], lon: [], height: [] });
  const reader = new RowReader(header, ignoreHeight);
  let batch = emptyBatch();
  let characters = 0;
  for await (const records of groups) {
    for (const record of records) {
      if (record.line === header.line || record.cells.every(isBlank)) continue;
      reader.append(record, batch);
      for (const cell of record.cells) characters += cell.length + 1;
      if (batch.rows.length < batchSize && characters < MAX_BATCH_CHARACTERS) continue;
      yield batch;
      batch = emptyBatch();
      characters = 0;
    }
  }
  if (batch.rows.length > 0) yield batch;
}

/** Old DOS editors end a file with Ctrl-Z. */
function isBlank(cell: string): boolean {
  return cell.trim() === '' || cell === '\x1a';
}

class RowReader {
  readonly #header: PointHeader;
  readonly #ignoreHeight: boolean;
  /** The decimal mark last seen where it could be nothing else. Until then, the delimiter suggests one. */
  #mark: TableNumber['mark'];

  constructor(header: PointHeader, ignoreHeight: boolean) {
    this.#header = header;
    this.#ignoreHeight = ignoreHeight;
    this.#mark = header.delimiter === ';' ? ',' : '.';
  }

  append(record: CsvRecord, batch: PointBatch): void {
    const { line, cells } = record;
    const { names, columns, delimiter } = this.#header;
    if (!cells.slice(names.length).every(isBlank)) {
      const hint = delimiter === ',' ? 'a comma, even a decimal one' : 'the separator';
      throw lineError(
        line,
        `the row has ${cells.length} cells and the header ${names.length}. Quote a cell that holds ${hint}.`,
      );
    }
    while (cells.length < names.length) cells.push('');
    cells.length = names.length;
    batch.lat.push(this.#angle(record, 'lat', 90));
    batch.lon.push(this.#angle(record, 'lon', 720));
    batch.height.push(columns.height === undefined ? 0 : this.#height(record, columns.height));
    batch.rows.push(cells);
    batch.lines.push(line);
  }

  #angle(record: CsvRecord, axis: 'lat' | 'lon', limit: number): number {
    const column = this.#header.columns[axis];
    const number = parseTableNumber(record.cells[column].replace(/°\s*$/, ''));
    if (!number) throw notANumber(record, axis, column);
    if (Math.abs(number.value) > limit) {
      const hint = axis === 'lat' ? 'Are latitude and longitude swapped?' : 'Is it in degrees?';
      throw lineError(record.line, `the ${AXIS_NAMES[axis]} ${number.text} is outside -${limit} to ${limit}. ${hint}`);
    }
    return this.#accept(record, column, number);
  }

  #height(record: CsvRecord, column: number): number {
    const number = parseTableNumber(record.cells[column]);
    if (number && (!number.isAmbiguous || number.mark === this.#mark)) {
      const height = this.#accept(record, column, number);
      return this.#ignoreHeight ? 0 : height;
    }
    if (this.#ignoreHeight) return 0;
    if (!number) throw notANumber(record, 'height', column);
    throw lineError(
      record.line,
      `the height ${show(record.cells[column])} could be ${number.text} or ${number.text.replace('.', '')}. ` +
        'Use one decimal mark throughout, and no thousands separator.',
    );
  }

  #accept({ cells }: CsvRecord, column: number, { value, text, mark }: TableNumber): number {
    this.#mark = mark ?? this.#mark;
    cells[column] = text;
    return value;
  }
}

function notANumber({ line, cells }: CsvRecord, axis: Axis, column: number): Error {
  const found = isBlank(cells[column]) ? 'is missing' : `${show(cells[column].slice(0, 40))} is not a number`;
  const form = axis === 'height' ? 'metres, such as 520.3' : 'decimal degrees, such as -33.86';
  return lineError(line, `the ${AXIS_NAMES[axis]} ${found}. Give it in ${form}.`);
}
