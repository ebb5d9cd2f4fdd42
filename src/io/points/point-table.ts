// Tables of points as people save them. Rows stream, so memory does not grow with the file.

import { checkChoice, checkInteger, checkOptionNames } from '../../core/checks.js';
import type { Geodetic, Position } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { locate, type Source } from '../source.js';
import { type CsvRecord, readRecords } from './csv.js';
import type { PositionKind } from './point-columns.js';
import { findHeader, HEADER_SEARCH, type HeaderOptions, isComment, type PointHeader } from './point-header.js';
import { isBlank, RowReader } from './row-reader.js';
import { decodeTable, isXml, type TextOptions } from './table-text.js';

/** How to read a table of points. */
export interface PointTableOptions extends TextOptions, HeaderOptions {
  /** The most rows in a batch. Default 16384. */
  readonly batchSize?: number;
  /** Treats a height column as text like any other, so that it may have gaps. */
  readonly ignoreHeight?: boolean;
  /** The name of a column whose numbers are wanted, as `values`. It may have no gaps. */
  readonly valueColumn?: string;
  /** @internal Picks the columns for `PointBatch.columns`, when the first row is known. */
  readonly chooseValues?: (header: PointHeader, cells: readonly string[]) => readonly number[];
}

/** Consecutive rows. */
export interface PointBatch<Positions = Required<Position<number[]>>> {
  /** In degrees and metres, in the form that the table has. The height is 0 if it has none. */
  readonly positions: Positions;
  /** Decimal years; empty unless the table `hasDates`. */
  readonly dates: number[];
  /** One cell for each column, as in the file, except that coordinates are numbers with a decimal point. */
  readonly rows: string[][];
  /** The line on which each row begins. */
  readonly lines: number[];
  /** The numbers of `valueColumn`; empty if there is none. */
  readonly values: number[];
  /** @internal The numbers of each chosen column, with NaN for gaps. */
  readonly columns: number[][];
}

/** A table whose header has been read. */
export interface PointTable<Positions = Required<Position<number[]>>> {
  readonly names: readonly string[];
  readonly kind: PositionKind;
  /** Whether the table says how far from the centre its points are. */
  readonly hasHeight: boolean;
  readonly hasDates: boolean;
  readonly batches: AsyncIterable<PointBatch<Positions>>;
}

const POINT_TABLE_OPTIONS = [
  'columns',
  'dates',
  'geocentric',
  'ignoreHeight',
  'valueColumn',
  'batchSize',
  'encoding',
  'onWarning',
  'signal',
];
const MAX_BATCH_CHARACTERS = 2 ** 24;

/**
 * Reads delimited text, GeoJSON or GPX, gzipped or not, up to its header. A fault in a later row is thrown, with its line,
 * when `batches` gets there.
 */
export function readPointTable(
  source: Source,
  options?: PointTableOptions & { readonly geocentric?: false },
): Promise<PointTable<Required<Geodetic<number[]>>>>;
export function readPointTable(source: Source, options?: PointTableOptions): Promise<PointTable>;
export async function readPointTable(source: Source, options: PointTableOptions = {}): Promise<PointTable> {
  checkOptionNames('readPointTable', options, POINT_TABLE_OPTIONS);
  return openPointTable(source, options);
}

/** As `readPointTable`, with the internal options too. */
export async function openPointTable(source: Source, options: PointTableOptions): Promise<PointTable> {
  checkInteger('batchSize', options.batchSize ?? 1, 1);
  const pieces = decodeTable((await locate(source, options.signal)).bytes, options);
  try {
    const { header, records } = await openRecords(pieces, options);
    if (options.valueColumn !== undefined) checkChoice('valueColumn', options.valueColumn, header.names);
    const { kind, height, date } = header.columns;
    async function* batches(): AsyncGenerator<PointBatch> {
      try {
        yield* readBatches(records, header, options);
      } finally {
        await pieces.return(undefined);
      }
    }
    const hasHeight = kind !== 'geodetic' || height !== undefined;
    return { names: header.names, kind, hasHeight, hasDates: date !== undefined, batches: batches() };
  } catch (error) {
    await pieces.return(undefined);
    throw error;
  }
}

