// NOAA's GTX, as PROJ reads it: the south-western node, the steps, the size, then float32 rows from the south.
import type { RealArray } from '../../core/buffers.js';
import { TesseralError } from '../../core/errors.js';
import { Field, upright } from '../../core/field.js';
import type { ByteReader } from '../byte-reader.js';
import { allocateFile, readWhole } from '../whole-file.js';
import { arrangementOf, arrangeValues, unpack } from './arrange.js';
import { evenRowsOf } from './grid-data.js';
import { heldVariable, type ReadGridOptions, type StoredFile } from './grid-file.js';
import { GTX_HEADER_BYTES, gtxHeader } from './recognize.js';

const NO_DATA = /* @__PURE__ */ Math.fround(-88.8888);

/** Opens a file whose header `gtxHeader` has accepted. Its one variable is an offset in metres. */
export async function openGtx(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const bytes = await readWhole(content, options.maxOutputBytes);
  const { south, west, rowStep, columnStep, rows, columns } = gtxHeader(bytes);
  const size = GTX_HEADER_BYTES + 4 * rows * columns;
  if (bytes.length !== size) {
    const message = `The GTX file is cut off or damaged: it has ${bytes.length} bytes, and its header asks for ${size}.`;
    throw new TesseralError('invalid-file', message);
  }
  const view = new DataView(bytes.buffer, GTX_HEADER_BYTES);
  const stored = new Float32Array(rows * columns).map((_, index) => view.getFloat32(4 * index));
  const arrangement = arrangementOf(
    Array.from({ length: rows }, (_, row) => south + row * rowStep),
    Array.from({ length: columns }, (_, column) => west + column * columnStep),
  );
  const values = unpack(arrangeValues(stored, arrangement), { fills: [NO_DATA] });
  return { format: 'gtx', variables: [heldVariable('offset', [new Field(arrangement.grid, values, { unit: 'm' })])] };
}

export function encodeGtx(field: Field<RealArray>): Uint8Array<ArrayBuffer> {
  const { south, step } = evenRowsOf(field.grid, 'A GTX file');
  const { grid, values } = upright(field, 'A GTX file');
  const { rows, columns, west, longitudeStep } = grid.geometry;
  const bytes = allocateFile(GTX_HEADER_BYTES + 4 * grid.size);
  const view = new DataView(bytes.buffer);
  for (const [index, angle] of [south, west, step, longitudeStep].entries()) view.setFloat64(8 * index, angle);
  view.setInt32(32, rows);
  view.setInt32(36, columns);
  let offset = GTX_HEADER_BYTES;
  for (let start = grid.size - columns; start >= 0; start -= columns) {
    for (let column = 0; column < columns; column++, offset += 4) {
      const value = Math.fround(values[start + column]);
      // The geoid south of India passes through the mark of no data, so a true value moves on by one float32.
      view.setFloat32(offset, Number.isNaN(value) ? NO_DATA : value === NO_DATA ? value + 2 ** -17 : value);
    }
  }
  return bytes;
}
