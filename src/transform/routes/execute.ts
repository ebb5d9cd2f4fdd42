import type { RealArray } from '../../core/buffers.js';
import type { AnyCoefficients } from '../../core/complex-coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { resolveEngine } from '../../engine/engine.js';
import type { GridJob, Job } from '../../engine/jobs.js';
import type { RunOptions } from '../../engine/options.js';
import { forEachRing, PAIR } from '../../engine/ring-pairs.js';
import type { Series } from '../../engine/series.js';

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
  const inputs = jobs.flatMap((job) => {
    if (job.kind === 'calls') return [];
    if (job.kind === 'analysis') return job.values.map((values) => () => findBadValue(values, job));
    return job.coefficients.map((values) => () => findBadCoefficient(values, job.series));
  });
  if (inputs.length === 0) return error;
  for (const [index, find] of inputs.entries()) {
    const fault = find();
    if (fault)
      return new TesseralError('not-finite', `${inputs.length > 1 ? `In member ${index} of the input: ` : ''}${fault}`);
  }
  return new TesseralError(
    'not-finite',
    'The result overflows float64. Scale the input down, or check that radii and heights are in the unit of the ' +
      'reference radius: far below it the series diverges.',
  );
}

/** The message for a value that is not finite. */
export function describeBadValue(values: RealArray, index: number, columns?: number): string {
  const place = columns ? ` (row ${Math.floor(index / columns)}, column ${index % columns})` : '';
  return `The value at index ${index}${place} is ${values[index]}. Fill the gap, or mask it and fit by least squares.`;
}

/** The message for the first coefficient of either kind that is not finite, if there is one. */
export function describeBadCoefficient(set: AnyCoefficients): string | undefined {
  for (let degree = 0; degree <= set.lmax; degree++) {
    for (let order = -degree; order <= degree; order++) {
      const term = set.get(degree, order);
      const value = typeof term === 'number' ? term : Number.isFinite(term.real) ? term.imaginary : term.real;
      if (Number.isFinite(value)) continue;
      return `The coefficient of degree ${degree} and order ${order} is ${value}. Replace it with a finite number.`;
    }
  }
  return undefined;
}

function findBadValue(values: RealArray, { rings: { pairs } }: GridJob): string | undefined {
  const index = values.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return undefined;
  const columns = pairs[PAIR.columns];
  let isRectangular = columns > 1;
  forEachRing(pairs, (_, __, length) => {
    isRectangular &&= length === columns;
  });
  return describeBadValue(values, index, isRectangular ? columns : undefined);
}

function findBadCoefficient(
  values: Float64Array,
  { lmax, storedLmax, firstOrder, orderStep, orderCount }: Series,
): string | undefined {
  for (let order = firstOrder; order < firstOrder + orderCount * orderStep; order += orderStep) {
    for (let degree = order; degree <= lmax; degree++) {
      const index = pairIndex(storedLmax, degree, order);
      const isSine = Number.isFinite(values[index]);
      if (isSine && (order === 0 || Number.isFinite(values[index + 1]))) continue;
      const name = `The coefficient of degree ${degree} and order ${isSine ? -order : order}`;
      return `${name} is ${values[index + Number(isSine)]}. Replace it with a finite number.`;
    }
  }
  return undefined;
}
