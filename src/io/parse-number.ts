import { productError, scaleByPowerOfTen } from './decimal.js';

const [PLUS, MINUS, POINT, ZERO, LOWER_D, LOWER_E] = [0x2b, 0x2d, 0x2e, 0x30, 0x64, 0x65];
const LOWER_CASE = 0x20;
/** This many digits fit a 32-bit integer, whose arithmetic is the fastest, and this many a double. */
const [INTEGER_DIGITS, EXACT_DIGITS] = [9, 15];
const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
const TAIL_SCALE_LIMIT = 1e15;
/** Any larger exponent gives zero or infinity, whatever the digits of a line. */
const MAX_EXPONENT = 1e7;

const ascii = /* @__PURE__ */ new TextDecoder();

/** Reads a number and finds its end in one pass over its bytes. */
export class NumberScanner {
  /** Where the last number stopped. */
  end = 0;

  /**
   * The correctly rounded value of the decimal number that begins at `start`; NaN if none does. The exponent may be
   * marked by e or d in either case or, as Fortran writes three digits, by its sign alone.
   */
  scan(bytes: Uint8Array, start: number, limit: number): number {
    // Signs are as good as random, so this avoids a branch on them.
    const isNegative = Number(bytes[start] === MINUS);
    const first = start + (isNegative | Number(bytes[start] === PLUS));
    // The digits are those of high, then of low, then of tail.
    let high = 0;
    let low = 0;
    let tail = 0;
    let tailScale = 1;
    let count = 0;
    let point = -1;
    let position = first;
    for (; position < limit; position++) {
      const digit = bytes[position] - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== POINT - ZERO || point >= 0) break;
        point = position;
      } else if (++count <= INTEGER_DIGITS) {
        high = (Math.imul(high, 10) + digit) | 0;
      } else if (count <= EXACT_DIGITS) {
        low = (Math.imul(low, 10) + digit) | 0;
      } else {
        tail = tail * 10 + digit;
        tailScale *= 10;
      }
    }
    const exponent = this.#scanExponent(bytes, position, limit, point >= 0);
    if (count === 0) return Number.NaN;

    const head = high * POWERS_OF_TEN[Math.max(0, Math.min(count, EXACT_DIGITS) - INTEGER_DIGITS)] + low;
    const lastPlace = exponent - (point < 0 ? 0 : position - point - 1);
    let value = Number.NaN;
    if (tailScale === 1) {
      value = scaleByPowerOfTen(head, 0, lastPlace);
    } else if (tailScale <= TAIL_SCALE_LIMIT) {
      const shifted = head * tailScale;
      const rest = productError(head, tailScale, shifted) + tail;
      const digits = shifted + rest;
      value = scaleByPowerOfTen(digits, rest - (digits - shifted), lastPlace);
    }
    if (Number.isNaN(value)) value = Number(`${ascii.decode(bytes.slice(first, position))}e${exponent}`);
    return value * (1 - 2 * isNegative);
  }

  /** Without a whole exponent, the number ends at `start`. */
  #scanExponent(bytes: Uint8Array, start: number, limit: number, hasPoint: boolean): number {
    this.end = start;
    if (start + 1 >= limit) return 0;
    const letter = bytes[start] | LOWER_CASE;
    const hasLetter = letter === LOWER_E || letter === LOWER_D;
    const sign = bytes[hasLetter ? start + 1 : start];
    const hasSign = sign === MINUS || sign === PLUS;
    const first = start + Number(hasLetter) + Number(hasSign);
    let magnitude = 0;
    let position = first;
    for (; position < limit && (bytes[position] - ZERO) >>> 0 <= 9; position++) {
      magnitude = Math.min(MAX_EXPONENT, magnitude * 10 + bytes[position] - ZERO);
    }
    if (hasLetter ? position === first : !(hasPoint && hasSign && position - first === 3)) return 0;
    this.end = position;
    return sign === MINUS ? 0 - magnitude : magnitude;
  }
}

/** The number that fills `bytes` from `start` to `end`, as `NumberScanner` reads it; NaN if it is none. */
export function parseNumber(bytes: Uint8Array, start: number, end: number): number {
  const scanner = new NumberScanner();
  const value = scanner.scan(bytes, start, end);
  return scanner.end === end ? value : Number.NaN;
}

/** The finite number that `text` spells, as `parseNumber` reads it. */
export function numberIn(text = ''): number | undefined {
  const bytes = new TextEncoder().encode(text);
  const value = parseNumber(bytes, 0, bytes.length);
  return Number.isFinite(value) ? value : undefined;
}

/** The whole number, without a sign, that fills `bytes` from `start` to `end`; NaN if it is none. */
export function parseDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let position = start; position < end; position++) {
    const digit = bytes[position] - ZERO;
    if (digit >>> 0 > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return start < end ? value : Number.NaN;
}
