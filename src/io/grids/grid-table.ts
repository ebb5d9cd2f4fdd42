// A field from a table with a row for each node, in any sequence.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { checkOutputSize, MAX_GRID_SIDE } from '../../core/limits.js';
import { recognizeGrid } from '../../core/recognize-grid.js';
import { lineError } from '../points/csv.js';
import { readPointTable } from '../points/point-table.js';
import type { TextOptions } from '../points/table-text.js';

export interface GridTableOptions extends TextOptions {
  /** The name of the column of values. Default: the only one besides latitude and longitude. */
  readonly column?: string;
}

/** Reads a table as `readPointTable` does, and recognises its grid. Every node must have one row. */
export async function readGridTable(source: AsyncIterable<Uint8Array>, options: GridTableOptions = {}): Promise<Field> {
  const table = await readPointTable(source, {
    ...options,
    ignoreHeight: true,
    chooseValue: (names) => chooseColumn(names, options.column),
  });
  const batches: Record<'lat' | 'lon' | 'value' | 'lines', number[]>[] = [];
  const [latitudes, longitudes] = [new Set<number>(), new Set<number>()];
  let count = 0;
  for await (const { lat, lon, value, lines } of table.batches) {
    count += lines.length;
    checkOutputSize(count);
    batches.push({ lat, lon, value, lines });
    for (const latitude of lat) latitudes.add(latitude);
    for (const longitude of lon) longitudes.add(longitude);
    if (Math.max(latitudes.size, longitudes.size) > MAX_GRID_SIDE) break;
  }
  if (count === 0) throw new TesseralError('invalid-file', 'The table has a header, but no rows.');
  const rows = positions([...latitudes].sort((a, b) => b - a));
  const columns = positions([...longitudes].sort((a, b) => a - b));
  if (count < rows.size * columns.size) {
    throw new TesseralError(
      'grid-unsuitable',
      `The table has ${count} rows, but its ${rows.size} latitudes and ${columns.size} longitudes make ` +
        `${rows.size * columns.size} nodes. Give every latitude with every longitude, in the same digits throughout.`,
    );
  }
  const field = Field.zeros(recognizeGrid({ latitudes: [...rows.keys()], longitudes: [...columns.keys()] }));
  field.values.fill(Number.NaN);
  for (const { lat, lon, value, lines } of batches) {
    lines.forEach((line, point) => {
      const index = (rows.get(lat[point]) ?? 0) * columns.size + (columns.get(lon[point]) ?? 0);
      if (!Number.isNaN(field.values[index])) {
        throw lineError(line, `latitude ${lat[point]} and longitude ${lon[point]} appear a second time.`);
      }
      field.values[index] = value[point];
    });
  }
  return field;
}

function positions(sorted: readonly number[]): Map<number, number> {
  return new Map(sorted.map((angle, index) => [angle, index]));
}

function chooseColumn(names: readonly string[], wanted: string | undefined): string {
  const matches = names.filter((name) => wanted === undefined || name.trim().toLowerCase() === wanted.toLowerCase());
  if (matches.length === 1) return matches[0];
  if (names.length === 0)
    throw new TesseralError('invalid-file', 'The table has coordinates, but no column of values.');
  const problem = wanted === undefined ? 'The table has several columns' : `No single column is called ${show(wanted)}`;
  throw new TesseralError('invalid-file', `${problem}. Set column to one of ${names.map(show).join(', ')}.`);
}
