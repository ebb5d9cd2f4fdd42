// The job file: the flags of one command as keys, and lists along which they vary. docs/batch.md has the format.
import { basename, dirname, resolve } from 'node:path';
import { checkChoice, invalidArgument, show } from '../../core/checks.js';
import { messageOf, TesseralError } from '../../core/errors.js';
import { formatBytes } from '../../core/limits.js';
import { parseJson } from '../../io/grace/json.js';
import { withContent } from '../../io/source.js';
import { nameFile } from '../file-errors.js';
import { readChunks } from '../read-file.js';
import { listDates } from './date-series.js';
import { expandPattern, findFile, isKnownName } from './input-files.js';
import { refuseRepeatedKeys } from './repeated-keys.js';
import { type ByInput, COMMANDS, type CommandName, INPUT_KEYS, type InputKey, type Settings } from './task.js';

/** The lists of a job, from the slowest to vary to the fastest, with the key that each sets. */
export const AXES = { models: 'model', dates: 'date', quantities: 'quantity', regions: 'region' } as const;
export type AxisKey = (typeof AXES)[keyof typeof AXES];

/** For each key that a command takes, a function that throws if it cannot take a value. */
export type Vocabulary = ReadonlyMap<string, (value: string | boolean) => void>;

/** Settings that stand together in the file: at its top, or as one entry of a list. */
export interface Entry {
  /** Where it stands, such as `models[2]`. */
  readonly path: string;
  readonly settings: Settings;
  readonly inputs: ByInput<string>;
  /** What placeholders in `out` become. */
  readonly names: Readonly<Partial<Record<AxisKey, string>>>;
}

/** A job whose every value has been checked. */
export interface Job {
  /** Of the job's own file. */
  readonly path: string;
  readonly command: CommandName;
  /** Where relative paths start. */
  readonly folder: string;
  readonly out: string;
  readonly shared: Entry;
  /** The lists that it has. */
  readonly axes: readonly (readonly Entry[])[];
}

type Members = Readonly<Record<string, unknown>>;

interface Context {
  readonly folder: string;
  readonly vocabulary: Vocabulary;
}

