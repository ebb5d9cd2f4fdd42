// Hands tasks to the queue and waits for their ends. All that counts is in Redis or on disk, so the submitter can be
// stopped and started again. It asks for states, since events are missed while a connection is down.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { JobsOptions, Queue } from 'bullmq';
import { explainSystemError } from '../file-errors.js';
import { QUEUE_NAME, type QueueOptions, withConnection } from './connection.js';
import { type TaskMessage, type TaskReport, toMessage } from './message.js';
import { settle } from './perform.js';
import { recordPathOf, stateFolderOf } from './records.js';
import type { Roots } from './roots.js';
import { countOf, createSealer, type Observer, type PlannedTask, placeOf, type Task } from './task.js';

/** The options of `runOnQueue`. */
export interface SubmitOptions extends QueueOptions {
  readonly roots: Roots;
  /** Further attempts after a failure that may pass. */
  readonly retries: number;
}

type TaskQueue = Queue<TaskMessage, TaskReport>;

interface Ticket {
  readonly task: Task;
  /** It follows from where the task writes, so the queue never holds two tasks for one file. */
  readonly id: string;
  readonly message: TaskMessage;
  isQueued: boolean;
}

/** Where a ticket stands: ended, at work with a share done, or neither. */
type Standing =
  | ({ readonly status: 'done' } & TaskReport)
  | { readonly status: 'failed'; readonly message: string }
  | { readonly status: 'active'; readonly share: number }
  | { readonly status: 'waiting' | 'held' };

const CHUNK = 256;
const POLL_MILLISECONDS = 200;
const BACKOFF_MILLISECONDS = 2000;
const IDLE_MILLISECONDS = 10_000;
/** Ended tasks stay in Redis for so long, for submitters that have yet to look. */
const KEPT = { age: 24 * 3600 };

/** Queues the tasks that are not finished, and returns when each has ended. */
export function runOnQueue(planned: readonly PlannedTask[], observer: Observer, options: SubmitOptions): Promise<void> {
  return withConnection(options, async ({ bullmq, client, closed, onError }) => {
    const defaultJobOptions: JobsOptions = {
      attempts: 1 + options.retries,
      backoff: { type: 'exponential', delay: BACKOFF_MILLISECONDS },
      removeOnComplete: KEPT,
      removeOnFail: KEPT,
    };
    const queue = new bullmq.Queue<TaskMessage, TaskReport>(QUEUE_NAME, { connection: client, defaultJobOptions });
    queue.on('error', onError);
    await queue.waitUntilReady();
    const tickets = await dropFinished(queue, await issueTickets(planned, options.roots), observer);
    if (tickets.length === 0) return;
    makeStateFolders(tickets);
    for (const chunk of inChunks(tickets)) await enqueue(queue, chunk);
    options.onNote(`Queued ${tickets.length} of ${countOf(planned.length)} at ${options.address.title}.`);
    await follow(queue, tickets, observer, options, closed);
  });
}

async function issueTickets(planned: readonly PlannedTask[], roots: Roots): Promise<Ticket[]> {
  const seal = createSealer();
  const tickets: Ticket[] = [];
  for (const each of planned) {
    const task = await seal(each);
    const message = toMessage(task, roots);
    const place = JSON.stringify([message.out, placeOf(task).name]);
    tickets.push({ task, id: `task-${createHash('sha256').update(place).digest('hex')}`, message, isQueued: false });
  }
  return tickets;
}

/** A task is not finished while another is queued that would overwrite its files: it must take that one's place. */
async function dropFinished(queue: TaskQueue, tickets: readonly Ticket[], observer: Observer): Promise<Ticket[]> {
  const left: Ticket[] = [];
  for (const chunk of inChunks(tickets)) {
    // The queue is asked before the disk, so a task that ends in between is seen in one of them.
    const jobs = await Promise.all(chunk.map(({ id }) => queue.getJob(id)));
    for (const [index, ticket] of chunk.entries()) {
      const job = jobs[index];
      const hasRival = job && job.finishedOn === undefined && !isDeepStrictEqual(job.data, ticket.message);
      if (hasRival || !(await settle(ticket.task))) left.push(ticket);
      else observer.onOutcome(ticket.task, { status: 'skipped' });
    }
  }
  return left;
}

