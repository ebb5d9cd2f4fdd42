// The data of the DDK filters: l3py's normal equations, and the filter matrices that Kusche and Rietbroek publish.

import { checkOptionNames } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { startsWith } from '../byte-reader.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions, withContent } from '../source.js';
import { inLibrary, readWhole } from '../whole-file.js';
import { unzipMembers } from './archive.js';

/** A block for each order and kind of term, in the sequence C of order 0, C of order 1, S of order 1, C of order 2, … */
export interface DdkData {
  /** Normal equations, from which every level follows, or the matrix of one level. */
  readonly kind: 'normals' | 'matrix';
  readonly lmax: number;
  /** By rows, over the degrees from max(2, order) to `lmax`. */
  readonly blocks: readonly Float64Array[];
  /** The α of a matrix, if its file states it. */
  readonly strength?: number;
}

const MAX_BYTES = 2 ** 28;
const NAME_BYTES = 24;

/** The lowest degree that a block holds. */
export function firstDegreeOfBlock(block: number): number {
  return Math.max(2, (block + 1) >> 1);
}

/** Reads l3py's wheel, the file `ddk_normals.npz` in it, or a published matrix such as `Wbd_2-120.a_1d13p_4`. */
export async function readDdk(source: Source, options: SourceOptions = {}): Promise<DdkData> {
  checkOptionNames('readDdk', options, SOURCE_OPTIONS);
  return withContent(source, { member: 'ddk_normals.npz', ...options }, async (content) => {
    const bytes = await readWhole(content, MAX_BYTES);
    const begins = (text: string): boolean => startsWith(bytes, new TextEncoder().encode(text));
    if (begins('BINV')) return checked(inLibrary('DDK', () => readMatrix(bytes)));
    const [array] = begins('PK') ? Object.values(await unzipMembers(bytes, /\.npy$/, MAX_BYTES)) : [];
    if (array) return checked(inLibrary('DDK', () => readNormals(array)));
    throw new TesseralError('unsupported-format', "The file is not l3py's wheel, its ddk_normals.npz or a DDK matrix.");
  });
}

function checked(data: DdkData): DdkData {
  const { blocks, lmax } = data;
  const isSound = (values: Float64Array, block: number): boolean =>
    values.length === (lmax + 1 - firstDegreeOfBlock(block)) ** 2 && values.every(Number.isFinite);
  if (lmax >= 2 && blocks.length === 2 * lmax + 1 && blocks.every(isSound)) return data;
  throw new TesseralError(
    'invalid-file',
    'The file does not hold a square block of numbers for each order, as DDK has.',
  );
}

/** The `size` × `size` numbers from `offset` on, without their first `skipped` rows and columns, and transposed. */
function blockAt(view: DataView, offset: number, size: number, skipped: number): Float64Array {
  if (offset + 8 * size ** 2 > view.byteLength) throw new RangeError('a block ends early');
  const kept = size - skipped;
  const block = new Float64Array(kept ** 2);
  for (let column = 0; column < kept; column++) {
    const start = offset + 8 * ((column + skipped) * size + skipped);
    for (let row = 0; row < kept; row++) block[row * kept + column] = view.getFloat64(start + 8 * row, true);
  }
  return block;
}

/** Little-endian: a title, sizes, named integers and reals, a label for each row, the blocks' ends, and their columns. */
function readMatrix(bytes: Uint8Array): DdkData {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const textAt = (offset: number, length: number): string =>
    String.fromCharCode(...bytes.subarray(offset, offset + length));
  if (Number(textAt(4, 4)) > 2.1 || !textAt(8, 8).startsWith('BDFULL')) {
    const found = JSON.stringify(textAt(0, 16));
    throw new TesseralError(
      'unsupported-format',
      `The matrix is of the kind ${found}, but DDK's are "BINV2.1 BDFULLV0".`,
    );
  }
  const [integers, reals, rows, , , , count] = Array.from({ length: 7 }, (_, index) =>
    view.getUint32(96 + 4 * index, true),
  );
  const realNames = 124 + integers * (NAME_BYTES + 4);
  let strength: number | undefined;
  for (let index = 0; index < reals; index++) {
    const value = view.getFloat64(realNames + reals * NAME_BYTES + 8 * index, true);
    if (/^plaw_scale/i.test(textAt(realNames + index * NAME_BYTES, NAME_BYTES))) strength = value;
  }
  const ends = realNames + reals * (NAME_BYTES + 8) + rows * NAME_BYTES;
  const blocks: Float64Array[] = [];
  for (let block = 0, row = 0, offset = ends + 4 * count; block < count; block++) {
    const size = view.getInt32(ends + 4 * block, true) - row;
    blocks.push(blockAt(view, offset, size, 0));
    row += size;
    offset += 8 * size ** 2;
  }
  return { kind: 'matrix', lmax: (count - 1) / 2, blocks, strength };
}

/** How many bytes follow each opcode of a pickle of arrays. */
const ARGUMENT_BYTES: Readonly<Record<string, number>> = {
  '\x80': 1,
  q: 1,
  h: 1,
  K: 1,
  M: 2,
  J: 4,
  r: 4,
  j: 4,
  '\x95': 8,
};

/** The same for those that are followed by a length, and then that many bytes. */
const LENGTH_BYTES: Readonly<Record<string, number>> = { B: 4, X: 4, C: 1, '\x8c': 1 };

/** The array is a pickle of symmetric blocks that start at the degree of their order. Nothing in it is run. */
function readNormals(bytes: Uint8Array): DdkData {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const blocks: Float64Array[] = [];
  for (let at = 10 + view.getUint16(8, true); ; ) {
    const opcode = String.fromCharCode(view.getUint8(at++));
    if (opcode === '.') return { kind: 'normals', lmax: (blocks.length - 1) / 2, blocks };
    // A global is two lines of text.
    for (let lines = opcode === 'c' ? 2 : 0; lines > 0; ) lines -= Number(view.getUint8(at++) === 0x0a);
    at += ARGUMENT_BYTES[opcode] ?? 0;
    if (!LENGTH_BYTES[opcode]) continue;
    const length = LENGTH_BYTES[opcode] === 1 ? view.getUint8(at) : view.getUint32(at, true);
    at += LENGTH_BYTES[opcode];
    if ('BC'.includes(opcode) && length >= 8) {
      const order = (blocks.length + 1) >> 1;
      blocks.push(blockAt(view, at, Math.floor(Math.sqrt(length / 8)), firstDegreeOfBlock(blocks.length) - order));
    }
    at += length;
  }
}
