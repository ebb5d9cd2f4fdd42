// The record that a finished task leaves beside its files: what was asked for, and the digest of each file.
// Each task has its own, so processes that share a folder need no lock.
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { digestOf } from './digest.js';
import { mapInputs, outputsOf, type PlannedTask, placeOf, type Task } from './task.js';

const RECORD_VERSION = 1;

interface TaskRecord {
  readonly version: number;
  /** For the reader only: another release does not make finished work void. */
  readonly tesseral: string;
  readonly task: object;
  readonly files: Readonly<Record<string, string>>;
}

/** The hidden folder for a task's record and drafts. */
export function stateFolderOf(task: PlannedTask): string {
  return join(placeOf(task).folder, '.tesseral');
}

export function recordPathOf(task: PlannedTask): string {
  return join(stateFolderOf(task), `${placeOf(task).name}.json`);
}

/** All that decides the content of the files. An input's folder does not, but its name may become the model's. */
function fingerprintOf({ command, settings, inputs, sha256 }: Task): object {
  const deciding = Object.entries(settings).filter(([key]) => key !== 'maxOutputMib');
  return {
    command,
    settings: Object.fromEntries(deciding.sort(([first], [second]) => (first < second ? -1 : 1))),
    inputs: mapInputs(inputs, (path, key) => ({ name: basename(path), sha256: sha256[key] })),
  };
}

/** The text of the record for files with these digests. */
export function formatRecord(task: Task, files: TaskRecord['files']): string {
  const record: TaskRecord = { version: RECORD_VERSION, tesseral: TESSERAL_VERSION, task: fingerprintOf(task), files };
  return `${JSON.stringify(record, undefined, 2)}\n`;
}

/** Whether the task has been done with these inputs and settings, and its files are still as it wrote them. */
export async function isFinished(task: Task): Promise<boolean> {
  const record: Partial<TaskRecord> | undefined = await readFile(recordPathOf(task), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  if (record?.version !== RECORD_VERSION || !isDeepStrictEqual(record.task, fingerprintOf(task))) return false;
  for (const { name } of outputsOf(task)) {
    const path = join(placeOf(task).folder, name);
    if ((await digestOf(path).catch(() => 'unreadable')) !== record.files?.[name]) return false;
  }
  return true;
}
