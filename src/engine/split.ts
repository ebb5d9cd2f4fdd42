// One grid transform across the pool. The Legendre stage is split by order and the Fourier stage by ring, and the
// amplitudes pass between them in tiles: views of one shared buffer, or buffers that move from worker to worker.
import { isShared } from '../core/buffers.js';
import {
  allOrders,
  cut,
  fourierCost,
  type GridJob,
  legendreCost,
  ORDER_BLOCK,
  passesOf,
  type Series,
  type Span,
} from './jobs.js';
import type { Pool, RunOnWorker } from './pool.js';
import type { Assignment } from './pool-worker.js';
import {
  CELL_LENGTH,
  countGroups,
  countPairs,
  forEachRing,
  groupsOf,
  packRows,
  rebasePairs,
  unpackRows,
} from './ring-pairs.js';
import { type Tile, tileLength } from './tasks.js';
import { mergePass, ordersOf } from './workspace.js';

/** What the parts of one call have in common. */
export interface Call {
  readonly pool: Pool;
  readonly maxHeapBytes: number;
  readonly signal?: AbortSignal;
  /** Hears the cost of each finished piece. */
  readonly advance: (cost: number) => void;
}

/** The costs between which a task outweighs its messages and does not delay an abort, in milliseconds. */
const SHORTEST_TASK = 1;
const LONGEST_TASK = 25;

/** Joins neighbouring spans into tasks that shrink towards the end, so that workers finish together. */
function joinSpans(spans: readonly Span[], costOf: (span: Span) => number, workers: number): Span[] {
  const tasks: Span[] = [];
  const { end: last } = spans[spans.length - 1];
  let { first } = spans[0];
  for (const { end } of spans) {
    const share = costOf({ first, end: last }) / (4 * workers);
    if (end === last || costOf({ first, end }) >= Math.max(SHORTEST_TASK, Math.min(LONGEST_TASK, share))) {
      tasks.push({ first, end });
      first = end;
    }
  }
  return tasks;
}

/** How many numbers the amplitudes of the job's largest pass take. */
export function scratchLength(job: GridJob, maxHeapBytes: number): number {
  return countGroups(passesOf(job, maxHeapBytes)[0]) * (job.series.lmax + 1) * CELL_LENGTH;
}

type MutableTile = Omit<Tile, 'values'> & { values?: Float64Array };

/** Runs the job on all workers. `scratch` is shared memory for the amplitudes, if there is such a thing. */
export async function runSplit(
  call: Call,
  job: GridJob,
  model: Assignment['model'],
  scratch?: Float64Array,
): Promise<void> {
  const { series } = job;
  for (const [index, pairs] of passesOf(job, call.maxHeapBytes).entries()) {
    const pairCount = countPairs(pairs);
    const groupCount = countGroups(pairs);
    const groupCost =
      fourierCost(series, pairCount, (job.values.length * pairs.length) / job.pairs.length) / groupCount;
    const ordersCost = (orders: Span): number => legendreCost(series, pairCount, orders);
    const groupsCost = ({ first, end }: Span): number => (end - first) * groupCost;
    const orderSpans = joinSpans(cut(allOrders(series), ORDER_BLOCK), ordersCost, call.pool.size);
    const groupSpans = joinSpans(cut({ first: 0, end: groupCount }, 1), groupsCost, call.pool.size);

    let used = 0;
    const byOrders = orderSpans.map((orders) =>
      groupSpans.map((groups): MutableTile => {
        const start = used;
        used += tileLength({ groups, orders });
        return { groups, orders, values: scratch?.subarray(start, used) };
      }),
    );
    const byGroups = groupSpans.map((_, column) => byOrders.map((row) => row[column]));
    const pass: Pass = { series, pairs, job, isFirst: index === 0 };

    const legendre = (): Promise<void> =>
      call.pool.forEach(byOrders, call.signal, async (tiles, run) => {
        await (job.kind === 'synthesis' ? synthesizeOrders(pass, tiles, run, model) : analyzeOrders(pass, tiles, run));
        call.advance(ordersCost(tiles[0].orders));
      });
    const fourier = (): Promise<void> =>
      call.pool.forEach(byGroups, call.signal, async (tiles, run) => {
        await (job.kind === 'synthesis' ? synthesizeRings(pass, tiles, run) : analyzeRings(pass, tiles, run));
        call.advance(groupsCost(tiles[0].groups));
      });
    for (const stage of job.kind === 'synthesis' ? [legendre, fourier] : [fourier, legendre]) await stage();
  }
}

interface Pass {
  readonly job: GridJob;
  readonly series: Series;
  readonly pairs: Float64Array;
  readonly isFirst: boolean;
}

function receive(tiles: MutableTile[], outputs: readonly Float64Array[]): void {
  outputs.forEach((values, index) => {
    tiles[index].values = values;
  });
}

function movable(tiles: readonly Tile[]): Float64Array[] {
  return tiles.flatMap(({ values }) => (values && !isShared(values) ? [values] : []));
}

async function synthesizeOrders(
  { series, pairs }: Pass,
  tiles: MutableTile[],
  run: RunOnWorker,
  model: Assignment['model'],
): Promise<void> {
  receive(tiles, await run({ task: { kind: 'synthesize-orders', series, pairs: pairs.slice(), tiles }, model }));
}

async function synthesizeRings({ job, series, pairs }: Pass, tiles: MutableTile[], run: RunOnWorker): Promise<void> {
  const own = groupsOf(pairs, tiles[0].groups.first, tiles[0].groups.end);
  const target = isShared(job.values) ? { pairs: own.slice(), output: job.values } : { pairs: rebasePairs(own) };
  const [rows] = await run({ task: { kind: 'synthesize-rings', series, tiles, ...target }, moved: movable(tiles) });
  if (rows) unpackRows(own, rows, job.values);
}

async function analyzeRings({ job, series, pairs }: Pass, tiles: MutableTile[], run: RunOnWorker): Promise<void> {
  const own = groupsOf(pairs, tiles[0].groups.first, tiles[0].groups.end);
  const kind = 'analyze-rings';
  if (isShared(job.values)) {
    receive(tiles, await run({ task: { kind, series, tiles, pairs: own.slice(), values: job.values } }));
  } else {
    const values = new Float64Array(forEachRing(own));
    packRows(own, job.values, values);
    receive(tiles, await run({ task: { kind, series, tiles, pairs: rebasePairs(own), values }, moved: [values] }));
  }
}

async function analyzeOrders(
  { job, series, pairs, isFirst }: Pass,
  tiles: MutableTile[],
  run: RunOnWorker,
): Promise<void> {
  const target = ordersOf(job.coefficients, series.lmax, tiles[0].orders);
  const output = isShared(target) ? target : undefined;
  const [result] = await run({
    task: { kind: 'analyze-orders', series, pairs: pairs.slice(), tiles, output, isFirstPass: isFirst },
    moved: movable(tiles),
  });
  if (result) mergePass(target, result, isFirst);
}
