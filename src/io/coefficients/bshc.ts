// The binary format of Curtin University's models: little-endian float64 throughout. The lowest and the highest
// degree come first, then every C by degree and order, then every S.

import { Coefficients } from '../../core/coefficients.js';
import { resolveConvention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { checkDegree, MAX_DEGREE } from '../../core/limits.js';
import type { ByteReader } from '../byte-reader.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';

const HEAD_BYTES = 16;
/** Far above any degree, and far below the numbers that text or another binary format spells. */
const LARGEST_CLAIM = 2 ** 20;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function degreesOf(start: Uint8Array): number[] {
  return [0, 8].map((offset) => (start.length < HEAD_BYTES ? Number.NaN : viewOf(start).getFloat64(offset, true)));
}

/** The format has no signature, but no other begins with two small whole numbers. */
export function isBshc(start: Uint8Array): boolean {
  const [lowest, highest] = degreesOf(start);
  return (
    Number.isInteger(lowest) && Number.isInteger(highest) && lowest >= 0 && lowest <= highest && highest < LARGEST_CLAIM
  );
}

/** Reads a whole file, and keeps the degrees up to `lmax`. */
export async function readBshc(reader: ByteReader, options: ReadCoefficientOptions): Promise<ParsedSet> {
  const start = await reader.read(HEAD_BYTES);
  if (!isBshc(start)) throw invalid('does not begin with its lowest and highest degree');
  const [lowest, highest] = degreesOf(start);
  checkDegree('The degree of the .bshc file', highest);
  const coefficients = Coefficients.zeros(Math.min(highest, options.lmax ?? MAX_DEGREE), resolveConvention(options));
  const { lmax, values } = coefficients;
  for (const [part, name] of ['C', 'S'].entries()) {
    for (let degree = lowest; degree <= highest; degree++) {
      const view = viewOf(await reader.read(8 * (degree + 1)));
      if (view.byteLength < 8 * (degree + 1)) throw invalid(`is cut off in ${name} of degree ${degree} of ${highest}`);
      for (let order = part; order <= degree && degree <= lmax; order++) {
        const value = view.getFloat64(8 * order, true);
        if (!Number.isFinite(value)) throw invalid(`has ${value} for ${name} of degree ${degree} and order ${order}`);
        values[pairIndex(lmax, degree, order) + part] = value;
      }
    }
  }
  if ((await reader.peek(1)).length > 0)
    throw invalid(`goes on after degree ${highest}, so it is damaged or no .bshc file`);
  return { format: 'bshc', coefficients, lacksDegreeZero: lowest > 0 };
}

/** The file, a degree at a time. */
export function* formatBshc({ lmax, values }: Coefficients): Generator<Uint8Array<ArrayBuffer>> {
  const encode = (count: number, numberAt: (index: number) => number): Uint8Array<ArrayBuffer> => {
    const view = new DataView(new ArrayBuffer(8 * count));
    for (let index = 0; index < count; index++) view.setFloat64(8 * index, numberAt(index), true);
    return new Uint8Array(view.buffer);
  };
  yield encode(2, (index) => index * lmax);
  for (const part of [0, 1]) {
    for (let degree = 0; degree <= lmax; degree++) {
      yield encode(degree + 1, (order) => (order < part ? 0 : values[pairIndex(lmax, degree, order) + part]));
    }
  }
}

function invalid(finding: string): TesseralError {
  return new TesseralError('invalid-file', `The .bshc file ${finding}.`);
}
