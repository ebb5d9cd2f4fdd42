import type { Command } from 'commander';
import { Field } from '../core/field.js';
import { type Region, regularGrid } from '../core/grids.js';
import { checkOutputSize, DEFAULT_MAX_OUTPUT_BYTES } from '../core/limits.js';
import { gravityGrid } from '../geodesy/index.js';
import { checkDestination, type PlannedFile, writeFilesAtomically } from '../node/atomic-write.js';
import { parseNumber, parsePositive, parseRegion, parseStep } from './arguments.js';
import { type ComputationFlags, columnName, computingCommand, toCustomaryUnit, withModel } from './computation.js';
import { collectOutput, GRID_EXTENSIONS, type GridOutput } from './grid-formats.js';
import { describeResult } from './messages.js';
import { report, showProgress } from './terminal.js';

interface GridFlags extends ComputationFlags {
  readonly step: number;
  readonly cell?: true;
  readonly region?: Region;
  readonly height?: number;
  readonly maxOutputMb: number;
  readonly out: readonly GridOutput[];
}

const MEBIBYTE = 2 ** 20;

/** `tesseral grid`. */
export function gridCommand(signal: AbortSignal): Command {
  return computingCommand('grid')
    .description('compute a quantity on a latitude-longitude grid')
    .option('--step <angle>', 'spacing in degrees, arc minutes (15m) or arc seconds (30s)', parseStep, 0.25)
    .option('--cell', 'put values at the centres of cells, not at nodes')
    .option('--region <W/E/S/N>', 'edges in degrees (default: the globe, from -180)', parseRegion)
    .option('--height <metres>', 'height above the ellipsoid (default: 0)', parseNumber)
    .option(
      '--max-output-mb <MiB>',
      'refuse a grid larger than this',
      parsePositive,
      DEFAULT_MAX_OUTPUT_BYTES / MEBIBYTE,
    )
    .requiredOption('--out <file>', `where to write (${GRID_EXTENSIONS}); may be repeated`, collectOutput)
    .action((source: string, flags: GridFlags) => run(source, flags, signal));
}

async function run(source: string, flags: GridFlags, signal: AbortSignal): Promise<void> {
  const { quantity, step, region, height, out } = flags;
  const grid = regularGrid({
    step,
    registration: flags.cell ? 'cell' : 'node',
    ...(region ? { region } : { west: -180 }),
  });
  const maxOutputBytes = flags.maxOutputMb * MEBIBYTE;
  // Reading a large model takes a while, so whatever can be refused is refused first.
  checkOutputSize(grid.size, maxOutputBytes);
  for (const { path } of out) checkDestination(path);

  const onProgress = (fraction: number): void => showProgress(quantity, fraction);
  const { values, metadata } = await withModel(source, flags, signal, (model, options) =>
    gravityGrid(model, quantity, grid, { ...options, height, maxOutputBytes, onProgress }),
  );
  const field = new Field(grid, values, toCustomaryUnit(quantity, values, metadata));

  showProgress('writing', 1);
  const files: PlannedFile[] = [];
  for (const { path, encode } of out) files.push({ path, content: await encode(field, columnName(quantity)) });
  await writeFilesAtomically(files, signal);
  report(describeResult(field.metadata));
  report(
    `Wrote ${grid.rows} × ${grid.columns} ${flags.cell ? 'cells' : 'nodes'} to ${out.map(({ path }) => path).join(', ')}`,
  );
}
