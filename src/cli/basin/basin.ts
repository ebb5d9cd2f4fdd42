import { Command } from 'commander';
import { type BasinFlags, conflictIn, withBasinFlags } from './flags.js';

/** `tesseral basin`. */
export function basinCommand(signal: AbortSignal): Command {
  return withBasinFlags(new Command('basin'))
    .description("take GRACE's monthly files to the water storage of basins, about its mean, as CSV")
    .argument('<files...>', 'monthly solutions, or folders of them')
    .action(async (paths: string[], flags: BasinFlags, command: Command) => {
      const conflict = conflictIn(flags);
      if (conflict) command.error(`error: ${conflict}`);
      await (await import('./run.js')).runBasin(paths, flags, signal);
    });
}