const JOB_VERSION = 1;
const MAX_BYTES = 2 ** 24;
const SERIES_KEYS = ['from', 'to', 'every'];
const TOP_KEYS = ['version', 'description', 'command', 'out', ...Object.keys(AXES)];
const HINTS = new Map([
  ['epochs', 'Did you mean "dates"?'],
  ['zoom', 'For tiles, set "command": "tiles".'],
  ['workers', 'Give --workers on the command line.'],
  ['shard', 'Give --shard on the command line.'],
]);
/** What some file system forbids in a name. */
const NOT_IN_NAMES = /[\\/:*?"<>|\p{Cc}]/gu;

/** Reads and checks a job file. Errors name the file and the key. */
export function readJob(path: string, vocabularyOf: (command: CommandName) => Vocabulary): Promise<Job> {
  return withContent(readChunks(path), {}, async (content) => {
    const bytes = await content.read(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new TesseralError('limit-exceeded', `The file is larger than ${formatBytes(MAX_BYTES)}, so it is no job.`);
    }
    const members = parseJson(bytes, 'a job in JSON');
    if (!isObject(members)) throw invalidArgument('The job', 'an object with "version" and "out"', members);
    refuseRepeatedKeys(bytes);
    const { version, command = 'grid', out } = members;
    checkVersion(version);
    checkChoice<CommandName>('command', command, COMMANDS);
    const context = { folder: dirname(resolve(path)), vocabulary: vocabularyOf(command) };
    const shared = entryOf('', members, TOP_KEYS, context);
    checkOut(out);
    const axes = Object.entries(AXES)
      .filter(([list]) => members[list] !== undefined)
      .map(([list, key]) => entriesOf(list, key, members[list], context));
    return { path: resolve(path), command, folder: context.folder, out, shared, axes };
  }).catch((error) => {
    throw nameFile(path, error);
  });
}

function checkVersion(version: unknown): void {
  if (version === JOB_VERSION || version === `${JOB_VERSION}`) return;
  if (typeof version === 'number' && version > JOB_VERSION) {
    throw new TesseralError('unsupported-format', `The job is in format version ${version}. Update Tesseral.`);
  }
  const fault = version === undefined ? 'states no format version' : `has the version ${show(version)}`;
  throw new TesseralError('invalid-file', `The job ${fault}. Give it "version": ${JOB_VERSION}.`);
}

function checkOut(out: unknown): asserts out is string {
  // A placeholder that is mistyped, or a URL or a home folder, would make a file of that very name.
  if (typeof out !== 'string' || !/^\P{Cc}+$/u.test(out) || /[{}]/.test(out.replace(/\{[^{}]*\}/g, ''))) {
    throw invalidArgument('out', 'a path such as "grids/{model}-{quantity}.tif"', out);
  }
  if (/^(~[\\/]|~$|[a-z][\w+.-]+:\/\/)/i.test(out)) {
    throw invalidArgument('out', "a path from the job's folder or from the root, with no ~ and no URL", out);
  }
}

function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An entry is a value of its list's key, or an object of any settings. A pattern or a series stands for many. */
function entriesOf(list: string, key: AxisKey, given: unknown, context: Context): Entry[] {
  if (!Array.isArray(given) || given.length === 0) throw invalidArgument(list, 'a list of one entry or more', given);
  return given.flatMap((item, index) => {
    const path = `${list}[${index}]`;
    const members = isObject(item) ? item : { [key]: item };
    const isSeries = key === 'date' && SERIES_KEYS.some((name) => name in members) && !('date' in members);
    let values = [members[key]];
    if (isSeries) values = listDates(path, members);
    else if (key === 'model' && typeof members.model === 'string') {
      values = expandPattern(path, members.model, context.folder);
    }
    return values.map((value) => {
      const own = value === undefined ? members : { ...members, [key]: value };
      const entry = entryOf(path, own, isSeries ? SERIES_KEYS : ['name'], context, !isObject(item));
      if (members.name === undefined) return entry;
      return { ...entry, names: { ...entry.names, [key]: checkedName(`${path}.name`, members.name) } };
    });
  });
}

function entryOf(path: string, members: Members, others: readonly string[], context: Context, isBare = false): Entry {
  const settings: Record<string, string | boolean> = {};
  const inputs: Partial<Record<InputKey, string>> = {};
  const names: Partial<Record<AxisKey, string>> = {};
  for (const [key, given] of Object.entries(members)) {
    if (others.includes(key)) continue;
    const check = context.vocabulary.get(key);
    if (!check) throw unknownKey(path, key, [...others, ...context.vocabulary.keys()]);
    const keyPath = isBare ? path : [path, key].filter(Boolean).join('.');
    const value = checkedValue(keyPath, given, check);
    const input = INPUT_KEYS.find((name) => name === key);
    if (input && !isKnownName(input, `${value}`)) inputs[input] = findFile(keyPath, `${value}`, context.folder);
    else settings[key] = value;
    const axis = Object.values(AXES).find((name) => name === key);
    if (axis) names[axis] = axis === 'model' && inputs.model ? stemOf(inputs.model) : nameOf(`${value}`);
  }
  return { path, settings, inputs, names };
}

function checkedValue(keyPath: string, given: unknown, check: (value: string | boolean) => void): string | boolean {
  if (typeof given !== 'string' && typeof given !== 'number' && typeof given !== 'boolean') {
    throw invalidArgument(keyPath, 'text or a number, as its flag takes it, or true or false for a switch', given);
  }
  const value = typeof given === 'number' ? String(given) : given;
  try {
    check(value);
  } catch (cause) {
    throw new TesseralError('invalid-file', `${keyPath} cannot be ${show(given)}. ${messageOf(cause)}`, { cause });
  }
  return value;
}

function unknownKey(path: string, key: string, known: readonly string[]): TesseralError {
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
  const similar = known.find((name) => bare(name) === bare(key));
  const hint = similar ? `Did you mean "${similar}"?` : (HINTS.get(key) ?? `It takes ${known.join(', ')}.`);
  return new TesseralError(
    'invalid-file',
    `${path || 'The job'} has the unknown key ${show(key.slice(0, 40))}. ${hint}`,
  );
}

function checkedName(keyPath: string, name: unknown): string {
  const text = typeof name === 'number' ? String(name) : name;
  if (typeof text === 'string' && /^[^.]/.test(text) && text.search(NOT_IN_NAMES) < 0) return text;
  throw invalidArgument(keyPath, 'a name for files, with no dot in front and none of \\ / : * ? " < > |', name);
}

/** A file's name without its extensions. `EIGEN-6.2` keeps its end. */
function stemOf(path: string): string {
  return nameOf(basename(path).replace(/(?<=.)(\.[a-z]\w{0,3})?(\.gz|\.zip)?$/i, ''));
}

function nameOf(value: string): string {
  return value.replaceAll(',', '+').replace(NOT_IN_NAMES, '_');
}
