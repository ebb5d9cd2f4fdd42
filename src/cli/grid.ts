import { type Command, Option } from 'commander';
import { checkDestination, writeFilesAtomically } from '../node/atomic-write.js';
import { parseNumber, parsePositive } from './arguments.js';
import { computingCommand, withModel } from './computation.js';
import { checkedGrid, computeGridFiles, type GridCommandFlags } from './grid-files.js';
import { withGridFlags } from './grid-flags.js';
import { describeResults } from './messages.js';
import { report, showProgress } from './terminal.js';

/** `tesseral grid`. */
export function gridCommand(signal: AbortSignal): Command {
  return withGridFlags(computingCommand('grid', { takesSeveral: true }))
    .description('compute quantities on a latitude-longitude grid')
    .option('--height <meters>', 'height above the ellipsoid (default: 0)', parseNumber)
    .addOption(
      new Option('--radius <meters>', 'put the grid on a sphere, with geocentric latitudes')
        .argParser(parsePositive)
        .conflicts('height'),
    )
    .action((source: string, flags: GridCommandFlags) => run(source, flags, signal));
}

async function run(source: string, flags: GridCommandFlags, signal: AbortSignal): Promise<void> {
  // Reading a large model takes a while, so these come first.
  const { rows, columns } = checkedGrid(flags);
  const paths = flags.out.map(({ path }) => path);
  for (const path of paths) checkDestination(path);
  const onProgress = (fraction: number): void => showProgress(flags.quantity.join(', '), fraction);
  let description = '';
  await withModel(source, flags, signal, async (model, options) => {
    const files = await computeGridFiles(model, flags, { ...options, onProgress }, (results) => {
      description = describeResults(results);
    });
    await writeFilesAtomically(files, signal);
  });
  report(description);
  report(`Wrote ${rows} × ${columns} ${flags.cell ? 'cells' : 'nodes'} to ${paths.join(', ')}`);
}
