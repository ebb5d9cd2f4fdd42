// What `batch` and `worker` have in common.
import { type Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../../core/errors.js';
import type { QueueOptions } from '../../node/batch/connection.js';
import { parseQueueAddress } from '../../node/batch/queue-address.js';
import { parsePositive } from '../arguments.js';
import { report } from '../terminal.js';

/** The flags of `withQueueFlags`. */
export interface QueueFlags {
  readonly queue?: string;
  readonly root?: readonly string[];
  readonly queueTimeout: number;
}

const MAX_SECONDS = 24 * 3600;

/** Seconds that a timer can count. */
export function parseSeconds(text: string): number {
  const seconds = parsePositive(text);
  if (seconds > MAX_SECONDS) throw new InvalidArgumentError(`Give at most ${MAX_SECONDS} seconds.`);
  return seconds;
}

/** Adds the flags that name a queue and the shared folders. A worker cannot do without them. */
export function withQueueFlags(command: Command, rootHelp: string, { areRequired = false } = {}): Command {
  const method = areRequired ? 'requiredOption' : 'option';
  // The URL has no parser, since commander would repeat one that is refused.
  command[method]('--queue <url>', 'a Redis server: redis://HOST:PORT; a password may be in TESSERAL_QUEUE_PASSWORD');
  command[method]('--root <folder>', rootHelp, (folder: string, earlier: string[] = []) => [...earlier, folder]);
  return command.option('--queue-timeout <seconds>', 'how long to wait for a queue that went away', parseSeconds, 300);
}

/** How to reach the queue. A malformed URL is bad usage. */
export function queueOptionsOf(command: Command): QueueOptions {
  const { queue = '', queueTimeout } = command.opts<QueueFlags>();
  try {
    const address = parseQueueAddress(queue, process.env.TESSERAL_QUEUE_PASSWORD);
    return { address, timeout: 1000 * queueTimeout, onNote: report };
  } catch (error) {
    command.error(`error: ${messageOf(error)}`);
  }
}
