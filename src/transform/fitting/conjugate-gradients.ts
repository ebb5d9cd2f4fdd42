// Least squares from a linear map and its transpose alone: CGLS (Hestenes and Stiefel 1952), whose iterates are those
// of LSQR, with a diagonal preconditioner.
import { allocateValues } from '../../core/buffers.js';
import { normalSource } from '../../core/numerics/random.js';
import { inSlices } from '../../engine/breathe.js';

/** The minimum over x of Σ weights·(values − Ax)² + Σ damping·x². */
export interface LinearProblem {
  /** Writes Ax. */
  forward(unknowns: Float64Array, output: Float64Array): Promise<unknown>;
  /** Writes Aᵀy. */
  transpose(values: Float64Array, output: Float64Array): Promise<unknown>;
  readonly weights: Float64Array;
  readonly damping: Float64Array;
  /** About 1 over the diagonal of the normal matrix. Zero holds an unknown at zero. */
  readonly preconditioner: Float64Array;
  readonly signal?: AbortSignal;
}

export interface Limits {
  readonly maxIterations: number;
  readonly onProgress?: (fraction: number) => void;
}

export interface Solution {
  readonly unknowns: Float64Array;
  /** The weighted norm of values − Ax over that of the values. */
  readonly residual: number;
  readonly iterations: number;
  readonly converged: boolean;
}

/** Square roots of the sum to minimise, and of the preconditioned square of its half gradient. */
interface Norms {
  readonly misfit: number;
  readonly gradient: number;
}

const SLICE = 2 ** 17;
/** A component of the probe is standard normal, so one that nothing constrains is this small once in 12 000 times. */
const PROBE_REMAINDER = 1e-4;
/** A combination of unknowns that the samples see this much less than the average one counts as unseen. */
const LEAST_GAIN = 1e-6;

/** The sum of what `work` returns for the slices of 0 … count. */
async function sumSlices(
  count: number,
  signal: AbortSignal | undefined,
  work: (first: number, end: number) => number,
): Promise<number> {
  let total = 0;
  await inSlices(count, SLICE, signal, (first, end) => {
    total += work(first, end);
  });
  return total;
}

function weightedSquares(values: Float64Array, weights: Float64Array, signal?: AbortSignal): Promise<number> {
  return sumSlices(values.length, signal, (first, end) => {
    let sum = 0;
    for (let index = first; index < end; index++) sum += weights[index] * values[index] * values[index];
    return sum;
  });
}

/** Improves `unknowns` and their `residuals` in place, and yields before each step. `scratch` is as long as those. */
async function* descend(
  problem: LinearProblem,
  unknowns: Float64Array,
  residuals: Float64Array,
  scratch: Float64Array,
): AsyncGenerator<Norms, never> {
  const { weights, damping, preconditioner, signal } = problem;
  const downhill = allocateValues(unknowns.length);
  const direction = allocateValues(unknowns.length);
  scratch.fill(0);
  for (let length = 0, previous = Infinity; ; ) {
    const misfit = await sumSlices(residuals.length, signal, (first, end) => {
      let sum = 0;
      for (let index = first; index < end; index++) {
        residuals[index] -= length * scratch[index];
        scratch[index] = weights[index] * residuals[index];
        sum += scratch[index] * residuals[index];
      }
      return sum;
    });
    await problem.transpose(scratch, downhill);
    await inSlices(unknowns.length, SLICE, signal, (first, end) => {
      for (let index = first; index < end; index++) {
        unknowns[index] += length * direction[index];
        downhill[index] -= damping[index] * unknowns[index];
      }
    });
    const gradient = await weightedSquares(downhill, preconditioner, signal);
    const penalty = await weightedSquares(unknowns, damping, signal);
    yield { misfit: Math.sqrt(misfit + penalty), gradient: Math.sqrt(gradient) };

    // The slope equals `gradient` but for rounding. With it the step cannot go uphill once rounding takes over.
    const memory = gradient / previous;
    const slope = await sumSlices(unknowns.length, signal, (first, end) => {
      let sum = 0;
      for (let index = first; index < end; index++) {
        direction[index] = preconditioner[index] * downhill[index] + memory * direction[index];
        sum += direction[index] * downhill[index];
      }
      return sum;
    });
    await problem.forward(direction, scratch);
    length =
      slope / ((await weightedSquares(scratch, weights, signal)) + (await weightedSquares(direction, damping, signal)));
    previous = gradient;
  }
}

