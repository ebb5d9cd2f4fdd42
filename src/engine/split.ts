// One grid transform across the pool. The Legendre stage is split by order and the Fourier stage by ring, and the
// amplitudes pass between them in tiles: views of one shared buffer, or buffers that move from worker to worker.
import { isShared } from '../core/buffers.js';
import { type GridJob, groupCost, ordersCost, passesOf } from './jobs.js';
import type { Pool, RunOnWorker } from './pool.js';
import type { Model } from './pool-worker.js';
import { countGroups, forEachRing, groupsOf, packRows, type Rings, rebasePairs, unpackRows } from './ring-pairs.js';
import { allOrders, blockSize, cut, type Span, unpackOrders } from './series.js';
import { tileLength } from './stages.js';
import type { TileSlot } from './tasks.js';

/** What the parts of one call have in common. */
export interface Call {
  readonly pool: Pool;
  readonly maxHeapBytes: number;
  readonly signal?: AbortSignal;
  /** Hears the cost of each finished piece. */
  readonly advance: (cost: number) => void;
}

interface Pass {
  readonly job: GridJob;
  readonly models: readonly Model[];
  readonly rings: Rings;
  readonly isFirst: boolean;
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

/** Runs the job on all workers. `scratch` is shared memory for the amplitudes, if there is such a thing. */
export async function runSplit(
  call: Call,
  job: GridJob,
  models: readonly Model[],
  scratch?: Float64Array,
): Promise<void> {
  const { series } = job;
  const { pool, signal, advance } = call;
  for (const [index, { pairs, meridian }] of passesOf(job, call.maxHeapBytes).entries()) {
    // A view would carry its whole buffer into every message.
    const rings = { pairs: pairs.slice(), meridian };
    const costOfOne = groupCost(series, rings);
    const costOfGroups = ({ first, end }: Span): number => (end - first) * costOfOne;
    const costOfOrders = (orders: Span): number => ordersCost(series, rings, orders);
    const orderSpans = joinSpans(cut(allOrders(series), blockSize(series)), costOfOrders, pool.size);
    const groupSpans = joinSpans(cut({ first: 0, end: countGroups(pairs) }, 1), costOfGroups, pool.size);

    let used = 0;
    const byOrders = orderSpans.map((orders) =>
      groupSpans.map((groups): TileSlot => {
        const start = used;
        used += tileLength(series, { groups, orders });
        return { groups, orders, values: scratch?.subarray(start, used) };
      }),
    );
    const byGroups = groupSpans.map((_, column) => byOrders.map((row) => row[column]));
    const pass = { job, models, rings, isFirst: index === 0 };
    const isSynthesis = job.kind === 'synthesis';

    const legendre = (): Promise<void> =>
      pool.forEach(byOrders, signal, async (tiles, run) => {
        await (isSynthesis ? synthesizeOrders : analyzeOrders)(pass, tiles, run);
        advance(costOfOrders(tiles[0].orders));
      });
    const fourier = (): Promise<void> =>
      pool.forEach(byGroups, signal, async (tiles, run) => {
        await (isSynthesis ? synthesizeRings : analyzeRings)(pass, tiles, run);
        advance(costOfGroups(tiles[0].groups));
      });
    for (const stage of isSynthesis ? [legendre, fourier] : [fourier, legendre]) await stage();
  }
}

function receive(tiles: TileSlot[], outputs: readonly Float64Array[]): void {
  outputs.forEach((values, index) => {
    tiles[index].values = values;
  });
}

async function synthesizeOrders(
  { job: { series }, models, rings }: Pass,
  tiles: TileSlot[],
  run: RunOnWorker,
): Promise<void> {
  receive(tiles, await run({ kind: 'synthesize-orders', series, rings, tiles }, models));
}

async function analyzeOrders({ job, rings, isFirst }: Pass, tiles: TileSlot[], run: RunOnWorker): Promise<void> {
  const { series } = job;
  const coefficients = job.coefficients.every(isShared) ? job.coefficients : [];
  const blocks = cut(tiles[0].orders, blockSize(series));
  const results = await run({ kind: 'analyze-orders', series, rings, tiles, coefficients, isFirstPass: isFirst });
  for (const [index, packed] of results.entries())
    unpackOrders(series, blocks[index], packed, job.coefficients, isFirst);
}

async function synthesizeRings(
  { job: { series, values }, rings }: Pass,
  tiles: TileSlot[],
  run: RunOnWorker,
): Promise<void> {
  const pairs = groupsOf(rings.pairs, tiles[0].groups.first, tiles[0].groups.end).slice();
  const target = values.every(isShared)
    ? { rings: { pairs }, values }
    : { rings: { pairs: rebasePairs(pairs) }, values: values.map(() => forEachRing(pairs)) };
  const results = await run({ kind: 'synthesize-rings', series, tiles, ...target });
  for (const [component, rows] of results.entries()) unpackRows(pairs, rows, values[component]);
}

async function analyzeRings(
  { job: { series, values }, rings }: Pass,
  tiles: TileSlot[],
  run: RunOnWorker,
): Promise<void> {
  const pairs = groupsOf(rings.pairs, tiles[0].groups.first, tiles[0].groups.end).slice();
  const source = values.every(isShared)
    ? { rings: { pairs }, values }
    : {
        rings: { pairs: rebasePairs(pairs) },
        values: values.map((field) => packRows(pairs, field, new Float64Array(forEachRing(pairs)))),
      };
  receive(tiles, await run({ kind: 'analyze-rings', series, tiles, ...source }));
}
