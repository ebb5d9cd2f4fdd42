// Every combination of the entries of a job's lists, and the path that each writes.
import { basename, dirname, join, resolve } from 'node:path';
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { followLinks } from '../paths.js';
import { AXES, type AxisKey, type Entry, type Job } from './job-file.js';
import { type PlannedTask, placeOf } from './task.js';

/** All tasks are held in memory, and in that of Redis. */
export const MAX_TASKS = 1_000_000;

/** One run of a command, with the entries that it comes from for messages. */
export interface Combination {
  readonly run: PlannedTask;
  readonly origin: string;
}

const PLACEHOLDERS: readonly string[] = Object.values(AXES);

export function checkTaskCount(count: number): void {
  if (count <= MAX_TASKS) return;
  throw new TesseralError('limit-exceeded', `The job has more than ${MAX_TASKS} tasks. Split it, or ask for less.`);
}

/** The runs of a job, with those of one model together. Refuses a job in which one would overwrite another. */
export function combine(job: Job): Combination[] {
  checkTaskCount(job.axes.reduce((count, entries) => count * entries.length, 1));
  const choices = job.axes.reduce<Entry[][]>(
    (earlier, entries) => earlier.flatMap((chosen) => entries.map((entry) => [...chosen, entry])),
    [[]],
  );
  const combinations = choices.map((chosen) => merge(job, chosen));
  checkPaths(combinations, job.path);
  return combinations;
}

function merge({ command, folder, out, shared }: Job, chosen: readonly Entry[]): Combination {
  const setters = new Map<string, Entry>();
  for (const entry of chosen) {
    for (const key of [...Object.keys(entry.settings), ...Object.keys(entry.inputs)]) {
      const other = setters.get(key);
      if (other) throw new TesseralError('invalid-file', `Both ${other.path} and ${entry.path} set ${key}. Keep one.`);
      setters.set(key, entry);
    }
  }
  const gather = <Value>(part: (entry: Entry) => Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries([
      ...Object.entries(part(shared)).filter(([key]) => !setters.has(key)),
      ...chosen.flatMap((entry) => Object.entries(part(entry))),
    ]);
  const names: Entry['names'] = Object.assign({}, shared.names, ...chosen.map((entry) => entry.names));
  const origin = chosen.map(({ path }) => path).join(' × ') || 'the job';
  const filled = out.replace(/\{([^{}]*)\}/g, (whole, key: AxisKey) => {
    if (!PLACEHOLDERS.includes(key)) {
      const known = PLACEHOLDERS.map((name) => `{${name}}`).join(', ');
      throw new TesseralError('invalid-file', `out has the unknown placeholder ${show(whole)}. It takes ${known}.`);
    }
    if (names[key] !== undefined) return names[key];
    throw new TesseralError('invalid-file', `out has ${whole}, but ${origin} gives no ${key}, and no name for one.`);
  });
  const [settings, inputs] = [gather((entry) => entry.settings), gather((entry) => entry.inputs)];
  return { run: { command, settings, inputs, out: resolve(folder, filled) }, origin };
}

function checkPaths(combinations: readonly Combination[], jobPath: string): void {
  // Some file systems tell apart neither case nor the forms of an accent.
  const plain = (path: string): string => path.normalize().toLowerCase();
  const realFolders = new Map<string, string>();
  // A new file takes the place of a link, so only the links in its folder count.
  const identify = ({ folder, name }: { folder: string; name: string }): string => {
    if (!realFolders.has(folder)) realFolders.set(folder, followLinks(folder));
    return plain(join(realFolders.get(folder) as string, name));
  };
  const writers = new Map<string, string>();
  for (const { run, origin } of combinations) {
    const file = identify(placeOf(run));
    const other = writers.get(file);
    if (other !== undefined) {
      const who = other === origin ? `Two tasks of ${origin}` : `Both ${other} and ${origin}`;
      throw new TesseralError(
        'invalid-file',
        `${who} would write ${run.out}. Put a placeholder for each list into out, and give like entries a name each.`,
      );
    }
    writers.set(file, origin);
  }
  for (const input of new Set([jobPath, ...combinations.flatMap(({ run }) => Object.values(run.inputs))])) {
    const names = [identify({ folder: dirname(input), name: basename(input) }), plain(followLinks(input))];
    if (!names.some((name) => writers.has(name))) continue;
    throw new TesseralError('invalid-file', `The job would overwrite its input ${input}. Change out.`);
  }
}