/** Follows the count of iterations, or the digits by which `distance` has neared its goal if that is further. */
function progressOf(
  { maxIterations, onProgress }: Limits,
  goal: number,
): (iterations: number, distance: number) => void {
  let done = 0;
  return (iterations, distance) => {
    done = Math.max(done, iterations / (maxIterations + 1), Math.log(distance) / Math.log(goal));
    onProgress?.(done);
  };
}

/** Iterates from zero until the values are met, or the gradient vanishes, within `tolerance` (the rules of LSQR). */
export async function minimize(
  problem: LinearProblem,
  values: Float64Array,
  tolerance: number,
  limits: Limits,
): Promise<Solution> {
  const { weights, signal } = problem;
  const unknowns = allocateValues(problem.damping.length);
  const size = Math.sqrt(await weightedSquares(values, weights, signal));
  if (size === 0) return { unknowns, residual: 0, iterations: 0, converged: true };
  const scratch = allocateValues(values.length);
  const steps = descend(problem, unknowns, values.slice(), scratch);
  const report = progressOf(limits, tolerance);
  for (let iterations = 0; ; iterations++) {
    const { misfit, gradient } = (await steps.next()).value;
    const converged = misfit <= tolerance * size || gradient <= tolerance * misfit;
    if (!converged && iterations < limits.maxIterations) {
      report(iterations, Math.min(misfit / size, gradient / misfit));
      continue;
    }
    // The updated residuals keep falling below rounding, where the true ones do not.
    await problem.forward(unknowns, scratch);
    await inSlices(values.length, SLICE, signal, (first, end) => {
      for (let index = first; index < end; index++) scratch[index] -= values[index];
    });
    const residual = Math.sqrt(await weightedSquares(scratch, weights, signal)) / size;
    return { unknowns, residual, iterations, converged };
  }
}

/**
 * Whether the samples pin down every unknown. A fit cannot tell, since it never moves in a direction that they do not
 * see. So this starts from random unknowns and fits zeros: what remains is what the samples miss.
 */
export async function isDetermined(problem: LinearProblem, limits: Limits): Promise<boolean> {
  const { weights, preconditioner, signal } = problem;
  const normal = normalSource(1);
  const unknowns = allocateValues(preconditioner.length);
  const diagonal = new Float64Array(preconditioner.length);
  await inSlices(unknowns.length, SLICE, signal, (first, end) => {
    for (let index = first; index < end; index++) {
      if (preconditioner[index] === 0) continue;
      diagonal[index] = 1 / preconditioner[index];
      unknowns[index] = normal() * Math.sqrt(preconditioner[index]);
    }
  });
  const residuals = allocateValues(weights.length);
  await problem.forward(unknowns, residuals);
  for (let index = 0; index < unknowns.length; index++) unknowns[index] *= -1;
  const steps = descend(problem, unknowns, residuals, allocateValues(weights.length));
  const start = Math.sqrt(unknowns.length);
  const report = progressOf(limits, PROBE_REMAINDER / start);
  for (let iterations = 0; iterations <= limits.maxIterations; iterations++) {
    const { misfit } = (await steps.next()).value;
    const remainder = Math.sqrt(await weightedSquares(unknowns, diagonal, signal));
    if (remainder < PROBE_REMAINDER) return true;
    if (misfit < LEAST_GAIN * remainder) break;
    report(iterations, remainder / start);
  }
  return false;
}
