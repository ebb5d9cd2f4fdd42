// Tells the formats of grids apart by their first bytes, without loading their readers.
import { MAX_GRID_SIDE } from '../../core/limits.js';
import type { GridFormat } from './grid-file.js';

/** How much of a file's start the functions here look at. */
export const GRID_SIGNATURE_BYTES = 2 ** 14;
export const GTX_HEADER_BYTES = 40;

interface GtxHeader {
  readonly south: number;
  readonly west: number;
  readonly rowStep: number;
  readonly columnStep: number;
  readonly rows: number;
  readonly columns: number;
}

const SIGNATURES: readonly [RegExp, GridFormat][] = [
  [/^(49492[ab]00|4d4d002[ab])/, 'geotiff'],
  [/^4344460[125]/, 'netcdf'],
  [/^894844460d0a1a0a/, 'netcdf4'],
  [/^934e554d5059/, 'npy'],
];
const ZIP = { signature: '504b0304', nameLength: 26, name: 30 } as const;

export function gtxHeader(bytes: Uint8Array): GtxHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, GTX_HEADER_BYTES);
  const [south, west, rowStep, columnStep] = [0, 8, 16, 24].map((offset) => view.getFloat64(offset));
  return { south, west, rowStep, columnStep, rows: view.getInt32(32), columns: view.getInt32(36) };
}

/** GTX has no signature, but other bytes hardly make a grid that fits on the globe. */
function isGtx(start: Uint8Array): boolean {
  if (start.length < GTX_HEADER_BYTES) return false;
  const { south, west, rowStep, columnStep, rows, columns } = gtxHeader(start);
  const fits = (count: number, step: number, span: number): boolean =>
    count > 1 && count <= MAX_GRID_SIDE && step > 1e-7 && (count - 1) * step < span;
  return (
    south > -90.001 && Math.abs(west) <= 360 && fits(rows, rowStep, 90.001 - south) && fits(columns, columnStep, 400)
  );
}

/**
 * The format of a file of grids that begins so. A table counts if it names a latitude and a longitude; one without a
 * header cannot be told from coefficients.
 */
export function gridFormatOf(start: Uint8Array): GridFormat | undefined {
  const signature = Array.from(start.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const known = SIGNATURES.find(([pattern]) => pattern.test(signature));
  if (known) return known[1];
  if (isGtx(start)) return 'gtx';
  const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes.slice());
  if (signature.startsWith(ZIP.signature)) {
    const end = ZIP.name + start[ZIP.nameLength] + 256 * start[ZIP.nameLength + 1];
    return decode(start.subarray(ZIP.name, end)).endsWith('.npy') ? 'npz' : undefined;
  }
  // Without its zero bytes, UTF-16 shows the same words.
  const text = decode(start.subarray(0, GRID_SIGNATURE_BYTES)).replaceAll('\0', '').toLowerCase();
  if (/^[ \t]*(latlimit_north|number_of_gridpoints|latitude_parallels)[ \t]/m.test(text)) return 'gdf';
  const names = (...words: string[]): boolean =>
    words.every((word) => new RegExp(`(?<![a-z])(${word})(?![a-z])`).test(text));
  const isModel = names('end_of_head|grcof2|gfct?');
  return !isModel &&
    (names('(co|decimal)?lat(itude)?', '(decimal)?(long?|lng|longitude)') || /^\W*x\W+y\W+z\b/.test(text))
    ? 'table'
    : undefined;
}
