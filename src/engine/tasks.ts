// The pieces of a job that a worker runs.
import type { RealArray } from '../core/buffers.js';
import { type KernelCall, runCall } from './calls.js';
import type { GridJob, PointJob } from './jobs.js';
import type { Kernels } from './kernels.js';
import { unpackOrders } from './series.js';
import { analyzeOrders, type Stage, synthesizeOrders, type Tile, tileLength, transformRings } from './stages.js';
import { stepsOf } from './steps.js';
import { runAtOnce } from './workspace.js';

/** An array to read, shared memory to write in place, or the length of an array to allocate and transfer back. */
export type Slot<Values> = Values | number;

/** A tile without values is one to allocate. */
export type TileSlot = Omit<Tile, 'values'> & { values?: Float64Array };

type StageTask = Omit<Stage, 'tiles'> & { readonly tiles: readonly TileSlot[] };

/** A synthesis reads its coefficients from the models that come with the task. */
export type Task =
  | { readonly kind: 'call'; readonly call: KernelCall }
  | (Omit<PointJob, 'coefficients' | 'values'> & { readonly values: readonly number[] })
  | (Omit<GridJob, 'coefficients' | 'values'> & {
      readonly coefficients: readonly Slot<Float64Array>[];
      readonly values: readonly Slot<RealArray>[];
    })
  | (StageTask & { readonly kind: 'synthesize-orders' })
  | (StageTask & { readonly kind: 'synthesize-rings' | 'analyze-rings'; readonly values: readonly Slot<RealArray>[] })
  // Without coefficients to write to, it returns the packed ones of each block.
  | (StageTask & {
      readonly kind: 'analyze-orders';
      readonly coefficients: readonly Float64Array[];
      readonly isFirstPass: boolean;
    });

/** The task's large arrays: those that are not shared memory move with it. */
export function arraysOf(task: Task): RealArray[] {
  const inputs = task.kind === 'call' ? task.call.arguments : [];
  return [
    ...inputs.map((given) => (typeof given === 'object' && 'input' in given ? given.input : undefined)),
    ...('tiles' in task ? task.tiles.map(({ values }) => values) : []),
    ...('coefficients' in task ? task.coefficients : []),
    ...('values' in task ? task.values : []),
  ].filter((slot) => typeof slot === 'object');
}

/** Runs a task, and returns the arrays that it allocated. */
export function runTask(kernels: Kernels, task: Task, models: readonly Float64Array[]): Float64Array[] {
  if (task.kind === 'call') return runCall(kernels, task.call);
  const allocated: Float64Array[] = [];
  const obtain = <Values extends RealArray>(slot: Slot<Values>): Values | Float64Array =>
    typeof slot === 'number' ? allocated[allocated.push(new Float64Array(slot)) - 1] : slot;

  if (task.kind === 'points') {
    runAtOnce(stepsOf(kernels, { ...task, coefficients: models, values: task.values.map(obtain<Float64Array>) }));
  } else if (!('tiles' in task)) {
    const coefficients = task.kind === 'synthesis' ? models : task.coefficients.map(obtain);
    runAtOnce(stepsOf(kernels, { ...task, coefficients, values: task.values.map(obtain) }));
  } else {
    const { series, rings } = task;
    const tiles = task.tiles.map((tile) => ({ ...tile, values: obtain(tile.values ?? tileLength(series, tile)) }));
    const stage = { series, rings, tiles };
    if (task.kind === 'synthesize-orders') {
      runAtOnce(synthesizeOrders(kernels, stage, models));
    } else if (task.kind === 'analyze-orders') {
      const { coefficients, isFirstPass } = task;
      runAtOnce(
        analyzeOrders(kernels, stage, (block, packed) => {
          if (coefficients.length > 0) unpackOrders(series, block, packed, coefficients, isFirstPass);
          else allocated.push(packed.slice());
        }),
      );
    } else {
      runAtOnce(transformRings(kernels, stage, task.values.map(obtain), task.kind === 'analyze-rings'));
    }
  }
  return allocated;
}
