import type { Coefficients } from '../../core/coefficients.js';
import { createBreather } from '../../engine/breathe.js';
import { resolveEngine } from '../../engine/engine.js';
import type { Kernels } from '../../engine/kernels.js';
import type { RunOptions } from '../../engine/options.js';
import { cut } from '../../engine/series.js';

/** Series that share one recurrence; native/points/single.h describes the kernel. */
const MAX_SERIES = 3;

/** The indices of a kernel's Position. */
export const POSITION = { cosine: 0, sine: 1, radiusRatio: 2, cosLongitude: 3, sinLongitude: 4 } as const;

/** Sums series at one point at a time, synchronously and without allocating. */
export interface SinglePoint {
  /** Fill it, call `sum`, and read `values`: one for each series. */
  readonly position: Float64Array;
  readonly values: Float64Array;
  sum(): void;
}

/** Prepares 4π-normalised sets of one degree. They stay in a heap of their own, which is collected with the result. */
export async function prepareSinglePoint(
  sets: readonly Coefficients[],
  { engine, signal }: RunOptions,
): Promise<SinglePoint> {
  const kernels: Kernels = await (await resolveEngine(engine)).privateKernels();
  const { lmax, values: first } = sets[0];
  const evenOrders = Math.floor(lmax / 2) + 1;
  const rows = evenOrders * (lmax + 2 - evenOrders);
  const [position, values, staged] = kernels.allocate(Object.keys(POSITION).length, sets.length, first.length);
  const breathe = createBreather(signal);
  const calls: number[][] = [];
  for (const span of cut({ first: 0, end: sets.length }, MAX_SERIES)) {
    const count = span.end - span.first;
    const [table] = kernels.allocate(rows * (2 + 4 * count));
    for (let component = 0; component < count; component++) {
      await breathe();
      staged.view().set(sets[span.first + component].values);
      kernels.exports.single_prepare(table.pointer, lmax, count, component, staged.pointer);
    }
    calls.push([table.pointer, count, values.at(span.first)]);
  }
  return bind(kernels, lmax, calls, position.view(), values.view());
}

/** A function of its own, so that the closure does not keep the sets alive. The heap grows no more. */
function bind(
  { exports }: Kernels,
  lmax: number,
  calls: readonly number[][],
  position: Float64Array,
  values: Float64Array,
): SinglePoint {
  const evaluate = exports.single_evaluate;
  const pointer = position.byteOffset;
  return {
    position,
    values,
    sum() {
      for (let index = 0; index < calls.length; index++) {
        const call = calls[index];
        evaluate(call[0], lmax, call[1], pointer, call[2]);
      }
    },
  };
}
