// What the commands that write a grid have in common.
import type { Command } from 'commander';
import type { Grid } from '../core/grid.js';
import { type Region, regularGrid } from '../core/grids/regular-grid.js';
import { checkOutputSize, DEFAULT_MAX_OUTPUT_BYTES } from '../core/limits.js';
import { checkDestination, type PlannedFile, writeFilesAtomically } from '../node/atomic-write.js';
import { parsePositive, parseRegion, parseStep } from './arguments.js';
import { collectOutput, GRID_EXTENSIONS, type GridOutput, type NamedField } from './grid-formats.js';
import { showProgress } from './terminal.js';

/** The flags of `withGridFlags`. */
export interface GridFlags {
  readonly step: number;
  readonly cell?: true;
  readonly region?: Region;
  readonly maxOutputMib?: number;
  readonly out: readonly GridOutput[];
}

export const MEBIBYTE = 2 ** 20;

/** Adds the flags that describe a regular grid and its files. */
export function withGridFlags(command: Command): Command {
  return command
    .option('--step <angle>', 'spacing in degrees, arc minutes (15m) or arc seconds (30s)', parseStep, 0.25)
    .option('--cell', 'put values at the centres of cells, not at nodes')
    .option('--region <W/E/S/N>', 'edges in degrees (default: the globe, from -180)', parseRegion)
    .option(
      '--max-output-mib <MiB>',
      'refuse a grid larger than this (default: 2048, for one held in memory)',
      parsePositive,
    )
    .requiredOption('--out <file>', `where to write (${GRID_EXTENSIONS}); may be repeated`, collectOutput);
}

/** The regular grid that the flags describe. */
export function regularGridOf({ step, cell, region }: GridFlags): Grid {
  return regularGrid({ step, registration: cell ? 'cell' : 'node', ...(region ? { region } : { west: -180 }) });
}

/**
 * Refuses a destination that cannot be written, and a grid above the limit, which it returns in bytes. Reading a
 * large model takes a while, so call it first.
 */
export function checkOutputs({ maxOutputMib, out }: GridFlags, grid?: Grid): number {
  const maxOutputBytes = maxOutputMib === undefined ? DEFAULT_MAX_OUTPUT_BYTES : maxOutputMib * MEBIBYTE;
  checkOutputSize(grid?.size ?? 0, maxOutputBytes);
  for (const { path } of out) checkDestination(path);
  return maxOutputBytes;
}

/** Writes fields on one grid to all files or none, and returns the line that tells of it. */
export async function writeGrid(
  fields: readonly NamedField[],
  flags: Pick<GridFlags, 'out' | 'cell'>,
  signal: AbortSignal,
): Promise<string> {
  showProgress('writing', 1);
  const files: PlannedFile[] = [];
  for (const { path, encode } of flags.out) files.push({ path, content: await encode(fields) });
  await writeFilesAtomically(files, signal);
  const { grid } = fields[0].field;
  const size = grid.isRectangular ? `${grid.rows} × ${grid.columns}` : grid.size;
  return `Wrote ${size} ${flags.cell ? 'cells' : 'nodes'} to ${files.map(({ path }) => path).join(', ')}`;
}
