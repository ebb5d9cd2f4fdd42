import { type Command, Option } from 'commander';
import { Field } from '../core/field.js';
import { fieldsOnGrid, type LevelOptions } from '../geodesy/evaluation/solve.js';
import type { QuantityName } from '../geodesy/index.js';
import { parseNumber, parsePositive } from './arguments.js';
import { type ComputationFlags, columnName, computingCommand, toCustomaryUnit, withModel } from './computation.js';
import { checkOutputs, type GridFlags, regularGridOf, withGridFlags, writeGrid } from './grid-flags.js';
import { describeResults } from './messages.js';
import { report, showProgress } from './terminal.js';

interface Flags extends ComputationFlags<readonly QuantityName[]>, GridFlags, LevelOptions {}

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
    .action((source: string, flags: Flags) => run(source, flags, signal));
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { quantity: quantities, height, radius } = flags;
  const grid = regularGridOf(flags);
  const maxOutputBytes = checkOutputs(flags, grid);
  const onProgress = (fraction: number): void => showProgress(quantities.join(', '), fraction);
  const results = await withModel(source, flags, signal, (model, options) =>
    fieldsOnGrid(model, quantities, grid, { ...options, height, radius, maxOutputBytes, onProgress }),
  );
  const fields = results.map(({ values, metadata }) => new Field(grid, values, toCustomaryUnit(values, metadata)));
  const named = fields.map((field) => ({ name: columnName(field.metadata), field }));
  const written = await writeGrid(named, flags, signal);
  report(describeResults(fields.map(({ metadata }) => metadata)));
  report(written);
}