/** By these a worker knows that its roots are the submitter's. */
function makeStateFolders(tickets: readonly Ticket[]): void {
  for (const folder of new Set(tickets.map(({ task }) => stateFolderOf(task)))) {
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw explainSystemError('write', folder, error);
    }
  }
}

/** Joins a like task that is under way, and replaces any other. One that a worker holds must end first. */
async function enqueue(queue: TaskQueue, tickets: readonly Ticket[]): Promise<void> {
  const areFree = await Promise.all(
    tickets.map(async (ticket) => {
      const job = await queue.getJob(ticket.id);
      if (!job) return true;
      ticket.isQueued = job.finishedOn === undefined && isDeepStrictEqual(job.data, ticket.message);
      return !ticket.isQueued && (await queue.remove(ticket.id)) === 1;
    }),
  );
  const fresh = tickets.filter((_, index) => areFree[index]);
  if (fresh.length === 0) return;
  await queue.addBulk(fresh.map(({ id, message }) => ({ name: message.command, data: message, opts: { jobId: id } })));
  for (const ticket of fresh) ticket.isQueued = true;
}

async function follow(
  queue: TaskQueue,
  tickets: readonly Ticket[],
  observer: Observer,
  { onNote }: SubmitOptions,
  signal: AbortSignal,
): Promise<void> {
  const pending = new Set(tickets);
  let hintTime = Date.now() + IDLE_MILLISECONDS;
  let unseen = 0;
  while (pending.size > 0) {
    let underWay = 0;
    // Workers take tasks in sequence, so after a chunk that only waits there is no news.
    for (const chunk of inChunks(pending)) {
      await enqueue(
        queue,
        chunk.filter(({ isQueued }) => !isQueued),
      );
      const standings = await Promise.all(chunk.map((ticket) => standingOf(queue, ticket)));
      if (standings.every(({ status }) => status === 'waiting')) break;
      hintTime = Number.POSITIVE_INFINITY;
      for (const [index, standing] of standings.entries()) {
        if (standing.status === 'active') underWay += standing.share;
        if (standing.status !== 'done' && standing.status !== 'failed') continue;
        const { task } = chunk[index];
        if (standing.status === 'done') {
          for (const warning of standing.warnings) observer.onWarning(warning);
          if (!existsSync(recordPathOf(task))) unseen++;
        }
        pending.delete(chunk[index]);
        observer.onOutcome(task, standing);
      }
    }
    observer.onProgress(underWay);
    if (Date.now() > hintTime) {
      onNote('No worker has taken a task of this job yet. "tesseral worker" starts one.');
      hintTime = Number.POSITIVE_INFINITY;
    }
    if (pending.size > 0) await sleep(POLL_MILLISECONDS, undefined, { signal });
  }
  // Not a failure, since a network file system may show new files late.
  if (unseen > 0)
    onNote(`warning: The files of ${countOf(unseen)} cannot be seen from here. Check the workers' --root.`);
}

/** From the job's own fields. To ask for its state would have Redis search the list of all tasks that wait. */
async function standingOf(queue: TaskQueue, ticket: Ticket): Promise<Standing> {
  if (!ticket.isQueued) return { status: 'held' };
  const job = await queue.getJob(ticket.id);
  if (!job) {
    // Redis has lost it. If it was done, the worker will find that out.
    ticket.isQueued = false;
    return { status: 'held' };
  }
  if (!isDeepStrictEqual(job.data, ticket.message)) {
    return { status: 'failed', message: 'A later submission, with other settings or inputs, has taken its place.' };
  }
  if (job.returnvalue) return { status: 'done', warnings: job.returnvalue.warnings };
  if (job.finishedOn) return { status: 'failed', message: explainFailure(job.failedReason ?? '', job.attemptsMade) };
  return job.processedOn ? { status: 'active', share: Number(job.progress) || 0 } : { status: 'waiting' };
}

function explainFailure(reason: string, attempts: number): string {
  if (/^job stalled/.test(reason)) return 'Its workers died or hung again and again. Do they have enough memory?';
  return attempts > 1 ? `${reason} (${attempts} attempts)` : reason;
}

function* inChunks<Item>(items: Iterable<Item>): Generator<Item[]> {
  let chunk: Item[] = [];
  for (const item of items) {
    if (chunk.push(item) < CHUNK) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}
