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
      ? sample instanceof Field && sample.grid.equals(first.grid) && haveOneUnit(sample, first)
      : first instanceof Coefficients
        ? sample instanceof Coefficients && sample.lmax === first.lmax && sameConvention(sample, first)
        : numbers.length === ownNumbers(name, first).length;
  if (!isAlike) {
    throw new TesseralError(
      'size-mismatch',
      `${name} differs from the first in its kind, size, grid, unit or convention.`,
    );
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

/** @internal The roots of `variances`. A field says that it holds standard deviations. */
export function deviationsLike<Value extends Sample>(sample: Value, variances: Float64Array): ShapedLike<Value> {
  const metadata = sample instanceof Field ? sample.metadata : {};
  const component = metadata.component ? `${metadata.component}, standard deviation` : 'standard deviation';
  return shapedLike(sample, variances.map(Math.sqrt), { ...metadata, component });
}

function haveOneUnit(first: Field<RealArray>, second: Field<RealArray>): boolean {
  const [one, other] = [first.metadata.unit, second.metadata.unit];
  return !one || !other || one === other;
}

function ownNumbers(name: string, sample: Sample): ArrayLike<number> {
  if (typeof sample === 'number') return [sample];
  if (sample instanceof Field || sample instanceof Coefficients) return sample.values;
  if (typeof sample === 'object' && Number.isInteger(sample?.length)) return sample;
  throw invalidArgument(name, 'a number, a list of numbers, a Field or Coefficients', sample);
}
