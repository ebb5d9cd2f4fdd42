// The part of `read` for values at places: grids, points, and arrays that could be grids.
import { TesseralError } from '../core/errors.js';
import { ByteReader } from './byte-reader.js';
import type { ArrayContent, GridContent, PointsContent } from './content.js';
import type { ReadGridOptions } from './grids/grid-file.js';
import { readGridContent } from './grids/read-grid.js';
import { readNpy } from './npy.js';
import { type PointBatch, readPointTable } from './points/point-table.js';

/** A table up to this size can be read twice: as a grid, and then as points. */
const SECOND_READING_BYTES = 2 ** 24;

export async function readGrids(content: ByteReader, options: ReadGridOptions): Promise<GridContent> {
  const { format, variables, notes } = await readGridContent(content, options);
  return { kind: 'grid', format, variables, notes };
}

export async function readPoints(content: ByteReader, options: ReadGridOptions): Promise<PointsContent> {
  const { columns, encoding, signal } = options;
  const notes: string[] = [];
  const table = await readPointTable(content.pieces(), {
    columns,
    encoding,
    signal,
    onWarning: (note) => notes.push(note),
    geocentric: true,
  });
  const batches: PointBatch[] = [];
  for await (const batch of table.batches) batches.push(batch);
  return { kind: 'points', format: 'table', table: { ...table, batches }, notes };
}

/** A table of places is a grid if they form one, of two rows and columns or more. */
export async function readGridOrPoints(
  content: ByteReader,
  options: ReadGridOptions,
): Promise<GridContent | PointsContent> {
  const start = await content.peek(SECOND_READING_BYTES);
  if (start.length === SECOND_READING_BYTES) {
    return readGrids(content, options).catch((error) => {
      if (!isAboutFile(error)) throw error;
      throw new TesseralError(error.code, `${error.message} If these are scattered points, set kind to "points".`);
    });
  }
  const fromStart = (): ByteReader => new ByteReader(start, options.signal);
  let grids: GridContent;
  try {
    grids = await readGrids(fromStart(), options);
  } catch (error) {
    if (!isAboutFile(error)) throw error;
    const points = await readPoints(fromStart(), options).catch(() => Promise.reject(error));
    return {
      ...points,
      notes: [`The table was read as points, since it is no grid. ${error.message}`, ...points.notes],
    };
  }
  const [{ grid }] = Object.values(grids.variables);
  return Math.min(grid.rows, grid.columns) > 1 ? grids : readPoints(fromStart(), options).catch(() => grids);
}

export async function readArray(content: ByteReader, options: ReadGridOptions): Promise<ArrayContent> {
  return { kind: 'array', format: 'npy', ...(await readNpy(content, options.maxOutputBytes)), notes: [] };
}

function isAboutFile(error: unknown): error is TesseralError {
  return error instanceof TesseralError && ['invalid-file', 'grid-unsuitable'].includes(error.code);
}
