import { checkOptionNames } from '../../core/checks.js';
import { encodeNpyHeader } from '../npy.js';
import { checkFormatSize, joinPieces } from '../whole-file.js';
import { toAttributes } from './attributes.js';
import {
  bytesPerValue,
  checkRectangular,
  type GridData,
  type Layer,
  type Layers,
  layersOf,
  type PrecisionOptions,
  plainNames,
  withWidth,
} from './grid-data.js';

const RESERVED = ['lat', 'lon', 'time', 'time_bounds', 'metadata'];
/** Zip's first date, so that equal data give equal bytes. */
const ARCHIVE_DATE = '1980-01-02T00:00';

/**
 * The bytes of a .npy file with the values alone, in the grid's own sequence: (rows, columns), or (pixels) on HEALPix.
 * Dates add an axis in front, and several fields one in front of that.
 */
export async function writeGridNpy(data: GridData, options: PrecisionOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames('writeGridNpy', options, ['precision']);
  const content = layersOf(data);
  const { layers, dates } = content;
  const fields = layers.flatMap(({ fields, isSeries }) => (dates && !isSeries ? dates.map(() => fields[0]) : fields));
  const shape = [...(layers.length > 1 ? [layers.length] : []), ...shapeOf(content, dates !== undefined)];
  return encodeFields(fields, shape, bytesPerValue(layers, options));
}

/** The bytes of a .npz file: an array for each field, `lat`, `lon`, `time` as datetime64, and `metadata` as JSON. */
export async function writeGridNpz(data: GridData, options: PrecisionOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames('writeGridNpz', options, ['precision']);
  const content = layersOf(data);
  const { grid, layers, dates, spans } = content;
  checkRectangular(grid, 'A .npz file');
  const width = bytesPerValue(layers, options);
  const names = plainNames(layers, RESERVED);
  const variables = Object.fromEntries(layers.map(({ metadata }, index) => [names[index], toAttributes(metadata)]));
  const json = JSON.stringify({ registration: grid.geometry.registration, variables });
  const text = Uint32Array.from(json, (character) => character.codePointAt(0) ?? 0);
  const arrays = new Map<string, Uint8Array>([
    ['lat', encode('<f8', [grid.rows], [grid.latitudes])],
    ['lon', encode('<f8', [grid.columns], [grid.longitudes])],
    ['metadata', encode(`<U${text.length}`, [], [text])],
  ]);
  if (dates) arrays.set('time', encodeDates(dates, [dates.length]));
  if (spans)
    arrays.set(
      'time_bounds',
      encodeDates(
        spans.flatMap(({ start, end }) => [start, end]),
        [spans.length, 2],
      ),
    );
  for (const [index, { fields, isSeries }] of layers.entries()) {
    arrays.set(names[index], encodeFields(fields, shapeOf(content, isSeries), width));
  }
  checkFormatSize(
    'The .npz file',
    [...arrays.values()].reduce((size, bytes) => size + bytes.length + 1024, 0),
  );
  const { zipSync } = await import('fflate');
  const members = Object.fromEntries([...arrays].map(([name, bytes]) => [`${name}.npy`, bytes]));
  // As numpy.savez does: the digits of computed values hardly compress.
  return zipSync(members, { level: 0, mtime: ARCHIVE_DATE });
}

function shapeOf({ grid, dates = [] }: Layers, isSeries: boolean): number[] {
  return [...(isSeries ? [dates.length] : []), ...(grid.isRectangular ? [grid.rows, grid.columns] : [grid.size])];
}

function encode(type: string, shape: readonly number[], parts: readonly ArrayBufferView[]): Uint8Array<ArrayBuffer> {
  const elements = parts.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  return joinPieces([encodeNpyHeader(type, shape), ...elements]);
}

function encodeFields(fields: Layer['fields'], shape: readonly number[], width: 4 | 8): Uint8Array<ArrayBuffer> {
  return encode(
    `<f${width}`,
    shape,
    fields.map(({ values }) => withWidth(values, width)),
  );
}

function encodeDates(dates: readonly Date[], shape: readonly number[]): Uint8Array {
  return encode('<M8[ms]', shape, [BigInt64Array.from(dates, (date) => BigInt(date.getTime()))]);
}
