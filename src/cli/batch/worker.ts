import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { Roots } from '../../node/batch/roots.js';
import { serveQueue } from '../../node/batch/serve.js';
import { report } from '../terminal.js';
import { workersOption } from '../workers.js';
import { InputCache } from './inputs.js';
import { withProducer } from './producer.js';
import { parseSeconds, type QueueFlags, queueOptionsOf, withQueueFlags } from './queue-flags.js';

interface Flags extends Required<QueueFlags> {
  readonly workers?: number;
  readonly stallTimeout: number;
}

/** For the models of earlier tasks, which retries and other jobs may come back to. */
const SPARE_BYTES = 2 ** 29;

/** `tesseral worker`. */
export function workerCommand(signal: AbortSignal): Command {
  const command = new Command('worker').description('do the tasks that "batch --queue" submits, until stopped');
  const rootHelp = "where this machine has the job's folder, or each --root of the submitter in turn";
  return withQueueFlags(command, rootHelp, { areRequired: true })
    .addOption(workersOption())
    .option('--stall-timeout <seconds>', 'after which the task of a silent worker goes to another', parseSeconds, 30)
    .action(() => run(command, signal));
}

async function run(command: Command, signal: AbortSignal): Promise<void> {
  const { root, workers, stallTimeout } = command.opts<Flags>();
  const options = { ...queueOptionsOf(command), roots: new Roots(root), stallTimeout: Math.ceil(1000 * stallTimeout) };
  // Downloads from the catalogue stay under the worker's folders too.
  process.env.TESSERAL_CACHE ||= join(resolve(root[0]), '.tesseral');
  const cache = new InputCache(SPARE_BYTES, (source) => report(`loaded ${source}`));
  await withProducer({ workers, cache, signal }, (produce) => serveQueue(produce, { ...options, signal }));
}
