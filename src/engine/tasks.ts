// The pieces of a job that a worker runs. An output that is given is shared memory and is written in place; one that
// is left out is allocated here and transferred back.
import { orderOffset } from '../core/layout.js';
import { type KernelCall, runCall } from './calls.js';
import { cut, type GridJob, ORDER_BLOCK, type PointJob, type Series, type Span } from './jobs.js';
import type { Kernels } from './kernels.js';
import { CELL_LENGTH, countGroups, forEachRing } from './ring-pairs.js';
import { runAtOnce } from './steps.js';
import { ordersOf, Workspace } from './workspace.js';

/** The amplitudes of some groups and some orders, by group and then by order. */
export interface Tile {
  readonly groups: Span;
  readonly orders: Span;
  readonly values?: Float64Array;
}

/** One stage of a pass: the Legendre stage on a span of orders, or the Fourier stage on a span of groups. */
interface Stage {
  readonly series: Series;
  readonly pairs: Float64Array;
  readonly tiles: readonly Tile[];
}

export type Task =
  | { readonly kind: 'call'; readonly call: KernelCall }
  | { readonly kind: 'synthesis'; readonly job: Omit<GridJob, 'coefficients' | 'values'>; readonly output: Output }
  | { readonly kind: 'analysis'; readonly job: Omit<GridJob, 'coefficients'>; readonly output: Output }
  | { readonly kind: 'points'; readonly job: Omit<PointJob, 'coefficients' | 'values'> }
  | ({ readonly kind: 'synthesize-orders' } & Stage)
  | ({ readonly kind: 'synthesize-rings'; readonly output?: Float64Array } & Stage)
  | ({ readonly kind: 'analyze-rings'; readonly values: Float64Array } & Stage)
  | ({ readonly kind: 'analyze-orders'; readonly output?: Float64Array; readonly isFirstPass: boolean } & Stage);

/** Shared memory to write to, or the length of an array to return. */
type Output = Float64Array | number;

export function tileLength({ groups, orders }: Tile): number {
  return (groups.end - groups.first) * (orders.end - orders.first) * CELL_LENGTH;
}

/** The task's arrays that may be shared memory. */
export function arraysOf(task: Task): (Float64Array | undefined)[] {
  return [
    'output' in task && typeof task.output === 'object' ? task.output : undefined,
    task.kind === 'analysis' ? task.job.values : undefined,
    task.kind === 'analyze-rings' ? task.values : undefined,
    'tiles' in task ? task.tiles[0].values : undefined,
    ...(task.kind === 'call' ? task.call.arguments : []).map((given) =>
      typeof given === 'object' && 'input' in given ? given.input : undefined,
    ),
  ];
}

/** Runs a task. `model` is the set of coefficients that a synthesis reads. Returns what it had to allocate. */
export function runTask(kernels: Kernels, task: Task, model: Float64Array): Float64Array[] {
  if (task.kind === 'call') return runCall(kernels, task.call);
  const allocated: Float64Array[] = [];
  const obtain = (output: Output): Float64Array => {
    if (typeof output !== 'number') return output;
    allocated.push(new Float64Array(output));
    return allocated[allocated.length - 1];
  };
  if (task.kind === 'synthesis') {
    runAtOnce(kernels, { ...task.job, coefficients: model, values: obtain(task.output) });
  } else if (task.kind === 'analysis') {
    runAtOnce(kernels, { ...task.job, coefficients: obtain(task.output) });
  } else if (task.kind === 'points') {
    runAtOnce(kernels, { ...task.job, coefficients: model, values: obtain(task.job.longitudes.length) });
  } else {
    const tiles = task.tiles.map((tile) => ({ ...tile, values: obtain(tile.values ?? tileLength(tile)) }));
    if (task.kind === 'synthesize-orders') {
      runOrders(kernels, task, tiles, model, undefined);
    } else if (task.kind === 'analyze-orders') {
      const { first, end } = tiles[0].orders;
      const length = orderOffset(task.series.lmax, end) - orderOffset(task.series.lmax, first);
      runOrders(kernels, task, tiles, obtain(task.output ?? length), task.isFirstPass || !task.output);
    } else {
      const values = task.kind === 'analyze-rings' ? task.values : obtain(task.output ?? forEachRing(task.pairs));
      runRings(kernels, task, tiles, values, task.kind === 'analyze-rings');
    }
  }
  return allocated;
}

function cellsOf({ groups, orders, values }: Required<Tile>, group: number, block: Span): Float64Array {
  const start = ((group - groups.first) * (orders.end - orders.first) + block.first - orders.first) * CELL_LENGTH;
  return values.subarray(start, start + (block.end - block.first) * CELL_LENGTH);
}

/** The tiles share their orders. A synthesis has no `isFirstPass`, and reads the whole model in `coefficients`. */
function runOrders(
  kernels: Kernels,
  { series, pairs }: Stage,
  tiles: readonly Required<Tile>[],
  coefficients: Float64Array,
  isFirstPass: boolean | undefined,
): void {
  const { orders } = tiles[0];
  const workspace = new Workspace(kernels, series, pairs, { groups: countGroups(pairs), orders: ORDER_BLOCK });
  const forEachGroup = (block: Span, copy: (outside: Float64Array, inside: Float64Array) => void): void => {
    for (const tile of tiles) {
      for (let group = tile.groups.first; group < tile.groups.end; group++) {
        copy(cellsOf(tile, group, block), workspace.cells(group, block));
      }
    }
  };
  try {
    for (const block of cut(orders, ORDER_BLOCK)) {
      if (isFirstPass === undefined) {
        workspace.synthesizeOrders(block, ordersOf(coefficients, series.lmax, block));
        forEachGroup(block, (outside, inside) => outside.set(inside));
      } else {
        const [start, end] = [block.first, block.end].map(
          (order) => orderOffset(series.lmax, order) - orderOffset(series.lmax, orders.first),
        );
        forEachGroup(block, (outside, inside) => inside.set(outside));
        workspace.analyzeOrders(block, coefficients.subarray(start, end), isFirstPass);
      }
    }
  } finally {
    workspace.release();
  }
}

/** The tiles share their groups, and `pairs` holds just these. */
function runRings(
  kernels: Kernels,
  { series, pairs }: Stage,
  tiles: readonly Required<Tile>[],
  values: Float64Array,
  isAnalysis: boolean,
): void {
  const { groups } = tiles[0];
  const workspace = new Workspace(kernels, series, pairs, { groups: 1, orders: series.lmax + 1 });
  try {
    for (let group = groups.first; group < groups.end; group++) {
      if (isAnalysis) workspace.analyzeGroup(group - groups.first, values);
      for (const tile of tiles) {
        const outside = cellsOf(tile, group, tile.orders);
        const inside = workspace.cells(0, tile.orders);
        if (isAnalysis) outside.set(inside);
        else inside.set(outside);
      }
      if (!isAnalysis) workspace.synthesizeGroup(group - groups.first, values);
    }
  } finally {
    workspace.release();
  }
}
