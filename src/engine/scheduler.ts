import { allocateValues, canShareMemory, isShared, type RealArray } from '../core/buffers.js';
import { unlessAborted } from './breathe.js';
import type { CallJob } from './calls.js';
import {
  amplitudeCount,
  batchesOf,
  costOf,
  type GridJob,
  type Job,
  type PointJob,
  passesOf,
  slicePoints,
} from './jobs.js';
import { copyInSlices } from './models.js';
import type { RunOnWorker } from './pool.js';
import type { Model } from './pool-worker.js';
import { type Call, runSplit } from './split.js';

/** In a batch, a transform below this cost in milliseconds goes to one worker whole. */
const WHOLE_JOB_COST = 40;

/** Shared memory up to this size is kept for the next transform, which then need not map it again. */
const KEPT_SCRATCH_BYTES = 2 ** 27;

/** Spreads the jobs of a call over a pool. */
export class Scheduler {
  #scratch?: Float64Array;
  #lastSplit: Promise<unknown> = Promise.resolve();

  async run(call: Call, jobs: readonly Job[]): Promise<void> {
    const whole: GridJob[] = [];
    for (const job of jobs) {
      if (job.kind === 'calls') await runCalls(call, job);
      else if (job.kind === 'points') await runPoints(call, job);
      else if (jobs.length >= Math.max(2, call.pool.size) && costOf(job) < WHOLE_JOB_COST) whole.push(job);
      else await this.#split(call, job);
    }
    await call.pool.forEach(whole, call.signal, async (job, run) => {
      await runWhole(call, job, run);
      call.advance(costOf(job));
    });
  }

  /** A split transform uses every worker, so several at once would only multiply the memory. They take turns. */
  async #split(call: Call, job: GridJob): Promise<void> {
    const previous = this.#lastSplit;
    const result = unlessAborted(previous, call.signal).then(() => {
      const scratch = this.#scratchFor(amplitudeCount(job.series, passesOf(job, call.maxHeapBytes)[0]));
      return withModels(call, job, (models) => runSplit(call, job, models, scratch));
    });
    this.#lastSplit = Promise.allSettled([previous, result]).then(() => {});
    await result;
  }

  #scratchFor(length: number): Float64Array | undefined {
    if (!canShareMemory()) return undefined;
    if (this.#scratch && this.#scratch.length >= length) return this.#scratch;
    const scratch = allocateValues(length);
    if (scratch.byteLength <= KEPT_SCRATCH_BYTES) this.#scratch = scratch;
    return scratch;
  }
}

/** Calls `use` with the coefficients that the job reads, in a form that workers can reach. */
async function withModels(
  { pool, signal }: Call,
  job: GridJob | PointJob,
  use: (models: readonly Model[]) => Promise<void>,
): Promise<void> {
  const models: Model[] = [];
  try {
    for (const values of job.kind === 'analysis' ? [] : job.coefficients) {
      if (isShared(values)) models.push(values);
      else if (canShareMemory()) models.push(await copyInSlices(values, allocateValues(values.length), signal));
      else models.push(await pool.models.acquire(values, signal));
    }
    await use(models);
  } finally {
    for (const model of models) if ('id' in model) pool.models.release(model);
  }
}

/** Shared memory as it is; of other memory a copy that can move. */
function portable<Values extends RealArray>(values: Values): Values {
  return isShared(values) ? values : (values.slice() as Values);
}

function runCalls({ pool, signal, advance }: Call, job: CallJob): Promise<void> {
  return pool.forEach([...job.costs.keys()], signal, async (index, run) => {
    const { name, arguments: given } = job.prepare(index);
    const sent = given.map((value) =>
      typeof value === 'object' && 'input' in value ? { input: portable(value.input) } : value,
    );
    job.finish(index, await run({ kind: 'call', call: { name, arguments: sent } }));
    advance(job.costs[index]);
  });
}

function runPoints(call: Call, job: PointJob): Promise<void> {
  return withModels(call, job, (models) =>
    call.pool.forEach(batchesOf(job), call.signal, async (span, run) => {
      const batch = slicePoints(job, span);
      const { kind, series, parallels, longitudes } = batch;
      const results = await run(
        { kind, series, parallels, longitudes, values: batch.values.map(({ length }) => length) },
        models,
      );
      for (const [component, values] of results.entries()) batch.values[component].set(values);
      call.advance(costOf(batch));
    }),
  );
}

function runWhole(call: Call, job: GridJob, run: RunOnWorker): Promise<void> {
  const { kind, series, rings } = job;
  const toSlot = <Values extends RealArray>(values: Values): Values | number =>
    isShared(values) ? values : values.length;
  const arrays =
    kind === 'synthesis'
      ? { coefficients: [], values: job.values.map(toSlot) }
      : { coefficients: job.coefficients.map(toSlot), values: job.values.map(portable) };
  const returned = (kind === 'synthesis' ? job.values : job.coefficients).filter((target) => !isShared(target));
  return withModels(call, job, async (models) => {
    const results = await run({ kind, series, rings, ...arrays }, models);
    for (const [index, target] of returned.entries()) target.set(results[index]);
  });
}
