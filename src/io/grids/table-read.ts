// CSV and XYZ: a row for each node, in any of the forms that tables of points take.

import { show } from '../../core/checks.js';
import type { Geodetic } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import type { ByteReader } from '../byte-reader.js';
import type { PointHeader } from '../points/point-header.js';
import { openPointTable } from '../points/point-table.js';
import { isValue } from '../points/row-reader.js';
import { parseTableNumber } from '../points/table-numbers.js';
import type { ReadGridOptions, StoredFile, UnreadableVariable } from './grid-file.js';
import { GridRows } from './rows.js';

/** Every column of numbers besides the coordinates and the date is a variable. */
export async function openTable(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const { encoding, columns, signal, variable } = options;
  const notes: string[] = [];
  const chosen: { name: string; index: number }[] = [];
  const others: UnreadableVariable[] = [];
  const chooseValues = (header: PointHeader, cells: readonly string[]): number[] => {
    for (const { name, index } of valueColumns(header)) {
      const problem = `The column ${show(name)} holds text, such as ${show(cells[index].slice(0, 40))}.`;
      const isWanted = variable === undefined || name.toLowerCase() === variable.toLowerCase();
      if (isWanted && isValue(cells[index])) chosen.push({ name, index });
      else others.push({ name, problem: new TesseralError('invalid-file', problem) });
    }
    if (chosen.length + others.length > 0) return chosen.map(({ index }) => index);
    throw new TesseralError('invalid-file', 'The table has coordinates, but no column of values.');
  };
  const table = await openPointTable(content.pieces(), {
    encoding,
    columns,
    signal,
    onWarning: (note) => notes.push(note),
    dates: true,
    ignoreHeight: true,
    guessNames,
    chooseValues,
  });
  const rows = new GridRows(options);
  for await (const batch of table.batches) {
    if (chosen.length === 0) return { format: 'table', variables: others };
    rows.add({
      ...(batch.positions as Geodetic<number[]>),
      dates: batch.dates,
      lines: batch.lines,
      values: batch.columns,
    });
  }
  const variables = rows.finish(chosen.map(({ name }) => ({ name, metadata: unitOf(name) })));
  return { format: 'table', variables: [...variables, ...others], notes };
}

/** Columns without a name, such as a row index, hold no values. Namesakes are told apart by their place. */
function valueColumns({ names, columns }: PointHeader): { name: string; index: number }[] {
  const taken = [columns.lat, columns.colatitude, columns.lon, columns.date].map((column) => column?.index);
  const trimmed = names.map((name) => name.trim());
  return trimmed
    .map((name, index) => ({ name: trimmed.indexOf(name) < index ? `${name}_${index + 1}` : name, index }))
    .filter(({ index }) => trimmed[index] && !taken.includes(index));
}

/** As in "depth (m)" and "depth [m]". */
function unitOf(name: string): { unit?: string } {
  const unit = /[([]([^()[\]]{1,20})[)\]]$/.exec(name)?.[1];
  return unit ? { unit } : {};
}

/** XYZ has no header, or GDAL's "X Y Z". Only a value beyond 90° tells which of two nameless columns is the longitude. */
function guessNames(lines: readonly string[]): string[] | undefined {
  const hasDecimalCommas = lines.some((line) => /^[^,]*[\d][;\t]/.test(line) || /^\s*-?\d+,\d+[;\t]/.test(line));
  const rows = lines.map((line) => line.trim().split(hasDecimalCommas ? /[\s;]+/ : /[\s;,|]+/));
  const numbers = rows.filter((cells) => cells.length > 2 && cells.slice(0, 2).every((cell) => parseTableNumber(cell)));
  if (numbers.length === 0) return undefined;
  if (lines.some((line) => /geocentric.?lat|lat(itude)?.geocentric/i.test(line))) {
    throw new TesseralError(
      'grid-unsuitable',
      'The latitudes are geocentric. To take them as they are, call them lat.',
    );
  }
  const values = numbers[0].slice(2).map((_, index, all) => (all.length > 1 ? `column_${index + 3}` : 'value'));
  if (rows.some((cells) => /^#? ?"?x"? "?y"? \S/i.test(cells.join(' ')))) return ['lon', 'lat', ...values];
  const [first, second] = [0, 1].map((column) =>
    numbers.some((cells) => Math.abs(parseTableNumber(cells[column])?.value ?? 0) > 90),
  );
  if (first !== second) return first ? ['lon', 'lat', ...values] : ['lat', 'lon', ...values];
  throw new TesseralError(
    'invalid-file',
    'The table has no header, and its numbers do not tell longitude from latitude. Set columns to their names, such as lon,lat,value.',
  );
}
