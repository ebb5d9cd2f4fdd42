import type { Field } from '../core/field.js';
import { formatCsv } from './csv.js';

const PIECE_LENGTH = 2 ** 18;

/** A field as the lines `lat,lon,value` in the order of its nodes, in pieces. Values read back bit for bit. */
export function* formatGridCsv({ grid, values }: Field, valueName: string): Generator<string> {
  // Twelve decimals keep a tenth of a micrometre, and print 0.1 × 3 as 0.3.
  const formatAngle = (angle: number): string => String(Number(angle.toFixed(12)));
  const longitudes = Array.from(grid.longitudes, formatAngle);
  let piece = formatCsv([['lat', 'lon', valueName]]);
  let index = 0;
  for (const latitude of Array.from(grid.latitudes, formatAngle)) {
    for (const longitude of longitudes) piece += `${latitude},${longitude},${values[index++]}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
