import { checkChoice, checkOptionNames } from '../../core/checks.js';
import { formatDate } from '../../core/dates.js';
import type { Grid } from '../../core/grid.js';
import { formatCsv } from '../points/csv.js';
import { checkNamesFree, checkTimeless, type GridData, type Layers, layersOf } from './grid-data.js';

/** How `writeGridTable` lays out its rows. */
export interface GridTableOptions {
  /** `csv` (default) is `lat,lon,values…`; `xyz` is `lon lat values…` without a header, as GMT and GDAL take it. */
  readonly format?: 'csv' | 'xyz';
}

const PIECE_LENGTH = 2 ** 18;

/** A table with a row for each node and date, in pieces. Values read back bit for bit; metadata are not kept. */
export function writeGridTable(data: GridData, options: GridTableOptions = {}): Generator<string> {
  checkOptionNames('writeGridTable', options, ['format']);
  const content = layersOf(data);
  const { format = 'csv' } = options;
  checkChoice('format', format, ['csv', 'xyz']);
  if (format === 'xyz') {
    checkTimeless(content, 'An XYZ file');
    return formatRows('', content, format);
  }
  checkNamesFree(content.layers, ['lat', 'lon', 'date']);
  const date = content.dates ? ['date'] : [];
  return formatRows(formatCsv([['lat', 'lon', ...content.layers.map(({ name }) => name), ...date]]), content, format);
}

/** @internal `header`, then the rows, in the sequence of the nodes. */
export function* formatRows(
  header: string,
  { grid, layers, dates }: Layers,
  format: 'csv' | 'xyz',
  formatValue: (value: number) => string = exactly,
): Generator<string> {
  const separator = format === 'csv' ? ',' : ' ';
  let piece = header;
  for (let time = 0; time < (dates?.length ?? 1); time++) {
    const columns = layers.map(({ fields, isSeries }) => fields[isSeries ? time : 0].values);
    const end = dates ? `${separator}${formatDate(dates[time])}\n` : '\n';
    let node = 0;
    for (const [latitude, longitudes] of runsOf(grid)) {
      for (const longitude of longitudes) {
        piece += format === 'csv' ? `${latitude},${longitude}` : `${longitude} ${latitude}`;
        for (const values of columns) piece += separator + formatValue(values[node]);
        piece += end;
        node++;
      }
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
  }
  yield piece;
}

/** @internal */
export function exactly(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Consecutive nodes that share a latitude, as text. */
function* runsOf(grid: Grid): Generator<readonly [string, readonly string[]]> {
  if (grid.isRectangular) {
    const longitudes = Array.from(grid.longitudes, formatAngle);
    for (const latitude of grid.latitudes) yield [formatAngle(latitude), longitudes];
    return;
  }
  const { lat, lon } = grid.nodes();
  for (let node = 0; node < grid.size; node++) yield [formatAngle(lat[node]), [formatAngle(lon[node])]];
}

/** @internal Twelve decimals keep a tenth of a micrometre, and print 0.1 × 3 as 0.3. */
export function formatAngle(angle: number): string {
  return String(Number(angle.toFixed(12)));
}
