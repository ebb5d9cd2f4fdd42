import { Command, InvalidArgumentError, Option } from 'commander';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { checkOutputSize } from '../../core/limits.js';
import type { Engine } from '../../engine/engine.js';
import { checkDestination } from '../../node/atomic-write.js';
import { synthesize } from '../../transform/synthesis.js';
import { analyzeWind } from '../../transform/wind.js';
import { parseCount, parsePositive } from '../arguments.js';
import { writeGrid } from '../grid-flags.js';
import { collectOutput, GRID_EXTENSIONS, type GridOutput } from '../grid-formats.js';
import { withGridInputFlags } from '../grid-input.js';
import { report, showProgress } from '../terminal.js';
import { withEngine, workersOption } from '../workers.js';
import { type Component, readWind, type WindInputFlags } from './components.js';

const QUANTITIES = {
  vorticity: { series: 'vorticity', unit: '1/s' },
  divergence: { series: 'divergence', unit: '1/s' },
  'stream-function': { series: 'streamFunction', unit: 'm^2/s' },
  'velocity-potential': { series: 'velocityPotential', unit: 'm^2/s' },
} as const;
type Quantity = keyof typeof QUANTITIES;

/** That of pyspharm and windspharm, in metres. */
const DEFAULT_RADIUS = 6371200;

interface Flags extends WindInputFlags {
  readonly quantity?: readonly Quantity[];
  readonly lmax?: number;
  readonly radius: number;
  readonly out: readonly GridOutput[];
  readonly workers?: number;
}

/** `tesseral wind`. */
export function windCommand(signal: AbortSignal): Command {
  const command = new Command('wind')
    .description('compute vorticity, divergence and their potentials from a global wind')
    .argument('<u>', 'a NetCDF or other grid file with the eastward wind in m/s, or with both components')
    .argument('[v]', 'the file of the northward wind')
    .option(
      '--quantity <names>',
      `any of ${Object.keys(QUANTITIES).join(', ')}, with commas between them (default: the first)`,
      collectQuantities,
    )
    .option('--east <name>', 'the variable of the eastward wind (default: found by its name)')
    .option('--north <name>', 'the variable of the northward wind')
    .option('--lmax <degree>', 'highest degree (default: the highest that the grid resolves)', parseCount)
    .addOption(new Option('--radius <meters>', 'of the sphere').argParser(parsePositive).default(DEFAULT_RADIUS))
    .requiredOption('--out <file>', `where to write (${GRID_EXTENSIONS}); may be repeated`, collectOutput)
    .addOption(workersOption())
    .addHelpText('after', '\nExample:\n  tesseral wind uwnd.nc vwnd.nc --time-index 0 --out vorticity.png');
  for (const option of withGridInputFlags(new Command()).options) {
    if (option.long !== '--variable') command.addOption(option.helpGroup('Reading a grid:'));
  }
  return command.action((east: string, north: string | undefined, flags: Flags) =>
    run({ east, north: north ?? east }, flags, signal),
  );
}

function collectQuantities(text: string, earlier: readonly Quantity[] = []): Quantity[] {
  const names = text.split(',');
  if (names.every((name): name is Quantity => Object.hasOwn(QUANTITIES, name))) {
    return [...new Set([...earlier, ...names])];
  }
  throw new InvalidArgumentError(`Choose from ${Object.keys(QUANTITIES).join(', ')}.`);
}

async function run(sources: { east: string; north: string }, flags: Flags, signal: AbortSignal): Promise<void> {
  const { quantity: quantities = ['vorticity'], radius } = flags;
  for (const { path } of flags.out) checkDestination(path);
  const wind = await readWind(sources, flags, signal);
  const { values: given, fields } = wind.east;
  checkOutputSize(given.grid.size * fields.length * quantities.length, undefined);
  const results = await withEngine(flags.workers, (engine) => compute(wind, quantities, flags, { engine, signal }));
  const named = results.map((own, index) => ({
    name: quantities[index].replace('-', '_'),
    field: given instanceof Field ? own[0] : new FieldSeries(own, given.dates, { spans: given.spans }),
  }));
  const written = await writeGrid(named, flags, signal);
  const what = quantities.map((name) => `${name} in ${QUANTITIES[name].unit}`).join(', ');
  const when = fields.length > 1 ? `${fields.length} dates` : fields[0].metadata.date;
  const from = `${what} from ${wind.east.name} and ${wind.north.name} to degree ${results[0][0].metadata.lmax}`;
  report([from, `radius ${radius} m`, when].filter(Boolean).join(', '));
  report(written);
}

/** For each quantity, its field at each date. */
async function compute(
  { east, north }: Record<'east' | 'north', Component>,
  quantities: readonly Quantity[],
  { lmax, radius }: Flags,
  options: { readonly engine?: Engine; readonly signal: AbortSignal },
): Promise<Field[][]> {
  const results = quantities.map((): Field[] => []);
  for (const [epoch, field] of east.fields.entries()) {
    showProgress('wind', epoch / east.fields.length);
    const flow = await analyzeWind({ east: field, north: north.fields[epoch] }, { ...options, lmax, radius });
    for (const [index, quantity] of quantities.entries()) {
      const { series, unit } = QUANTITIES[quantity];
      const { grid, values, metadata } = await synthesize(flow[series], field.grid, options);
      results[index].push(new Field(grid, values, { ...metadata, quantity, unit, radius, date: field.metadata.date }));
    }
  }
  return results;
}
