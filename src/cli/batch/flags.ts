// The keys of a job are the flags of `grid` and `tiles`, and are read by those flags' own parsers.
import type { Command, Option } from 'commander';
import { messageOf, TesseralError } from '../../core/errors.js';
import type { Vocabulary } from '../../node/batch/job-file.js';
import type { CommandName, PlannedTask } from '../../node/batch/task.js';
import { gridCommand } from '../grid.js';
import type { GridCommandFlags } from '../grid-files.js';
import { withFlags } from '../messages.js';
import { type TileFlags, tilesCommand } from '../tiles.js';

/** Where and how fast a job runs is no part of it. */
const NOT_IN_JOBS = ['workers', 'shard', 'out'];

const idle = new AbortController().signal;
const DEFINITIONS: Readonly<Record<CommandName, Command>> = { grid: gridCommand(idle), tiles: tilesCommand(idle) };

function optionOf(command: CommandName, key: string): Option {
  const option = DEFINITIONS[command].options.find((candidate) => candidate.attributeName() === key);
  if (option) return option;
  throw new TesseralError('worker-failed', `This release of Tesseral has no setting "${key}". Update it.`);
}

function parse(option: Pick<Option, 'required' | 'parseArg' | 'defaultValue'>, value: string | boolean): unknown {
  if (option.required !== (typeof value === 'string')) {
    throw new TesseralError('invalid-argument', option.required ? 'Give text or a number.' : 'Give true or false.');
  }
  return typeof value === 'string' && option.parseArg ? option.parseArg(value, option.defaultValue) : value;
}

/** The keys that a job for this command may have. */
export function vocabularyOf(command: CommandName): Vocabulary {
  const options = DEFINITIONS[command].options.filter((option) => !NOT_IN_JOBS.includes(option.attributeName()));
  return new Map<string, (value: string | boolean) => void>([
    ['model', (value) => parse({ required: true }, value)],
    ...options.map((option) => [option.attributeName(), (value: string | boolean) => parse(option, value)] as const),
  ]);
}

/** The model and the flags of the command line that a task stands for. */
export function flagsOf<Flags extends GridCommandFlags | TileFlags>(task: PlannedTask): Flags & { model: string } {
  const { command, settings, inputs, out } = task;
  const definition = DEFINITIONS[command];
  const { model = definition.registeredArguments[0].defaultValue, ...given } = { ...settings, ...inputs, out };
  const parsed = Object.entries(given).map(([key, value]) => {
    const option = optionOf(command, key);
    try {
      return [key, parse(option, value)];
    } catch (cause) {
      throw new TesseralError('invalid-argument', `${key} cannot be "${value}". ${messageOf(cause)}`, { cause });
    }
  });
  return { ...definition.opts(), ...Object.fromEntries(parsed), model };
}

/** A message that names the keys of a job where the library named its options, or a command its flags. */
export function withKeys(message: string): string {
  const options = Object.values(DEFINITIONS).flatMap((definition) => definition.options);
  return withFlags(message).replace(/(?<!\S)--[a-z-]+/g, (flag) => {
    const key = options.find(({ long }) => long === flag)?.attributeName();
    return key === undefined || NOT_IN_JOBS.includes(key) ? flag : `"${key}"`;
  });
}
