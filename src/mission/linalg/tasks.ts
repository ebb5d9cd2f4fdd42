// Lists of kernel calls, and their share of a call's progress.
import type { KernelCall } from '../../engine/calls.js';
import type { RunOptions } from '../../engine/options.js';
import { execute } from '../../transform/routes/execute.js';

/** What the dense kernels manage in a millisecond, roughly. */
export const MULTIPLICATIONS_PER_MILLISECOND = 5e6;

/** One call of a kernel, built just before it runs. */
export interface Task {
  /** Rough milliseconds. */
  readonly cost: number;
  prepare(): KernelCall;
  finish(outputs: Float64Array[]): void;
}

/** Runs the tasks, in any order. */
export function runTasks(tasks: readonly Task[], options: RunOptions): Promise<void> {
  return execute(
    [
      {
        kind: 'calls',
        costs: tasks.map(({ cost }) => cost),
        prepare: (index) => tasks[index].prepare(),
        finish: (index, outputs) => tasks[index].finish(outputs),
      },
    ],
    options,
  );
}

/** The same tasks, finished in their sequence whichever returns first: sums then round alike with any workers. */
export function inSequence(tasks: readonly Task[]): Task[] {
  const waiting = new Map<number, Float64Array[]>();
  let next = 0;
  return tasks.map((task, index) => ({
    ...task,
    finish(outputs) {
      waiting.set(index, outputs);
      for (let ready = waiting.get(next); ready; ready = waiting.get(next)) {
        waiting.delete(next);
        tasks[next++].finish(ready);
      }
    },
  }));
}

/** The options for the part of a call that takes its progress from `start` to `end`. */
export function between(options: RunOptions, start: number, end: number): RunOptions {
  const { signal, engine, maxOutputBytes, onProgress } = options;
  const report = (fraction: number): void => onProgress?.(Math.min(end, start * (1 - fraction) + end * fraction));
  return { signal, engine, maxOutputBytes, onProgress: onProgress && end > start ? report : undefined };
}

/** The options for a step that is too short to report. */
export function quietly(options: RunOptions): RunOptions {
  return between(options, 0, 0);
}
