// A rotation keeps degrees apart, so it runs as kernel calls on runs of degrees (native/rotation/).
import type { Coefficients } from '../../core/coefficients.js';
import { pairIndex } from '../../core/layout.js';
import type { CallJob } from '../../engine/calls.js';
import type { EulerAngles } from './euler-angles.js';

const CALL_MILLISECONDS = 10;

interface Run {
  readonly first: number;
  readonly end: number;
  readonly cost: number;
}

/** Writes the turned body to `output`, which may be the input's own array. The harmonics must be normalised. */
export function rotationJob(
  { lmax, values, condonShortley }: Coefficients,
  { alpha, beta, gamma, sequence }: Required<EulerAngles>,
  output: Float64Array,
): CallJob {
  // The phase (−1)^m is half a turn about z, which moves the axis of β to the other side.
  const quarterTurns = (sequence === 'zyz' ? 1 : 0) + (condonShortley ? 2 : 0);
  const runs = runsOfDegrees(lmax, beta % 360 !== 0);
  return {
    kind: 'calls',
    costs: runs.map((run) => run.cost),
    prepare(index) {
      const { first, end } = runs[index];
      const input = gather(lmax, values, runs[index]);
      return {
        name: 'rotate_degrees',
        arguments: [first, end, alpha, beta, gamma, quarterTurns, { input }, { output: input.length }],
      };
    },
    finish: (index, [block]) => scatter(lmax, block, runs[index], output),
  };
}

/** From the highest degree down. */
function runsOfDegrees(lmax: number, isTilted: boolean): Run[] {
  const runs: Run[] = [];
  for (let first = lmax + 1; first > 0; ) {
    const end = first;
    let cost = 0;
    for (; first > 0 && cost < CALL_MILLISECONDS; first--) cost += first * (1e-4 + (isTilted ? 6e-7 * first : 0));
    runs.push({ first, end, cost });
  }
  return runs;
}

/** The pairs of a run as [order][degree − first]. */
function gather(lmax: number, values: Float64Array, { first, end }: Run): Float64Array {
  const stride = 2 * (end - first);
  const block = new Float64Array(end * stride);
  for (let order = 0; order < end; order++) {
    const shift = pairIndex(lmax, first, order) - order * stride;
    const stop = (order + 1) * stride;
    for (let index = stop - 2 * (end - Math.max(first, order)); index < stop; index++)
      block[index] = values[shift + index];
  }
  return block;
}

function scatter(lmax: number, block: Float64Array, { first, end }: Run, values: Float64Array): void {
  const stride = 2 * (end - first);
  for (let order = 0; order < end; order++) {
    const shift = pairIndex(lmax, first, order) - order * stride;
    const stop = (order + 1) * stride;
    for (let index = stop - 2 * (end - Math.max(first, order)); index < stop; index++)
      values[shift + index] = block[index];
  }
}
