// NumPy's .npy format, versions 1 to 3 (numpy.lib.format).
import { allocateValues } from '../core/buffers.js';
import { TesseralError } from '../core/errors.js';
import { checkOutputSize } from '../core/limits.js';
import { type ByteReader, startsWith } from './byte-reader.js';

/** What the start of a .npy file says. */
export interface NpyHeader {
  /** NumPy's name of the element type, such as `<f8`. */
  readonly type: string;
  readonly shape: readonly number[];
  readonly isFortranOrder: boolean;
}

/** An array of numbers. Its last index runs fastest, whatever the order in the file. */
export interface NpyArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

type Getter = (view: DataView, offset: number, isLittleEndian: boolean) => number;

const SIGNATURE = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const MAX_HEADER_BYTES = 2 ** 16;
const ALIGNMENT = 64;
const BLOCK_ELEMENTS = 2 ** 15;
const GETTERS: Readonly<Record<string, Getter | undefined>> = {
  b1: (view, offset) => view.getUint8(offset),
  u1: (view, offset) => view.getUint8(offset),
  i1: (view, offset) => view.getInt8(offset),
  u2: (view, offset, order) => view.getUint16(offset, order),
  i2: (view, offset, order) => view.getInt16(offset, order),
  u4: (view, offset, order) => view.getUint32(offset, order),
  i4: (view, offset, order) => view.getInt32(offset, order),
  u8: (view, offset, order) => Number(view.getBigUint64(offset, order)),
  i8: (view, offset, order) => Number(view.getBigInt64(offset, order)),
  M8: (view, offset, order) => Number(view.getBigInt64(offset, order)),
  f2: (view, offset, order) => halfToNumber(view.getUint16(offset, order)),
  f4: (view, offset, order) => view.getFloat32(offset, order),
  f8: (view, offset, order) => view.getFloat64(offset, order),
};

/** Whether a file that begins so is a .npy file. */
function recognizesNpy(start: Uint8Array): boolean {
  return startsWith(start, SIGNATURE);
}

/** The header, from the file's first bytes, which are not consumed. */
export async function peekNpyHeader(content: ByteReader): Promise<NpyHeader & { readonly byteLength: number }> {
  const start = (await content.peek(12)).slice();
  if (!recognizesNpy(start)) throw new TesseralError('unsupported-format', 'This is not a .npy file.');
  if (start.length < 12) throw cutOff();
  const version = start[6];
  if (version < 1 || version > 3) {
    throw new TesseralError('unsupported-format', `The .npy file has version ${version}; 1 to 3 are known.`);
  }
  const view = new DataView(start.buffer);
  const [offset, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > MAX_HEADER_BYTES) {
    throw new TesseralError('limit-exceeded', `The .npy header is longer than ${MAX_HEADER_BYTES} bytes.`);
  }
  const bytes = await content.peek(offset + length);
  if (bytes.length < offset + length) throw cutOff();
  return { ...parseHeader(new TextDecoder().decode(bytes.slice(offset))), byteLength: bytes.length };
}

function parseHeader(text: string): NpyHeader {
  if (/['"]descr['"]\s*:\s*\[/.test(text)) {
    throw new TesseralError('unsupported-format', 'The .npy file holds records. Save a plain array of numbers.');
  }
  const type = /['"]descr['"]\s*:\s*['"]([^'"]+)['"]/.exec(text)?.[1];
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text)?.[1];
  const sides = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  if (type === undefined || order === undefined || sides === undefined) {
    throw new TesseralError('invalid-file', 'The .npy header is damaged: it needs descr, fortran_order and shape.');
  }
  return { type, shape: (sides.match(/\d+/g) ?? []).map(Number), isFortranOrder: order === 'True' };
}

/** Reads real numbers, integers or booleans of any width and byte order. Dates come as counts of their unit. */
export async function readNpy(content: ByteReader, maxOutputBytes?: number): Promise<NpyArray> {
  const { type, shape, isFortranOrder, byteLength } = await peekNpyHeader(content);
  const [, order, code = ''] = /^([<>|=]?)([biufM]\d)(?:\[\w+\])?$/.exec(type) ?? [];
  const get = GETTERS[code];
  if (!get) {
    throw new TesseralError(
      'unsupported-format',
      `The .npy file holds the type ${type.slice(0, 20)}. Save an array of real numbers, such as float64.`,
    );
  }
  const count = shape.includes(0) ? 0 : shape.reduce((product, side) => product * side, 1);
  checkOutputSize(count, maxOutputBytes);
  await content.read(byteLength);
  const width = Number(code[1]);
  const isLittleEndian = order !== '>';
  const values = allocateValues(count);
  for (let first = 0; first < count; first += BLOCK_ELEMENTS) {
    const length = Math.min(BLOCK_ELEMENTS, count - first);
    const bytes = await content.read(length * width);
    if (bytes.length < length * width) throw cutOff();
    if (code === 'f8' && isLittleEndian) {
      new Uint8Array(values.buffer, first * width, bytes.length).set(bytes);
      continue;
    }
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let index = 0; index < length; index++) values[first + index] = get(view, index * width, isLittleEndian);
  }
  if ((await content.peek(1)).length > 0) {
    throw new TesseralError('invalid-file', 'The .npy file goes on after its array. Save one array in each file.');
  }
  return { shape, values: isFortranOrder && shape.length > 1 ? fromFortranOrder(values, shape) : values };
}

/** Reads an array of text (`<U…`), joined and without its padding. */
export async function readNpyText(content: ByteReader): Promise<string> {
  await content.read((await peekNpyHeader(content)).byteLength);
  const bytes = (await content.read(2 ** 22)).slice();
  const points = new Uint32Array(bytes.buffer, 0, bytes.length >> 2).filter((point) => point > 0 && point <= 0x10ffff);
  return Array.from(points, (point) => String.fromCodePoint(point)).join('');
}

function fromFortranOrder(stored: Float64Array, shape: readonly number[]): Float64Array {
  const values = allocateValues(stored.length);
  let target = 0;
  const copy = (axis: number, start: number, stride: number): void => {
    for (let index = 0; index < shape[axis]; index++) {
      if (axis === shape.length - 1) values[target++] = stored[start + index * stride];
      else copy(axis + 1, start + index * stride, stride * shape[axis]);
    }
  };
  if (stored.length > 0) copy(0, 0, 1);
  return values;
}

function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

function cutOff(): TesseralError {
  return new TesseralError('invalid-file', 'The .npy file is cut off: it ends before its array does.');
}

/** The header of a .npy file in C order. The elements follow it directly. */
export function encodeNpyHeader(type: string, shape: readonly number[]): Uint8Array {
  const sides = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${sides}), }`;
  const length = Math.ceil((10 + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - 10;
  const text = new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`);
  return Uint8Array.of(...SIGNATURE, 1, 0, length & 0xff, length >> 8, ...text);
}
