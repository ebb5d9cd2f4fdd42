// Rows of numbers for the writers of text formats.
import type { Coefficients } from '../../core/coefficients.js';
import { pairIndex } from '../../core/layout.js';

const PIECE_LENGTH = 2 ** 18;
const ZEROS = '0000000000000000';

/** The fewest digits that read back as the same double, padded with zeros to the columns that Fortran expects. */
export function formatNumber(value: number): string {
  const text = Math.abs(value).toExponential();
  const mark = text.indexOf('e');
  const digits = mark === 1 ? `${text[0]}.${ZEROS}` : text.slice(0, mark) + ZEROS.slice(mark - 2);
  const sign = value < 0 || Object.is(value, -0) ? '-' : ' ';
  return `${sign}${digits}e${text[mark + 1]}${text.slice(mark + 2).padStart(2, '0')}`;
}

/** Text that stays on its line, and keeps no run of blanks, which would end it. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

/** C and S of a series and of its standard deviations, each after a blank. */
export function formatPairs({ lmax, values, sigmas }: Coefficients, degree: number, order: number): string {
  const index = pairIndex(lmax, degree, order);
  const pair = (numbers: Float64Array): string =>
    ` ${formatNumber(numbers[index])} ${formatNumber(order > 0 ? numbers[index + 1] : 0)}`;
  return sigmas ? pair(values) + pair(sigmas.values) : pair(values);
}

export function formatIndices(degree: number, order: number): string {
  return `${String(degree).padStart(5)} ${String(order).padStart(5)}`;
}

/** A header and the rows of every coefficient by degree, in pieces. */
export function* formatRows(
  header: readonly string[],
  lmax: number,
  rowsOf: (degree: number, order: number) => string,
): Generator<string> {
  let piece = `${header.join('\n')}\n`;
  for (let degree = 0; degree <= lmax; degree++) {
    for (let order = 0; order <= degree; order++) piece += rowsOf(degree, order);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
