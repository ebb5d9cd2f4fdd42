import type { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { formatCsv } from '../points/csv.js';

const PIECE_LENGTH = 2 ** 18;

/** A field as the lines `lat,lon,value` in the order of its nodes, in pieces. Values read back bit for bit. */
export function* formatGridCsv({ grid, values }: Field, valueName: string): Generator<string> {
  let piece = formatCsv([['lat', 'lon', valueName]]);
  let index = 0;
  for (const [latitude, longitudes] of runsOf(grid)) {
    for (const longitude of longitudes) piece += `${latitude},${longitude},${values[index++]}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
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

/** Twelve decimals keep a tenth of a micrometre, and print 0.1 × 3 as 0.3. */
function formatAngle(angle: number): string {
  return String(Number(angle.toFixed(12)));
}
