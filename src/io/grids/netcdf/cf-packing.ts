// Packed and missing data in the CF conventions, sections 2.5.1 and 8.1.
import { unpack } from '../arrange.js';
import { numberAttribute, textAttribute, type Variable } from './dataset.js';

/** What NetCDF leaves where nothing was written. Those of bytes and shorts are too often data. */
const UNWRITTEN = { float: 9.969209968386869e36, int: -2147483647 } as const;

/** Turns the numbers that `variable` stores into its values, in place. */
export function decodeValues(variable: Variable, values: Float64Array): Float64Array {
  const { isInteger, bytes } = variable.type;
  const isUnsigned = isInteger && textAttribute(variable, '_unsigned')?.toLowerCase() === 'true';
  const asStored = (number: number): number => {
    if (isUnsigned && number < 0) return number + 2 ** (8 * bytes);
    return !isInteger && bytes === 4 ? Math.fround(number) : number;
  };
  if (isUnsigned) for (let index = 0; index < values.length; index++) values[index] = asStored(values[index]);

  const [scale = 1] = numberAttribute(variable, 'scale_factor');
  const [offset = 0] = numberAttribute(variable, 'add_offset');
  const fills = [...numberAttribute(variable, '_fillvalue')];
  if (fills.length === 0 && bytes >= 4) fills.push(isInteger ? UNWRITTEN.int : UNWRITTEN.float);
  fills.push(...numberAttribute(variable, 'missing_value').slice(0, 16));

  const range = numberAttribute(variable, 'valid_range');
  const low = range[0] ?? numberAttribute(variable, 'valid_min')[0];
  const high = range[1] ?? numberAttribute(variable, 'valid_max')[0];
  // NOAA's reanalyses give the range of packed integers in the unit of the values. Their gaps have a fill value.
  const isInUnit =
    isInteger &&
    (scale !== 1 || offset !== 0) &&
    ['valid_range', 'valid_min', 'valid_max'].some((name) => variable.floatAttributes.has(name));
  const validRange = [
    low === undefined ? -Infinity : asStored(low),
    high === undefined ? Infinity : asStored(high),
  ] as const;
  const marks = isInteger || bytes === 4 ? fills.map(asStored) : [...new Set(fills.flatMap(inBothPrecisions))];
  return unpack(values, { fills: marks, validRange: isInUnit ? undefined : validRange, scale, offset });
}

/** Among doubles, the mark or the marked values may have passed through float32, which makes 1e20 into 1.00000002e20. */
function inBothPrecisions(fill: number): number[] {
  const typed = Number(fill.toPrecision(7));
  return [fill, Math.fround(typed) === fill ? typed : fill, typed === fill ? Math.fround(fill) : fill];
}
