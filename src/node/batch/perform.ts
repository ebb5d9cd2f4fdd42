// Does one task so that it can be killed at any moment, or be done twice at once, without harm: its files are drafted
// in a folder of this attempt, then renamed into place, and the record goes last.
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TesseralError } from '../../core/errors.js';
import type { RunOptions } from '../../engine/options.js';
import type { Tile } from '../../gis/tiles/scheme.js';
import { type PlannedFile, writeFilesAtomically } from '../atomic-write.js';
import { explainSystemError } from '../file-errors.js';
import { inLanes } from '../lanes.js';
import { digestOf } from './digest.js';
import { formatRecord, isFinished, recordPathOf, stateFolderOf } from './records.js';
import { outputsOf, placeOf, type Task } from './task.js';

/** Readies a task, and gives a function for the content of each of its files. */
export type Producer = (
  task: Task,
  options: Pick<PerformOptions, 'onProgress' | 'onWarning'>,
) => Promise<(tile?: Tile) => Promise<PlannedFile['content']>>;

/** The options of `performTask`. */
export interface PerformOptions extends Pick<RunOptions, 'signal' | 'onProgress'> {
  readonly onWarning?: (warning: string) => void;
  /** Refuses a path that must be neither read nor written. */
  readonly guard?: (path: string) => void;
}

/** An attempt that has written nothing for so long was killed. */
const ABANDONED_MILLISECONDS = 10 * 60 * 1000;

/** Writes the files of a task, unless they are there. */
export async function performTask(task: Task, produce: Producer, options: PerformOptions): Promise<'done' | 'skipped'> {
  const { signal, guard } = options;
  if (guard) for (const path of pathsOf(task)) guard(path);
  if (await settle(task)) return 'skipped';

  const attempts = attemptsFolderOf(task);
  removeAbandoned(attempts);
  const own = join(attempts, randomBytes(8).toString('hex'));
  // Synchronous, so that a signal handler may abort and exit at once.
  const discard = (): void =>
    ifPossible(() => {
      rmSync(own, { recursive: true, force: true });
      rmdirSync(attempts);
    });
  signal?.addEventListener('abort', discard);
  try {
    // A folder that cannot be written shows before the work, not after.
    writing(task.out, () => mkdirSync(own, { recursive: true }));
    await writeOutputs(task, await produce(task, options), own, options);
    removeAll(attempts);
  } catch (error) {
    discard();
    // An attempt that finishes first removes the drafts of all others.
    if (signal?.aborted || !(await settle(task))) throw error;
  } finally {
    signal?.removeEventListener('abort', discard);
  }
  return 'done';
}

/** Whether the task is finished. If so, removes the drafts that killed attempts have left. */
export async function settle(task: Task): Promise<boolean> {
  const finished = await isFinished(task);
  if (finished) removeAll(attemptsFolderOf(task));
  return finished;
}

async function writeOutputs(
  task: Task,
  contentOf: Awaited<ReturnType<Producer>>,
  drafts: string,
  { signal, onProgress }: PerformOptions,
): Promise<void> {
  const { folder } = placeOf(task);
  const files = outputsOf(task).map((output, index) => ({
    ...output,
    target: join(folder, output.name),
    draft: join(drafts, `${index}`),
    sha256: '',
  }));
  const record = { target: recordPathOf(task), draft: join(drafts, 'record') };
  const write = ({ draft, target }: typeof record, content: PlannedFile['content']): Promise<void> => {
    writing(target, () => mkdirSync(drafts, { recursive: true }));
    return writeFilesAtomically([{ path: draft, content }], signal).catch((error) => {
      const isOfSystem = error instanceof TesseralError && error.code === 'file-system' && error.cause;
      throw isOfSystem ? explainSystemError('write', target, error.cause) : error;
    });
  };

  let written = 0;
  await inLanes(files.values(), async (file) => {
    await write(file, await contentOf(file.tile));
    // Of the draft: what is at the target may by now come from a run with other settings.
    file.sha256 = await digestOf(file.draft);
    onProgress?.(++written / files.length);
  });
  await write(record, formatRecord(task, Object.fromEntries(files.map(({ name, sha256 }) => [name, sha256]))));
  for (const { draft, target } of [...files, record]) {
    writing(target, () => {
      mkdirSync(dirname(target), { recursive: true });
      renameSync(draft, target);
    });
  }
}

/** All that a task reads or writes. A link at a file's place is followed in reading, but replaced within its folder. */
function pathsOf(task: Task): Set<string> {
  const files = [recordPathOf(task), ...outputsOf(task).map(({ name }) => join(placeOf(task).folder, name))];
  return new Set([...Object.values(task.inputs), ...files, ...files.map(dirname), attemptsFolderOf(task)]);
}

function attemptsFolderOf(task: Task): string {
  return join(stateFolderOf(task), `${placeOf(task).name}.drafts`);
}

/** Frees their space for this attempt. Younger ones may be alive, and stay until the task is finished. */
function removeAbandoned(attempts: string): void {
  ifPossible(() => {
    for (const attempt of readdirSync(attempts).map((name) => join(attempts, name))) {
      const paths = [attempt, ...readdirSync(attempt).map((name) => join(attempt, name))];
      if (paths.every((path) => Date.now() - statSync(path).mtimeMs > ABANDONED_MILLISECONDS)) removeAll(attempt);
    }
  });
}

function removeAll(folder: string): void {
  ifPossible(() => rmSync(folder, { recursive: true, force: true }));
}

function ifPossible(clearUp: () => void): void {
  try {
    clearUp();
  } catch {
    // Another process is at work there. What stays is hidden, and goes with the next run.
  }
}

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw explainSystemError('write', path, error);
  }
}
