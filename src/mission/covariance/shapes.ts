// Statistics are taken number by number, and come back in the form of what they describe.

import type { RealArray } from '../../core/buffers.js';
import { checkFinite, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { sameConvention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';

/** What statistics can be taken of. */
export type Sample = number | ArrayLike<number> | Field<RealArray> | Coefficients;

/** The same kind, in float64. */
export type ShapedLike<Value> = Value extends number
  ? number
  : Value extends Field<RealArray>
    ? Field
    : Value extends Coefficients
      ? Coefficients
      : Float64Array;

/** @internal The numbers of a sample, which must have the form of `first`. In a field, NaN marks a gap. */
export function numbersOf(name: string, sample: Sample, first: Sample): ArrayLike<number> {
  const numbers = ownNumbers(name, sample);
  const isAlike =
    first instanceof Field
      ? sample instanceof Field && sample.grid.equals(first.grid)
      : first instanceof Coefficients
        ? sample instanceof Coefficients && sample.lmax === first.lmax && sameConvention(sample, first)
        : numbers.length === ownNumbers(name, first).length;
  if (!isAlike) {
    throw new TesseralError('size-mismatch', `${name} differs from the first in its kind, size, grid or convention.`);
  }
  for (let index = 0; index < numbers.length && !(sample instanceof Field); index++) {
    if (!Number.isFinite(numbers[index]))
      checkFinite(numbers.length > 1 ? `${name}, at ${index},` : name, numbers[index]);
  }
  return numbers;
}

/** @internal `metadata` replaces that of a field. */
export function shapedLike<Value extends Sample>(
  sample: Value,
  values: Float64Array,
  metadata?: Field['metadata'],
): ShapedLike<Value> {
  if (sample instanceof Field) return new Field(sample.grid, values, metadata ?? sample.metadata) as ShapedLike<Value>;
  if (sample instanceof Coefficients) return new Coefficients(sample.lmax, values, sample) as ShapedLike<Value>;
  return (typeof sample === 'number' ? values[0] : values) as ShapedLike<Value>;
}

function ownNumbers(name: string, sample: Sample): ArrayLike<number> {
  if (typeof sample === 'number') return [sample];
  if (sample instanceof Field || sample instanceof Coefficients) return sample.values;
  if (typeof sample === 'object' && Number.isInteger(sample?.length)) return sample;
  throw invalidArgument(name, 'a number, a list of numbers, a Field or Coefficients', sample);
}