async function openRecords(
  pieces: AsyncGenerator<string>,
  options: PointTableOptions,
): Promise<{ header: PointHeader; records: AsyncIterable<CsvRecord[]> }> {
  let head = '';
  while (head.length < HEADER_SEARCH.characters) {
    const { done, value } = await pieces.next();
    if (done) break;
    head += value;
  }
  async function* from(offset: number): AsyncGenerator<string> {
    yield head.slice(offset);
    yield* pieces;
  }
  // A text of a GeoJSON sequence begins with a record separator.
  const isJson = /^\s*\{\s*["}]/.test(head.replace('\x1e', ''));
  if (options.columns && (isJson || isXml(head))) {
    throw new TesseralError(
      'invalid-argument',
      'GeoJSON and GPX have no columns to name. Leave the option columns out.',
    );
  }
  if (isJson) return (await import('./geojson.js')).openGeoJson(from(0), options);
  if (isXml(head)) {
    const { gpxHeader, readGpxPoints } = await import('./gpx.js');
    return { header: gpxHeader(options), records: readGpxPoints(from(0)) };
  }
  const header = findHeader(head, options);
  return { header, records: readRecords(from(header.offset), header.delimiter, header.line) };
}

async function* readBatches(
  groups: AsyncIterable<CsvRecord[]>,
  header: PointHeader,
  { batchSize = 16384, ignoreHeight = false, valueColumn, chooseValues }: PointTableOptions,
): AsyncGenerator<PointBatch> {
  const { names, columns, isNamed, delimiter } = header;
  // Under a spreadsheet's header, even a lone # may be a cell of a point.
  const hasComments = delimiter === ' ' || !isNamed;
  const reader = new RowReader(header);
  const valueIndex = valueColumn === undefined ? -1 : names.indexOf(valueColumn);
  const ignored = ignoreHeight ? columns.height : undefined;
  let valueColumns: readonly number[] | undefined;
  let batch = emptyBatch(columns.kind);
  let characters = 0;
  for await (const records of groups) {
    for (const record of records) {
      const { line, feature, cells } = record;
      if ((isNamed && line === header.line) || cells.every(isBlank)) continue;
      if (hasComments && feature === undefined && isComment(cells[0])) continue;
      reader.fit(record);
      valueColumns ??= chooseValues?.(header, cells) ?? [];
      appendPosition(batch, record, reader, header, ignoreHeight);
      // Reading a cell rewrites its decimal mark, so none may be read twice.
      if (ignored && ignored.index !== valueIndex && !valueColumns.includes(ignored.index))
        reader.tidy(record, ignored);
      if (columns.date) batch.dates.push(reader.date(record, columns.date));
      if (valueIndex >= 0) batch.values.push(reader.number(record, 'value', valueIndex));
      for (let index = 0; index < valueColumns.length; index++) {
        batch.columns[index] ??= [];
        batch.columns[index].push(reader.value(record, valueColumns[index]));
      }
      batch.rows.push(cells);
      batch.lines.push(line);
      for (const cell of cells) characters += cell.length + 1;
      if (batch.rows.length < batchSize && characters < MAX_BATCH_CHARACTERS) continue;
      yield batch;
      batch = emptyBatch(columns.kind);
      characters = 0;
    }
  }
  if (batch.rows.length > 0) yield batch;
}

function emptyBatch(kind: PositionKind): PointBatch {
  const positions = {
    geodetic: { lat: [], lon: [], height: [] },
    geocentric: { geocentricLat: [], lon: [], radius: [] },
    ecef: { x: [], y: [], z: [] },
  };
  return { positions: positions[kind], dates: [], rows: [], lines: [], values: [], columns: [] };
}

function appendPosition(
  { positions }: PointBatch,
  record: CsvRecord,
  reader: RowReader,
  { columns }: PointHeader,
  ignoreHeight: boolean,
): void {
  const { lat, geocentricLat, colatitude, lon, height, radius } = columns;
  if ('x' in positions) {
    for (const axis of ['x', 'y', 'z'] as const) {
      const column = columns[axis];
      if (column) positions[axis].push(reader.length(record, axis, column));
    }
    return;
  }
  const latitudes = 'lat' in positions ? positions.lat : positions.geocentricLat;
  const north = lat ?? geocentricLat;
  if (north) latitudes.push(reader.angle(record, 'latitude', north));
  if (colatitude) latitudes.push(90 - reader.angle(record, 'colatitude', colatitude));
  if (lon) positions.lon.push(reader.angle(record, 'longitude', lon));
  if ('radius' in positions) {
    if (radius) positions.radius.push(reader.length(record, 'radius', radius));
    return;
  }
  positions.height.push(height && !ignoreHeight ? reader.length(record, 'height', height) : 0);
}
