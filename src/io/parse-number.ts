import { productError, scaleByPowerOfTen } from './decimal.js';

const [PLUS, MINUS, POINT, ZERO, LOWER_D, LOWER_E] = [0x2b, 0x2d, 0x2e, 0x30, 0x64, 0x65];
const LOWER_CASE = 0x20;
/** While the mantissa is below this, another digit keeps it exact. */
const EXACT_LIMIT = 9e14;
const TAIL_SCALE_LIMIT = 1e15;

const ascii = /* @__PURE__ */ new TextDecoder();

/**
 * The correctly rounded value of the decimal number that fills `bytes` from `start` to `end`; NaN if it is none.
 * The exponent may be marked by e or d in either case or, as Fortran writes three digits, by its sign alone.
 */
export function parseNumber(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
  // The mantissa is head × tailScale + tail.
  let head = 0;
  let tail = 0;
  let tailScale = 1;
  let point = -1;
  let position = first;
  for (; position < end; position++) {
    const digit = bytes[position] - ZERO;
    if (digit >>> 0 > 9) {
      if (bytes[position] !== POINT || point >= 0) break;
      point = position;
    } else if (head < EXACT_LIMIT) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailScale *= 10;
    }
  }
  if (position - first === (point < 0 ? 0 : 1)) return Number.NaN;
  const exponent = position === end ? 0 : parseExponent(bytes, position, end, point >= 0);
  if (Number.isNaN(exponent)) return Number.NaN;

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
  return isNegative ? -value : value;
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

function parseExponent(bytes: Uint8Array, start: number, end: number, hasPoint: boolean): number {
  const letter = bytes[start] | LOWER_CASE;
  const hasLetter = letter === LOWER_E || letter === LOWER_D;
  const signPosition = hasLetter ? start + 1 : start;
  const sign = bytes[signPosition];
  const hasSign = sign === MINUS || sign === PLUS;
  if (!hasLetter && !(hasPoint && hasSign && end - start === 4)) return Number.NaN;
  const magnitude = parseDigits(bytes, hasSign ? signPosition + 1 : signPosition, end);
  return sign === MINUS ? -magnitude : magnitude;
}
