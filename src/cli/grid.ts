import type { Command } from 'commander';
import { Field } from '../core/field.js';
import { gravityGrid } from '../geodesy/index.js';
import { parseNumber } from './arguments.js';
import { type ComputationFlags, columnName, computingCommand, toCustomaryUnit, withModel } from './computation.js';
import { checkOutputs, type GridFlags, regularGridOf, withGridFlags, writeGrid } from './grid-flags.js';
import { describeResult } from './messages.js';
import { report, showProgress } from './terminal.js';

interface Flags extends ComputationFlags, GridFlags {
  readonly height?: number;
}

/** `tesseral grid`. */
export function gridCommand(signal: AbortSignal): Command {
  return withGridFlags(computingCommand('grid'))
    .description('compute a quantity on a latitude-longitude grid')
    .option('--height <metres>', 'height above the ellipsoid (default: 0)', parseNumber)
    .action((source: string, flags: Flags) => run(source, flags, signal));
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { quantity, height } = flags;
  const grid = regularGridOf(flags);
  const maxOutputBytes = checkOutputs(flags, grid);
  const onProgress = (fraction: number): void => showProgress(quantity, fraction);
  const { values, metadata } = await withModel(source, flags, signal, (model, options) =>
    gravityGrid(model, quantity, grid, { ...options, height, maxOutputBytes, onProgress }),
  );
  const field = new Field(grid, values, toCustomaryUnit(quantity, values, metadata));
  const written = await writeGrid(field, columnName(quantity), flags, signal);
  report(describeResult(field.metadata));
  report(written);
}
