import { type Command, Option } from 'commander';
import type { Grid } from '../core/grid.js';
import { driscollHealyGrid, gaussGrid } from '../core/grids.js';
import { synthesize } from '../transform/synthesis.js';
import { openCoefficients, type SeriesFlags, seriesCommand } from './coefficients.js';
import { checkOutputs, type GridFlags, regularGridOf, withGridFlags, writeGrid } from './grid-flags.js';
import { report, showProgress } from './terminal.js';
import { withEngine, workersOption } from './workers.js';

/** The grids that a degree defines. */
const EXACT_GRIDS = {
  gauss: gaussGrid,
  'driscoll-healy': driscollHealyGrid,
} satisfies Record<string, (lmax: number) => Grid>;

interface Flags extends SeriesFlags, GridFlags {
  readonly grid?: keyof typeof EXACT_GRIDS;
  readonly workers?: number;
}

/** `tesseral synthesize`. */
export function synthesizeCommand(signal: AbortSignal): Command {
  return withGridFlags(seriesCommand('synthesize'))
    .description('sum coefficients on a grid of the sphere')
    .addOption(
      new Option('--grid <kind>', 'the grid of this kind that is exact to the highest degree, not a regular one')
        .choices(Object.keys(EXACT_GRIDS))
        .conflicts(['step', 'cell', 'region']),
    )
    .addOption(workersOption())
    .action((source: string, flags: Flags) => run(source, flags, signal));
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const fixedGrid = flags.grid ? undefined : regularGridOf(flags);
  const maxOutputBytes = checkOutputs(flags, fixedGrid);
  const coefficients = await openCoefficients(source, flags, { signal });
  const grid = fixedGrid ?? EXACT_GRIDS[flags.grid ?? 'gauss'](flags.lmax ?? coefficients.lmax);
  const onProgress = (fraction: number): void => showProgress('synthesis', fraction);
  const field = await withEngine(flags.workers, (engine) =>
    synthesize(coefficients, grid, { engine, signal, maxOutputBytes, onProgress }),
  );
  report(await writeGrid(field, 'value', flags, signal));
}
