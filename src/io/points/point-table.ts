// Tables of points as people save them. Rows stream, so memory does not grow with the file.
import { show } from '../../core/checks.js';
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
  /** Picks a column of numbers for `PointBatch.value`, from the names of those besides latitude and longitude. */
  readonly chooseValue?: (names: readonly string[]) => string;
}

/** Consecutive rows. Coordinates are degrees and metres; the height is 0 if the table has none. */
export interface PointBatch extends Readonly<Record<Axis, number[]>> {
  /** One cell for each column, as in the file, except that coordinates have a decimal point. */
  readonly rows: string[][];
  /** The line on which each row begins. */
  readonly lines: number[];
  /** The numbers of the chosen column; empty if there is none. */
  readonly value: number[];
}

/** A table whose header has been read. */
export interface PointTable {
  readonly names: readonly string[];
  readonly hasHeight: boolean;
  readonly batches: AsyncIterable<PointBatch>;
}

const DEGREES = 'in decimal degrees, such as -33.86';
const MEASURES = {
  lat: { name: 'latitude', form: DEGREES },
  lon: { name: 'longitude', form: DEGREES },
  height: { name: 'height', form: 'in metres, such as 520.3' },
  value: { name: 'value', form: 'as a finite number, such as -1.5e-3' },
} as const;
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
  { batchSize = 16384, ignoreHeight = false, chooseValue }: PointTableOptions,
): AsyncGenerator<PointBatch> {
  const emptyBatch = (): PointBatch => ({ rows: [], lines: [], lat: [], lon: [], height: [], value: [] });
  const { names, columns } = header;
  const chosen = chooseValue?.(
    names.filter((name, column) => name.trim() && column !== columns.lat && column !== columns.lon),
  );
  const reader = new RowReader(header, ignoreHeight, chosen === undefined ? undefined : names.indexOf(chosen));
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
  readonly #valueColumn?: number;
  /** The decimal mark last seen where it could be nothing else. Until then, the delimiter suggests one. */
  #mark: TableNumber['mark'];

  constructor(header: PointHeader, ignoreHeight: boolean, valueColumn?: number) {
    this.#valueColumn = valueColumn;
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
    if (this.#valueColumn !== undefined) batch.value.push(this.#measure(record, 'value', this.#valueColumn, false));
    batch.height.push(
      columns.height === undefined ? 0 : this.#measure(record, 'height', columns.height, this.#ignoreHeight),
    );
    batch.rows.push(cells);
    batch.lines.push(line);
  }

  #angle(record: CsvRecord, axis: 'lat' | 'lon', limit: number): number {
    const column = this.#header.columns[axis];
    const number = parseTableNumber(record.cells[column].replace(/°\s*$/, ''));
    if (!number) throw notANumber(record, axis, column);
    if (Math.abs(number.value) > limit) {
      const hint = axis === 'lat' ? 'Are latitude and longitude swapped?' : 'Is it in degrees?';
      throw lineError(
        record.line,
        `the ${MEASURES[axis].name} ${number.text} is outside -${limit} to ${limit}. ${hint}`,
      );
    }
    return this.#accept(record, column, number);
  }

  #measure(record: CsvRecord, name: 'height' | 'value', column: number, isIgnored: boolean): number {
    const number = parseTableNumber(record.cells[column]);
    if (number && (!number.isAmbiguous || number.mark === this.#mark)) {
      const value = this.#accept(record, column, number);
      return isIgnored ? 0 : value;
    }
    if (isIgnored) return 0;
    if (!number) throw notANumber(record, name, column);
    throw lineError(
      record.line,
      `the ${name} ${show(record.cells[column])} could be ${number.text} or ${number.text.replace('.', '')}. ` +
        'Use one decimal mark throughout, and no thousands separator.',
    );
  }

  #accept({ cells }: CsvRecord, column: number, { value, text, mark }: TableNumber): number {
    this.#mark = mark ?? this.#mark;
    cells[column] = text;
    return value;
  }
}

function notANumber({ line, cells }: CsvRecord, measure: keyof typeof MEASURES, column: number): Error {
  const found = isBlank(cells[column]) ? 'is missing' : `${show(cells[column].slice(0, 40))} is not a number`;
  const { name, form } = MEASURES[measure];
  return lineError(line, `the ${name} ${found}. Give it ${form}.`);
}
