// A table from the catalogue. Its checksum has vouched for it and its layout is known, so unlike `read` this infers
// nothing, puts up with further columns and closing text, and stops at the degree that is wanted.

import { allocateValues } from '../core/buffers.js';
import { Coefficients } from '../core/coefficients.js';
import { resolveConvention } from '../core/conventions.js';
import { coefficientCount, pairIndex } from '../core/layout.js';
import { ByteReader } from '../io/byte-reader.js';
import { shiftDecimal } from '../io/decimal.js';
import { numberIn } from '../io/parse-number.js';
import { errorAtLine, forEachLine, type Line } from '../io/tokenizer.js';
import type { Constant, FileLayout } from './catalogue.js';

const [SPACE, COMMA] = [0x20, 0x2c];

/** The series in SI units or nT, with the constants that its layout has. */
export interface PublishedTable {
  readonly coefficients: Coefficients;
  readonly gm?: number;
  readonly radius?: number;
}

/** Rows run by degree and then by order, from any degree on. */
export async function readPublishedTable(
  content: ByteReader,
  layout: FileLayout,
  lmax: number,
  wantsSigmas: boolean,
): Promise<PublishedTable> {
  const { format, skipLines = 0, headerLines = 0 } = layout;
  const values = allocateValues(coefficientCount(lmax));
  const sigmas = wantsSigmas && layout.hasSigmas ? allocateValues(values.length) : undefined;
  const headers: { readonly number: number; readonly cells: string[] }[] = [];
  let degree = -1;
  let order = 0;
  let lineCount = 0;

  const readRow = (line: Line): void => {
    const foundDegree = line.nextNumber('the degree');
    if (degree < 0) degree = foundDegree;
    if (foundDegree !== degree || line.nextNumber('the order') !== order) {
      throw line.error(`degree ${degree} and order ${order} should be here.`);
    }
    if (degree > lmax) return;
    const index = pairIndex(lmax, degree, Math.abs(order)) + (order < 0 ? 1 : 0);
    readCells(line, values, index, format === 'shtools', order === 0);
    if (sigmas) readCells(line, sigmas, index, format === 'shtools', order === 0);
    if (format === 'dov' && order > 0) order = -order;
    else order = Math.abs(order) === degree ? 0 : Math.abs(order) + 1;
    if (order === 0) degree++;
  };
  const wanted = async function* (): AsyncGenerator<Uint8Array> {
    for await (const piece of content.pieces()) {
      if (degree > lmax) return;
      yield piece.map((byte) => (byte === COMMA ? SPACE : byte));
    }
  };
  await forEachLine(new ByteReader(wanted()), (line) => {
    lineCount = line.number;
    if (degree > lmax || line.number <= skipLines || !line.hasNextToken() || line.nextTokenBegins('#')) return;
    if (headers.length < headerLines) headers.push({ number: line.number, cells: line.text.trim().split(/\s+/) });
    else readRow(line);
  });
  if (degree <= lmax) throw errorAtLine(lineCount, `the file ends before degree ${lmax} is complete.`);

  const resolve = (constant?: Constant): number | undefined => {
    if (typeof constant !== 'object') return constant;
    const { number, cells } = headers[headerLines - 1];
    const value = shiftDecimal(numberIn(cells[constant.column]) ?? Number.NaN, Math.round(Math.log10(constant.factor)));
    if (!(value > 0)) throw errorAtLine(number, `number ${constant.column + 1} of the header must be above zero.`);
    return value;
  };
  if (layout.hasUnitMean) values[0] = 1;
  const scale = resolve(layout.scale) ?? 1;
  for (const numbers of sigmas ? [values, sigmas] : [values]) {
    for (let index = 0; index < numbers.length; index++) numbers[index] *= scale;
  }
  values[0] += layout.offset ?? 0;
  const coefficients = new Coefficients(lmax, values, resolveConvention(layout), sigmas);
  return { coefficients, gm: resolve(layout.gm), radius: resolve(layout.radius) };
}

/** One number, or a pair. The second of order 0 means nothing, and may be missing. */
function readCells(line: Line, target: Float64Array, index: number, isPair: boolean, isZonal: boolean): void {
  target[index] = line.nextNumber('a coefficient or its standard deviation');
  if (isPair && isZonal) line.nextToken();
  else if (isPair) target[index + 1] = line.nextNumber('a coefficient or its standard deviation');
}
