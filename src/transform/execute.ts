import { allocateValues } from '../core/buffers.js';
import { checkValues } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { pairIndex } from '../core/layout.js';
import { checkOutputSize } from '../core/limits.js';
import { resolveEngine } from '../engine/engine.js';
import type { GridJob, Job, PointJob } from '../engine/jobs.js';
import type { RunOptions } from '../engine/options.js';
import { PAIR } from '../engine/ring-pairs.js';

export interface OutputOptions {
  /** Where to write the result, in place of a new array. If the call fails, its contents are undefined. */
  readonly output?: Float64Array;
}

/** An array of `length` for each input: new ones within the size limit, or consecutive parts of the caller's. */
export function obtainOutputs(
  inputs: readonly Float64Array[],
  length: number,
  { output, maxOutputBytes }: OutputOptions & RunOptions,
): Float64Array[] {
  if (output === undefined) {
    checkOutputSize(inputs.length * length, maxOutputBytes);
    return inputs.map(() => allocateValues(length));
  }
  checkValues('output', output, inputs.length * length, 'the result');
  for (const input of inputs) checkApart(input, output);
  return inputs.length === 1
    ? [output]
    : inputs.map((_, index) => output.subarray(index * length, (index + 1) * length));
}

export function checkApart(input: Float64Array, output: Float64Array): void {
  const start = Math.max(input.byteOffset, output.byteOffset);
  const end = Math.min(input.byteOffset + input.byteLength, output.byteOffset + output.byteLength);
  if (input.buffer === output.buffer && start < end) {
    throw new TesseralError(
      'invalid-argument',
      'The output overlaps the input in memory. Give it an array of its own.',
    );
  }
}

export async function execute(jobs: readonly Job[], options: RunOptions): Promise<void> {
  const engine = await resolveEngine(options.engine);
  try {
    await engine.run(jobs, options);
  } catch (error) {
    throw explain(error, jobs);
  }
}

/** The kernels only notice that a value is not finite. This finds out which, at no cost to calls that succeed. */
export function explain(error: unknown, jobs: readonly Job[]): unknown {
  if (!(error instanceof TesseralError) || error.code !== 'not-finite') return error;
  for (const [index, job] of jobs.entries()) {
    if (job.kind === 'calls') return error;
    const fault = job.kind === 'analysis' ? findBadValue(job.values, job.pairs) : findBadCoefficient(job);
    const member = jobs.length > 1 ? `In member ${index} of the batch: ` : '';
    if (fault) return new TesseralError('not-finite', `${member}${fault}. Replace it with a finite number.`);
  }
  return new TesseralError(
    'not-finite',
    'The result overflows float64. Scale the input down, or check that radii and heights are in the unit of the ' +
      'reference radius: far below it the series diverges.',
  );
}

function findBadValue(values: Float64Array, pairs: Float64Array): string | undefined {
  const index = values.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return undefined;
  const columns = pairs[PAIR.columns];
  return `The value at index ${index} (row ${Math.floor(index / columns)}, column ${index % columns}) is ${values[index]}`;
}

function findBadCoefficient({ series: { lmax }, coefficients }: GridJob | PointJob): string | undefined {
  for (let order = 0; order <= lmax; order++) {
    for (let degree = order; degree <= lmax; degree++) {
      const index = pairIndex(lmax, degree, order);
      const isSine = Number.isFinite(coefficients[index]);
      if (isSine && (order === 0 || Number.isFinite(coefficients[index + 1]))) continue;
      return `The coefficient of degree ${degree} and order ${isSine ? -order : order} is ${coefficients[index + Number(isSine)]}`;
    }
  }
  return undefined;
}
