// A run holds the 2l + 1 numbers of one degree in a .tsh file. Published coefficients are short decimals, and take
// fewer bits as such than as float64. docs/formats.md specifies the encodings.
import { scaleByPowerOfTen } from '../decimal.js';

const [FLOAT64, DECIMAL, FLOAT32] = [0, 1, 2];
const DECIMAL_HEAD_BYTES = 5;
/** Mantissas of up to 15 digits, which a double holds exactly. */
const MAX_DIGITS = 15;
const MAX_MANTISSA_BITS = 50;
const MAX_EXPONENT_BITS = 10;

/** The most bytes that a run of `count` numbers takes. */
export function maxRunBytes(count: number): number {
  return DECIMAL_HEAD_BYTES + 8 * count;
}

/** `values` in the shorter of the encodings that keep every bit, or rounded to float32 if its range holds them all. */
export function encodeRun(values: Float64Array, isRounded: boolean): Uint8Array {
  const fitsFloat32 = (value: number): boolean => Math.abs(Math.fround(value) - value) <= 2 ** -24 * Math.abs(value);
  if (isRounded && values.every(fitsFloat32)) return encodeFloats(values, 4);
  const decimal = encodeDecimals(values);
  return decimal && decimal.length <= 8 * values.length ? decimal : encodeFloats(values, 8);
}

/** `values` as binary numbers of `width` bytes. */
export function encodeFloats(values: Float64Array, width: 4 | 8): Uint8Array {
  const bytes = new Uint8Array(1 + width * values.length);
  const view = new DataView(bytes.buffer);
  bytes[0] = width === 8 ? FLOAT64 : FLOAT32;
  for (let index = 0; index < values.length; index++) {
    if (width === 8) view.setFloat64(1 + 8 * index, values[index], true);
    else view.setFloat32(1 + 4 * index, values[index], true);
  }
  return bytes;
}

/** Fills `values` from the run at the start of `bytes`. Returns the length of the run, or undefined if it is malformed. */
export function decodeRun(bytes: Uint8Array, values: Float64Array): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes[0] === FLOAT64 && bytes.length > 8 * values.length) {
    for (let index = 0; index < values.length; index++) values[index] = view.getFloat64(1 + 8 * index, true);
    return 1 + 8 * values.length;
  }
  if (bytes[0] === FLOAT32 && bytes.length > 4 * values.length) {
    for (let index = 0; index < values.length; index++) values[index] = view.getFloat32(1 + 4 * index, true);
    return 1 + 4 * values.length;
  }
  if (bytes[0] !== DECIMAL || bytes.length < DECIMAL_HEAD_BYTES) return undefined;
  const [, mantissaBits, exponentBits] = bytes;
  const lowestExponent = view.getInt16(3, true);
  const length = decimalRunBytes(values.length, mantissaBits, exponentBits);
  if (mantissaBits > MAX_MANTISSA_BITS || exponentBits > MAX_EXPONENT_BITS || length > bytes.length) return undefined;
  const bits = new BitCursor(bytes.subarray(DECIMAL_HEAD_BYTES));
  for (let index = 0; index < values.length; index++) {
    const isNegative = bits.read(1) === 1;
    const exponent = lowestExponent + bits.read(exponentBits);
    const mantissa = bits.read(mantissaBits);
    const magnitude = scaleByPowerOfTen(mantissa, 0, exponent) || Number(`${mantissa}e${exponent}`);
    values[index] = isNegative ? -magnitude : magnitude;
  }
  return length;
}

function encodeDecimals(values: Float64Array): Uint8Array | undefined {
  const decimals: { mantissa: number; exponent: number }[] = [];
  for (const value of values) {
    // Without an argument, toExponential gives the fewest digits that read back as the same double.
    const [significand, exponent] = Math.abs(value).toExponential().split('e');
    const digits = significand.replace('.', '');
    if (digits.length > MAX_DIGITS) return undefined;
    decimals.push({ mantissa: Number(digits), exponent: Number(exponent) - digits.length + 1 });
  }
  const nonZero = decimals.filter(({ mantissa }) => mantissa > 0);
  const exponents = nonZero.length > 0 ? nonZero.map(({ exponent }) => exponent) : [0];
  const lowestExponent = Math.min(...exponents);
  const exponentBits = bitLength(Math.max(...exponents) - lowestExponent);
  const mantissaBits = bitLength(Math.max(0, ...nonZero.map(({ mantissa }) => mantissa)));

  const bytes = new Uint8Array(decimalRunBytes(values.length, mantissaBits, exponentBits));
  bytes.set([DECIMAL, mantissaBits, exponentBits]);
  new DataView(bytes.buffer).setInt16(3, lowestExponent, true);
  const bits = new BitCursor(bytes.subarray(DECIMAL_HEAD_BYTES));
  decimals.forEach(({ mantissa, exponent }, index) => {
    bits.write(1, values[index] < 0 || Object.is(values[index], -0) ? 1 : 0);
    bits.write(exponentBits, mantissa > 0 ? exponent - lowestExponent : 0);
    bits.write(mantissaBits, mantissa);
  });
  return bytes;
}

function decimalRunBytes(count: number, mantissaBits: number, exponentBits: number): number {
  return DECIMAL_HEAD_BYTES + Math.ceil((count * (1 + exponentBits + mantissaBits)) / 8);
}

function bitLength(value: number): number {
  return value === 0 ? 0 : value.toString(2).length;
}

/** Fields of up to 53 bits, packed from the least significant bit of each byte. */
class BitCursor {
  readonly #bytes: Uint8Array;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  read(width: number): number {
    let value = 0;
    for (let left = width, weight = 1; left > 0; ) {
      const shift = this.#position & 7;
      const taken = Math.min(left, 8 - shift);
      value += ((this.#bytes[this.#position >> 3] >> shift) & ((1 << taken) - 1)) * weight;
      weight *= 1 << taken;
      left -= taken;
      this.#position += taken;
    }
    return value;
  }

  write(width: number, value: number): void {
    for (let left = width, rest = value; left > 0; ) {
      const shift = this.#position & 7;
      const taken = Math.min(left, 8 - shift);
      this.#bytes[this.#position >> 3] |= (rest & ((1 << taken) - 1)) << shift;
      rest = Math.floor(rest / (1 << taken));
      left -= taken;
      this.#position += taken;
    }
  }
}
