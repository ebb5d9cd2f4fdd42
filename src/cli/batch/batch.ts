import { Command } from 'commander';
import { runLocally } from '../../node/batch/local.js';
import { Roots } from '../../node/batch/roots.js';
import { isInShard, type Shard } from '../../node/batch/shard.js';
import { runOnQueue } from '../../node/batch/submit.js';
import { parseCount } from '../arguments.js';
import { shardOption } from '../shard-flag.js';
import { print, report } from '../terminal.js';
import { workersOption } from '../workers.js';
import { estimate } from './estimate.js';
import { InputCache } from './inputs.js';
import { planJob } from './plan.js';
import { withProducer } from './producer.js';
import { type QueueFlags, queueOptionsOf, withQueueFlags } from './queue-flags.js';
import { Tally } from './tally.js';

interface Flags extends QueueFlags {
  readonly dryRun?: true;
  readonly shard?: Shard;
  readonly workers?: number;
  readonly retries: number;
}

const EXAMPLE = `
A job holds the flags of "grid" as keys, or those of "tiles" with "command": "tiles":
  { "version": 1, "models": ["egm96", "months/*.gfc"], "quantities": ["geoid", "gravity-anomaly"],
    "step": "15m", "out": "grids/{model}-{quantity}.tif" }
The lists are models, quantities, regions and dates.`;

/** `tesseral batch`. */
export function batchCommand(signal: AbortSignal): Command {
  const command = new Command('batch')
    .description('compute the grids or tiles of a job file, but for those that are finished')
    .argument('<job>', 'a job in JSON')
    .option('--dry-run', 'tell the number of tasks, and the memory and disk that they need')
    .addOption(shardOption())
    .addOption(workersOption().conflicts('queue'));
  return withQueueFlags(command, "a folder that workers share; may be repeated (default: the job's)")
    .option('--retries <count>', 'further attempts at a queued task after a failure that may pass', parseCount, 2)
    .addHelpText('after', EXAMPLE)
    .action((path: string) => run(path, command, signal));
}

async function run(path: string, command: Command, signal: AbortSignal): Promise<void> {
  const { dryRun, shard, workers, queue, root, retries } = command.opts<Flags>();
  const isGiven = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
  if (queue === undefined && ['root', 'retries', 'queueTimeout'].some(isGiven)) {
    command.error('error: --root, --retries and --queue-timeout need --queue.');
  }
  const connection = queue === undefined ? undefined : queueOptionsOf(command);
  const plan = await planJob(path);
  for (const warning of plan.warnings) report(warning);
  const tasks = plan.tasks.filter((_, index) => isInShard(index, shard));
  const tally = new Tally(tasks.length);
  if (dryRun) {
    await print((await estimate(tasks, tally, { workers, signal })).map((line) => `${line}\n`));
    return tally.check('would fail');
  }
  if (connection) {
    await runOnQueue(tasks, tally, { ...connection, roots: new Roots(root ?? [plan.folder]), retries });
  } else {
    // The tasks of one model follow each other, so none needs keeping beyond them.
    const cache = new InputCache(0);
    await withProducer({ workers, cache, signal }, (produce) => runLocally(tasks, produce, tally, signal));
  }
  tally.summarize();
  tally.check('failed');
}
