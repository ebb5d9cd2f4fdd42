// A task as it waits in the queue. Whoever can write to Redis can make one, so a worker checks all of it.
import { TesseralError } from '../../core/errors.js';
import { isKnownName } from './input-files.js';
import type { RootedPath, Roots } from './roots.js';
import { BLOCK_SIDE, type Block, COMMANDS, INPUT_KEYS, mapInputs, type Task } from './task.js';

const MESSAGE_VERSION = 1;

export interface TaskMessage extends Task<RootedPath> {
  readonly version: number;
}

/** What a worker leaves in the queue with a task that is done. */
export interface TaskReport {
  readonly warnings: readonly string[];
}

export function toMessage({ command, settings, inputs, sha256, out, block }: Task, roots: Roots): TaskMessage {
  const paths = { inputs: mapInputs(inputs, (path) => roots.toRooted(path)), out: roots.toRooted(out) };
  return { version: MESSAGE_VERSION, command, settings, sha256, ...paths, ...(block && { block }) };
}

/** The task with this machine's paths, all of them within its roots. */
export function fromMessage(message: TaskMessage, roots: Roots): Task {
  if (message?.version !== MESSAGE_VERSION) {
    throw new TesseralError('worker-failed', 'The task is in a format that this worker does not know. Update it.');
  }
  if (!isWellFormed(message)) throw new TesseralError('invalid-argument', 'The task is damaged.');
  const { command, settings, inputs, sha256, out, block } = message;
  const paths = { inputs: mapInputs(inputs, (path) => roots.toLocal(path)), out: roots.toLocal(out) };
  return { command, settings, sha256, block, ...paths };
}

function isWellFormed({ command, settings, inputs, sha256, out, block }: TaskMessage): boolean {
  return (
    COMMANDS.includes(command) &&
    [settings, inputs, sha256].every((part) => typeof part === 'object' && part !== null) &&
    Object.values(settings).every((value) => typeof value === 'string' || typeof value === 'boolean') &&
    // A path or a URL among the settings would pass by the roots.
    INPUT_KEYS.every((key) => settings[key] === undefined || isKnownName(key, `${settings[key]}`)) &&
    [out, ...Object.values(inputs)].every((path) => isCount(path?.root) && typeof path.path === 'string') &&
    (block === undefined || (command === 'tiles' && isBlock(block)))
  );
}

function isBlock(block: Block | null): boolean {
  if (!block) return false;
  const { z, x, y, columns, rows } = block;
  return [z, x, y, columns, rows].every(isCount) && Math.max(columns, rows) <= BLOCK_SIDE;
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
