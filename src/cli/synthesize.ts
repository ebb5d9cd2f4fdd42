import { type Command, Option } from 'commander';
import type { Grid } from '../core/grid.js';
import { driscollHealyGrid, gaussGrid, healpixGrid, mwGrid, mwssGrid } from '../core/grids/grids.js';
import { synthesize } from '../transform/synthesis.js';
import { parseCount } from './arguments.js';
import { openCoefficients, type SeriesFlags, seriesCommand } from './coefficients.js';
import { checkOutputs, type GridFlags, regularGridOf, withGridFlags, writeGrid } from './grid-flags.js';
import { report, showProgress } from './terminal.js';
import { withEngine, workersOption } from './workers.js';

/** The grids that a degree defines. */
const EXACT_GRIDS = {
  gauss: gaussGrid,
  'driscoll-healy': driscollHealyGrid,
  mw: mwGrid,
  mwss: mwssGrid,
} satisfies Record<string, (lmax: number) => Grid>;

interface Flags extends SeriesFlags, GridFlags {
  readonly grid?: keyof typeof EXACT_GRIDS;
  readonly nside?: number;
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
    .addOption(
      new Option('--nside <count>', 'a HEALPix grid in ring order')
        .argParser(parseCount)
        .conflicts(['grid', 'step', 'cell', 'region']),
    )
    .addOption(workersOption())
    .action((source: string, flags: Flags) => run(source, flags, signal));
}

/** The grid, unless it depends on the degree of the input. */
function gridWithoutDegree(flags: Flags): Grid | undefined {
  if (flags.nside !== undefined) return healpixGrid(flags.nside);
  return flags.grid ? undefined : regularGridOf(flags);
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const fixedGrid = gridWithoutDegree(flags);
  const maxOutputBytes = checkOutputs(flags, fixedGrid);
  const coefficients = await openCoefficients(source, flags, { signal });
  const grid = fixedGrid ?? EXACT_GRIDS[flags.grid ?? 'gauss'](flags.lmax ?? coefficients.lmax);
  const onProgress = (fraction: number): void => showProgress('synthesis', fraction);
  const field = await withEngine(flags.workers, (engine) =>
    synthesize(coefficients, grid, { engine, signal, maxOutputBytes, onProgress }),
  );
  report(await writeGrid([{ name: 'value', field }], flags, signal));
}
