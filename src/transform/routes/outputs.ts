// The memory that results are written to.
import { allocateBytes, type RealArray } from '../../core/buffers.js';
import { checkChoice, checkReals, checkValues, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkOutputSize } from '../../core/limits.js';
import type { RunOptions } from '../../engine/options.js';

/** Lets the caller supply the memory of a result. */
export interface OutputOptions<Values extends RealArray = Float64Array> {
  /**
   * Where to write the result, in place of new memory; several results follow each other in it. If the call fails,
   * its contents are undefined.
   */
  readonly output?: Values;
}

/** The options for values on a grid, which can be stored in either precision. */
export interface FieldOptions extends OutputOptions<RealArray> {
  /** How the values are stored, not how they are summed. Default: that of `output`, or else `float64`. */
  readonly precision?: 'float64' | 'float32';
}

/** The array type that such options give. */
export type ValuesFor<Options> = Options extends { readonly precision: 'float32' } | { readonly output: Float32Array }
  ? Float32Array
  : Float64Array;

/** `count` arrays of `length`: new ones within the size limit, or consecutive parts of the caller's. */
export function obtainReals(
  count: number,
  length: number,
  inputs: readonly RealArray[],
  { output, precision, maxOutputBytes }: FieldOptions & RunOptions,
): RealArray[] {
  if (precision !== undefined) checkChoice('precision', precision, ['float64', 'float32']);
  const type = precision === 'float32' ? Float32Array : Float64Array;
  if (output === undefined) {
    checkOutputSize((count * length * type.BYTES_PER_ELEMENT) / 8, maxOutputBytes);
    return Array.from({ length: count }, () => new type(allocateBytes(length * type.BYTES_PER_ELEMENT) as ArrayBuffer));
  }
  checkReals('output', output, count * length, 'the result');
  if (precision && output.BYTES_PER_ELEMENT !== type.BYTES_PER_ELEMENT)
    throw invalidArgument('output', `a ${type.name}`, output);
  for (const input of inputs) checkApart(input, output);
  return count === 1
    ? [output]
    : Array.from({ length: count }, (_, index) => output.subarray(index * length, (index + 1) * length));
}

/** The same, for results that are always float64. */
export function obtainValues(
  count: number,
  length: number,
  inputs: readonly RealArray[],
  options: OutputOptions & RunOptions,
): Float64Array[] {
  const { output, maxOutputBytes } = options;
  if (output !== undefined) checkValues('output', output, count * length, 'the result');
  return obtainReals(count, length, inputs, { output, maxOutputBytes }) as Float64Array[];
}

export function checkApart(input: RealArray, output: RealArray): void {
  const start = Math.max(input.byteOffset, output.byteOffset);
  const end = Math.min(input.byteOffset + input.byteLength, output.byteOffset + output.byteLength);
  if (input.buffer === output.buffer && start < end) {
    throw new TesseralError(
      'invalid-argument',
      'The output overlaps the input in memory. Give it an array of its own.',
    );
  }
}
