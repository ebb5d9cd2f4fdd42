// Text formats have no checksum and no end mark. These checks tell a whole table of coefficients from a damaged one.
import { coefficientCount, pairIndex } from '../../core/layout.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { errorAtLine, Line, quote } from '../tokenizer.js';

/** Degrees 0 and 1 are often left out. */
const FIRST_REQUIRED_DEGREE = 2;
/** A number that lost all or part of its exponent is at least this large. */
const SMALLEST_CUT_VALUE = 1e-3;
/** A shorter number may have been typed, and says nothing of the digits in the next row. */
const PRINTED_LENGTH = 8;

/** Follows the rows of a table up to the degree that its header states, if any, and refuses duplicates, gaps and a cut. */
export class RowAudit {
  readonly #stated?: number;
  readonly #statedOrder?: number;
  readonly #capacity: number;
  /** One bit for each (degree, order). */
  readonly #seen: Uint8Array;
  #last = new Line();
  #beforeLast = new Line();
  #highestDegree = 0;
  #highestOrder = 0;
  #isByOrder = true;
  #lastMagnitude = 0;
  #largestBeforeLast = 0;

  constructor(stated?: number, statedOrder?: number) {
    this.#statedOrder = statedOrder;
    this.#stated = stated;
    this.#capacity = stated ?? MAX_DEGREE;
    this.#seen = new Uint8Array(Math.ceil(coefficientCount(this.#capacity) / 16));
  }

  /** The header's degree, or else the highest so far. */
  get lmax(): number {
    return this.#stated ?? this.#highestDegree;
  }

  /** Whether there was a row for this coefficient. */
  has(degree: number, order: number): boolean {
    const pair = pairIndex(this.#capacity, degree, order) >> 1;
    return (this.#seen[pair >> 3] & (1 << (pair & 7))) !== 0;
  }

  /** Refuses a degree or an order that the table cannot have. */
  checkIndices(line: Line, degree: number, order: number): void {
    if (degree > this.#capacity) {
      const limit = this.#stated === undefined ? 'the highest supported' : "the header's maximum";
      throw line.error(`degree ${degree} is above ${limit}, ${this.#capacity}.`);
    }
    if (order > degree) throw line.error(`order ${order} is above its degree, ${degree}.`);
  }

  /** Notes a row. `magnitude` is the larger of |C| and |S|. */
  add(line: Line, degree: number, order: number, magnitude: number): void {
    this.checkIndices(line, degree, order);
    if (this.has(degree, order)) throw line.error(`degree ${degree} and order ${order} appear a second time.`);
    const pair = pairIndex(this.#capacity, degree, order) >> 1;
    this.#seen[pair >> 3] |= 1 << (pair & 7);
    if (degree > this.#highestDegree) this.#highestDegree = degree;

    const spare = this.#beforeLast;
    this.#beforeLast = this.#last;
    this.#last = spare;
    spare.keep(line);
    if (degree < FIRST_REQUIRED_DEGREE) return;
    if (order < this.#highestOrder) this.#isByOrder = false;
    else this.#highestOrder = order;
    this.#largestBeforeLast = Math.max(this.#largestBeforeLast, this.#lastMagnitude);
    this.#lastMagnitude = magnitude;
  }

  /** Call after the last line, whose number is `lineCount`. */
  finish(lineCount: number, allowGaps: boolean): void {
    if (this.#last.number === 0) throw errorAtLine(lineCount, 'the file has no coefficients. It may be cut off.');
    this.#checkLastRow();
    if (allowGaps) return;
    const lastOrder = this.#statedOrder ?? (this.#isLimitedInOrder() ? this.#highestOrder : this.lmax);
    for (let order = 0; order <= lastOrder; order++) {
      for (let degree = Math.max(order, FIRST_REQUIRED_DEGREE); degree <= this.lmax; degree++) {
        if (this.has(degree, order)) continue;
        const promise = this.#stated === undefined ? 'it reaches' : 'its header promises';
        throw errorAtLine(
          lineCount,
          `the file ends without a row for degree ${degree} and order ${order}, though ${promise} degree ` +
            `${this.lmax}. It is cut off, or rows are lost. If they are meant to be zero, add them or set allowGaps.`,
        );
      }
    }
  }

  /**
   * Whether the model stops at an order below its degree by design, as EGM2008 does at 2159 of 2190. Sorted by order,
   * it looks just like a file that was cut, so there the last order must be the resolution of a global grid, a
   * multiple of 180 or one less, and close to the degree.
   */
  #isLimitedInOrder(): boolean {
    const order = this.#highestOrder;
    if (order > this.lmax - 2) return false;
    return !this.#isByOrder || ((order + 1) % 180 <= 1 && order >= 0.9 * this.lmax);
  }

  /** Whole files can lack the last line break, so the last row is compared with the one before it. */
  #checkLastRow(): void {
    if (this.#beforeLast.number === 0) return;
    const row = tokensOf(this.#last);
    const pattern = tokensOf(this.#beforeLast);
    const lacksColumns = row.length < pattern.length;
    if (this.#last.isTerminated && !lacksColumns) return;
    if (this.#stated === undefined && pattern[pattern.length - 1].length < PRINTED_LENGTH) return;
    const token = row[row.length - 1];
    const value = Math.abs(Number(token.replace(/d/i, 'e')));
    const isTooLarge = this.#largestBeforeLast > 0 && value > Math.max(this.#largestBeforeLast, SMALLEST_CUT_VALUE);
    const isCut = isTooLarge || isShortened(token, pattern[row.length - 1] ?? '');
    if (!isCut && (this.#last.isTerminated || !lacksColumns)) return;
    throw errorAtLine(
      this.#last.number,
      `the last row stops short at ${quote(token)}, so the file seems cut off. If it is whole, write that row like ` +
        'the others and end it with a line break.',
    );
  }
}

/** The tokens of a line, from its cursor on. */
export function tokensOf(line: Line): string[] {
  const tokens: string[] = [];
  while (line.nextToken()) tokens.push(line.token);
  return tokens;
}

/** Whether `token` lacks the exponent or the decimals that `pattern`, from the same column, has. */
function isShortened(token: string, pattern: string): boolean {
  const exponent = /[\d.][de][-+]?\d+$/i;
  // What is left of e-05 is e-0.
  if (exponent.test(token)) return /[de][-+]0$/i.test(token) && /[de][-+]\d\d+$/i.test(pattern);
  const decimals = (text: string): number => /\.(\d*)$/.exec(text)?.[1].length ?? -1;
  return exponent.test(pattern) || decimals(token) < decimals(pattern);
}
