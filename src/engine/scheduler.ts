import { allocateValues, canShareMemory, isShared } from '../core/buffers.js';
import { unlessAborted } from './breathe.js';
import type { CallJob } from './calls.js';
import { batchesOf, costOf, type GridJob, type Job, type PointJob, slicePoints } from './jobs.js';
import { copyInSlices } from './models.js';
import type { RunOnWorker } from './pool.js';
import type { Assignment } from './pool-worker.js';
import { type Call, runSplit, scratchLength } from './split.js';

/** In a batch, a transform below this cost in milliseconds goes to one worker whole. */
const WHOLE_JOB_COST = 40;

/** Shared memory up to this size is kept for the next transform, which then need not map it again. */
const KEPT_SCRATCH_BYTES = 2 ** 26;

/** Spreads the jobs of a call over a pool. */
export class Scheduler {
  #scratch?: Float64Array;
  #lastSplit: Promise<unknown> = Promise.resolve();

  async run(call: Call, jobs: readonly Job[]): Promise<void> {
    const whole: GridJob[] = [];
    for (const job of jobs) {
      if (job.kind === 'calls') await runCalls(call, job);
      else if (job.kind === 'points') await runPoints(call, job);
      else if (jobs.length >= call.pool.size && jobs.length > 1 && costOf(job) < WHOLE_JOB_COST) whole.push(job);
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
    const result = unlessAborted(previous, call.signal).then(async () => {
      const scratch = this.#scratchFor(scratchLength(job, call.maxHeapBytes));
      if (job.kind === 'analysis') return runSplit(call, job, undefined, scratch);
      return withModel(call, job, (model) => runSplit(call, job, model, scratch));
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

/** Calls `use` with the job's coefficients in a form that workers can reach. */
async function withModel(
  { pool, signal }: Call,
  { coefficients }: GridJob | PointJob,
  use: (model: Assignment['model']) => Promise<void>,
): Promise<void> {
  if (isShared(coefficients)) return use(coefficients);
  if (canShareMemory()) {
    const copy = allocateValues(coefficients.length);
    await copyInSlices(coefficients, copy, signal);
    return use(copy);
  }
  const model = await pool.models.acquire(coefficients, signal);
  try {
    await use(model);
  } finally {
    pool.models.release(model);
  }
}

function runCalls({ pool, signal, advance }: Call, job: CallJob): Promise<void> {
  return pool.forEach([...job.costs.keys()], signal, async (index, run) => {
    const { name, arguments: given } = job.prepare(index);
    const moved: Float64Array[] = [];
    // A view would carry its whole buffer into the message.
    const portable = given.map((value) => {
      if (typeof value === 'number' || 'output' in value || isShared(value.input)) return value;
      return { input: moved[moved.push(value.input.slice()) - 1] };
    });
    job.finish(index, await run({ task: { kind: 'call', call: { name, arguments: portable } }, moved }));
    advance(job.costs[index]);
  });
}

function runPoints(call: Call, job: PointJob): Promise<void> {
  return withModel(call, job, (model) =>
    call.pool.forEach(batchesOf(job), call.signal, async (span, run) => {
      const batch = slicePoints(job, span);
      const { kind, series, parallels, longitudes } = batch;
      const [values] = await run({ task: { kind, job: { kind, series, parallels, longitudes } }, model });
      batch.values.set(values);
      call.advance(costOf(batch));
    }),
  );
}

async function runWhole(call: Call, job: GridJob, run: RunOnWorker): Promise<void> {
  const { kind, series, pairs } = job;
  const target = kind === 'synthesis' ? job.values : job.coefficients;
  const output = isShared(target) ? target : target.length;
  const send = async (assignment: Assignment): Promise<void> => {
    const [result] = await run(assignment);
    if (result) target.set(result);
  };
  if (kind === 'synthesis') {
    return withModel(call, job, (model) => send({ task: { kind, job: { kind, series, pairs }, output }, model }));
  }
  const moved = isShared(job.values) ? [] : [job.values.slice()];
  return send({ task: { kind, job: { kind, series, pairs, values: moved[0] ?? job.values }, output }, moved });
}
