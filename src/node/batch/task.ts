// A task: one run of `tesseral grid`, or a part of one of `tesseral tiles`. It depends on no other.
import { basename, dirname, join } from 'node:path';
import { type ErrorCode, TesseralError } from '../../core/errors.js';
import type { Tile } from '../../gis/tiles/scheme.js';
import { digestOf } from './digest.js';

export const COMMANDS = ['grid', 'tiles'] as const;
export type CommandName = (typeof COMMANDS)[number];

/** The settings that may name a file to read. */
export const INPUT_KEYS = ['model', 'minus', 'love'] as const;
export type InputKey = (typeof INPUT_KEYS)[number];
export type ByInput<Value> = Readonly<Partial<Record<InputKey, Value>>>;

/** The values of flags as they would be typed, by name. A switch is true or false. */
export type Settings = Readonly<Record<string, string | boolean>>;

/** Neighbouring tiles of one zoom, from the north-western one. */
export interface Block extends Tile {
  readonly columns: number;
  readonly rows: number;
}

/** The most tiles along a side of a block. */
export const BLOCK_SIDE = 16;

/** The file that describes a pyramid of tiles. */
export const PYRAMID_FILE = 'tiles.json';

/** A task whose inputs have not been read yet. Paths are absolute. */
export interface PlannedTask<Path = string> {
  readonly command: CommandName;
  /** All but those that name a file. */
  readonly settings: Settings;
  readonly inputs: ByInput<Path>;
  /** The file of a grid, or the folder of a pyramid. */
  readonly out: Path;
  /** Without one, a task of a pyramid writes its description. */
  readonly block?: Block;
}

/** A task that is tied to the content of its inputs. */
export interface Task<Path = string> extends PlannedTask<Path> {
  readonly sha256: ByInput<string>;
}

/** What became of a task. */
export type Outcome = { readonly status: 'done' | 'skipped' } | { readonly status: 'failed'; readonly message: string };

/** Is told how a run goes. */
export interface Observer {
  onOutcome(task: PlannedTask, outcome: Outcome): void;
  /** Of a result, such as one that is extrapolated. Many tasks may give the same. */
  onWarning(warning: string): void;
  /** The shares that are done of the tasks under way, summed. */
  onProgress(tasks: number): void;
}

const PASSING: readonly ErrorCode[] = [
  'file-system',
  'download-failed',
  'out-of-memory',
  'engine-unavailable',
  'worker-failed',
];

/** Whether another attempt, or another machine, may not fail in this way. All other failures lie in the task. */
export function mayPass(error: unknown): boolean {
  return !(error instanceof TesseralError) || PASSING.includes(error.code);
}

/** A count of tasks in words. */
export function countOf(tasks: number): string {
  return tasks === 1 ? '1 task' : `${tasks} tasks`;
}

/** The same keys with other values. */
export function mapInputs<From, To>(inputs: ByInput<From>, change: (value: From, key: InputKey) => To): ByInput<To> {
  return Object.fromEntries(
    INPUT_KEYS.flatMap((key) => (inputs[key] === undefined ? [] : [[key, change(inputs[key] as From, key)]])),
  );
}

/** A function that ties tasks to their inputs as they are now, and reads each file once. */
export function createSealer(): (task: PlannedTask) => Promise<Task> {
  const digests = new Map<string, string>();
  return async (task) => {
    for (const path of Object.values(task.inputs)) if (!digests.has(path)) digests.set(path, await digestOf(path));
    return { ...task, sha256: mapInputs(task.inputs, (path) => digests.get(path) as string) };
  };
}

/** The folder that a task writes to, and a name that no other task has there. */
export function placeOf({ command, out, block }: PlannedTask): { folder: string; name: string } {
  if (command === 'grid') return { folder: dirname(out), name: basename(out) };
  return { folder: out, name: block ? `${block.z}-${block.x}-${block.y}` : PYRAMID_FILE };
}

/** The files of a task, from its folder. */
export function outputsOf(task: PlannedTask): { name: string; tile?: Tile }[] {
  if (!task.block) return [{ name: placeOf(task).name }];
  const { z, x, y, columns, rows } = task.block;
  return Array.from({ length: columns * rows }, (_, index) => {
    const tile = { z, x: x + (index % columns), y: y + Math.floor(index / columns) };
    return { name: `${z}/${tile.x}/${tile.y}.png`, tile };
  });
}

/** What messages call a task: its file, or the range of its tiles. */
export function titleOf(task: PlannedTask): string {
  const { folder, name } = placeOf(task);
  if (!task.block) return join(folder, name);
  const { z, x, y, columns, rows } = task.block;
  const span = (first: number, count: number): string => (count > 1 ? `${first}-${first + count - 1}` : `${first}`);
  return join(folder, `${z}`, span(x, columns), `${span(y, rows)}.png`);
}

/** Cuts the tiles of one zoom, which may reach past the last of `around` columns, along lines that never move. */
export function* cutIntoBlocks({ z, x, y, columns, rows }: Block, around: number): Generator<Block> {
  const side = Math.min(BLOCK_SIDE, around);
  const next = (index: number, end: number): number => Math.min(end, (Math.floor(index / side) + 1) * side);
  for (let north = y; north < y + rows; north = next(north, y + rows)) {
    for (let west = x; west < x + columns; west = next(west, x + columns)) {
      yield {
        z,
        x: west % around,
        y: north,
        columns: next(west, x + columns) - west,
        rows: next(north, y + rows) - north,
      };
    }
  }
}
