// A worker: takes tasks from the queue, one at a time, until it is stopped.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Job } from 'bullmq';
import { messageOf, TesseralError } from '../../core/errors.js';
import { QUEUE_NAME, type QueueOptions, withConnection } from './connection.js';
import { fromMessage, type TaskMessage, type TaskReport } from './message.js';
import { type Producer, performTask } from './perform.js';
import { stateFolderOf } from './records.js';
import type { Roots } from './roots.js';
import { mayPass, titleOf } from './task.js';

/** The options of `serveQueue`. */
export interface ServeOptions extends QueueOptions {
  readonly roots: Roots;
  /** A task whose worker gives no sign of life for so many milliseconds goes to another. */
  readonly stallTimeout: number;
  readonly signal: AbortSignal;
}

/** A task that takes down more workers than this is taken to be the cause. */
const MAX_STALLS = 5;
const PROGRESS_MILLISECONDS = 1000;

/** Ends only with an error: a queue that cannot be reached, or stays away. */
export function serveQueue(produce: Producer, options: ServeOptions): Promise<void> {
  const { address, roots, stallTimeout, onNote } = options;
  return withConnection(options, async ({ bullmq, client, closed, onError }) => {
    const handle = (job: Job<TaskMessage>): Promise<TaskReport> =>
      doJob(job, produce, options).catch((error) => {
        onNote(`failed: ${messageOf(error)}`);
        throw new (mayPass(error) ? Error : bullmq.UnrecoverableError)(`On ${hostname()}: ${messageOf(error)}`);
      });
    const worker = new bullmq.Worker<TaskMessage>(QUEUE_NAME, handle, {
      connection: client,
      lockDuration: stallTimeout,
      stalledInterval: Math.ceil(stallTimeout / 2),
      maxStalledCount: MAX_STALLS,
      runRetryDelay: 1000,
    });
    worker.on('error', onError);
    try {
      const ended = once(closed, 'abort');
      await Promise.race([worker.waitUntilReady(), ended]);
      onNote(`Waiting for tasks from ${address.title}, with files under ${roots}.`);
      await ended;
    } finally {
      await worker.close(true);
    }
  });
}

async function doJob(
  job: Job<TaskMessage>,
  produce: Producer,
  { roots, signal, onNote }: ServeOptions,
): Promise<TaskReport> {
  const task = fromMessage(job.data, roots);
  if (!existsSync(stateFolderOf(task))) {
    throw new TesseralError(
      'file-system',
      `The submitter made a folder that is not at ${stateFolderOf(task)}. Is --root the folder that it shares?`,
    );
  }
  let told = performance.now();
  const onProgress = (share: number): void => {
    if (performance.now() - told < PROGRESS_MILLISECONDS) return;
    told = performance.now();
    // The work goes on while the queue is away.
    job.updateProgress(share).catch(() => {});
  };
  onNote(`started ${titleOf(task)}`);
  const warnings = new Set<string>();
  const onWarning = (warning: string): void => void warnings.add(warning);
  onNote(`${await performTask(task, produce, { signal, onProgress, onWarning, guard: roots.guard })} ${titleOf(task)}`);
  for (const warning of warnings) onNote(`warning: ${warning}`);
  return { warnings: [...warnings] };
}
