// Coefficients as pyshtools saves them: an array [C or S][degree][order] of shape (2, L+1, L+1).

import { Coefficients } from '../../core/coefficients.js';
import { resolveConvention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { checkDegree, MAX_DEGREE } from '../../core/limits.js';
import type { ByteReader } from '../byte-reader.js';
import { encodeNpyHeader, peekNpyHeader, readNpy } from '../npy.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';

/** Whether an array has the shape of coefficients. */
export function isCoefficientShape(shape: readonly number[]): boolean {
  return shape.length === 3 && shape[0] === 2 && shape[1] === shape[2] && shape[1] > 0;
}

export async function readCoefficientArray(reader: ByteReader, options: ReadCoefficientOptions): Promise<ParsedSet> {
  const { shape } = await peekNpyHeader(reader);
  if (!isCoefficientShape(shape)) {
    throw new TesseralError(
      'unsupported-format',
      `The array has the shape (${shape.join(', ')}), but coefficients have (2, L+1, L+1). fromLayout knows others.`,
    );
  }
  const side = shape[1];
  checkDegree('The degree of the array', side - 1);
  const { values: stored } = await readNpy(reader);
  const coefficients = Coefficients.zeros(Math.min(side - 1, options.lmax ?? MAX_DEGREE), resolveConvention(options));
  const { lmax, values } = coefficients;
  for (let part = 0, next = 0; part < 2; part++) {
    for (let degree = 0; degree < side; degree++) {
      for (let order = 0; order < side; order++) {
        const value = stored[next++];
        const exists = order >= part && order <= degree;
        if (exists ? !Number.isFinite(value) : Math.abs(value) > 0)
          throw misplaced(value, [part, degree, order], exists);
        if (exists && degree <= lmax) values[pairIndex(lmax, degree, order) + part] = value;
      }
    }
  }
  return { format: 'npy', coefficients };
}

/** The file, a degree at a time. */
export function* formatCoefficientArray({ lmax, values }: Coefficients): Generator<Uint8Array<ArrayBuffer>> {
  yield new Uint8Array(encodeNpyHeader('<f8', [2, lmax + 1, lmax + 1]));
  for (const part of [0, 1]) {
    for (let degree = 0; degree <= lmax; degree++) {
      const row = new Float64Array(lmax + 1);
      for (let order = part; order <= degree; order++) row[order] = values[pairIndex(lmax, degree, order) + part];
      yield new Uint8Array(row.buffer);
    }
  }
}

function misplaced(value: number, indices: readonly number[], exists: boolean): TesseralError {
  const cause = exists
    ? 'a coefficient must be finite'
    : 'coefficients have zeros there. If it is a grid, set kind to "grid"';
  return new TesseralError('invalid-file', `The array has ${value} at [${indices.join(', ')}], but ${cause}.`);
}
