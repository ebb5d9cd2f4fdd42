// Decimal to binary, correctly rounded, without making a string. Coefficients such as 0.152516790440993e-09 lie past
// the exact powers of ten, so the product is formed in double-double arithmetic (Dekker 1971). It is kept only if its
// error cannot change the rounding.

const MAX_EXPONENT = 250;
/** Far above the error of the product, which is about 2⁻¹⁰³. */
const RELATIVE_DOUBT = 2 ** -90;
const SPLITTER = 2 ** 27 + 1;

/** 10^exponent as a leading and a trailing double, filled as needed. */
const powersOfTen = /* @__PURE__ */ new Float64Array(2 * (2 * MAX_EXPONENT + 1));

/**
 * The double nearest to (`digits` + `remainder`) × 10^`exponent`, or NaN in the rare case that this cannot be told
 * quickly. `digits` is a whole number, and `remainder` what it misses of the mantissa by rounding.
 */
export function scaleByPowerOfTen(digits: number, remainder: number, exponent: number): number {
  if (digits === 0) return 0;
  if (Math.abs(exponent) > MAX_EXPONENT) return Number.NaN;
  const slot = 2 * (exponent + MAX_EXPONENT);
  if (powersOfTen[slot] === 0) storePowerOfTen(slot, exponent);
  const power = powersOfTen[slot];
  const product = digits * power;
  const rest = productError(digits, power, product) + (digits * powersOfTen[slot + 1] + remainder * power);
  const doubt = product * RELATIVE_DOUBT;
  const nearest = product + (rest + doubt);
  return nearest === product + (rest - doubt) ? nearest : Number.NaN;
}

/** left × right − `product` exactly, where `product` is their rounded product. */
export function productError(left: number, right: number, product: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  return leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
}

function storePowerOfTen(slot: number, exponent: number): void {
  // The power times 2^shift is a whole number of at least 128 bits.
  const shift = 128 + Math.max(0, Math.ceil(-exponent * Math.log2(10)));
  const magnitude = 10n ** BigInt(Math.abs(exponent));
  const unit = 1n << BigInt(shift);
  const scaled = exponent < 0 ? unit / magnitude : unit * magnitude;
  const leading = Number(scaled);
  powersOfTen[slot] = leading / Number(unit);
  powersOfTen[slot + 1] = Number(scaled - BigInt(leading)) / Number(unit);
}

/** `value` × 10^`places`. Shifting the exponent, unlike multiplying, gives the double nearest to the digits of a file. */
export function shiftDecimal(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}
