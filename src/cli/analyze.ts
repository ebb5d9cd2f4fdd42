import { Command, InvalidArgumentError } from 'commander';
import type { Convention } from '../core/conventions.js';
import { formatCoefficientTable } from '../io/coefficients/table-writer.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import { analyze } from '../transform/analysis.js';
import { parseCount } from './arguments.js';
import { withConventionFlags } from './coefficients.js';
import { isFigure, triangleFigure } from './figures.js';
import { type GridInputFlags, readChosenField, withGridInputFlags } from './grid-input.js';
import { print, report, showProgress } from './terminal.js';
import { withEngine, workersOption } from './workers.js';

interface Flags extends Partial<Convention>, GridInputFlags {
  readonly lmax?: number;
  readonly out?: string;
  readonly workers?: number;
}

/** `tesseral analyze`. */
export function analyzeCommand(signal: AbortSignal): Command {
  return withConventionFlags(withGridInputFlags(new Command('analyze')), 'the result')
    .description('expand a global grid into coefficients')
    .argument('<grid>', 'a GeoTIFF, NetCDF, .gdf, GTX, .npy, .npz, CSV or XYZ file, or - for stdin')
    .option('--lmax <degree>', 'highest degree (default: the highest that the grid resolves)', parseCount)
    .option(
      '--out <file>',
      'the table "l m C S" as .txt, or its triangle as .png or .svg (default: stdout)',
      parseOutput,
    )
    .addOption(workersOption())
    .action((source: string, flags: Flags) => run(source, flags, signal));
}

function parseOutput(path: string): string {
  if (/\.txt$/i.test(path) || isFigure(path)) return path;
  throw new InvalidArgumentError('The extension gives the format, and must be .txt, .png or .svg.');
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { lmax, normalization, condonShortley, out } = flags;
  if (out !== undefined) checkDestination(out);
  const field = await readChosenField(source, flags, signal);
  const { ellipsoid } = field.metadata;
  if (ellipsoid?.flattening)
    report(`warning: the latitudes are geodetic (${ellipsoid.name}), and are taken as spherical.`);
  const onProgress = (fraction: number): void => showProgress('analysis', fraction);
  const coefficients = await withEngine(flags.workers, (engine) =>
    analyze(field, { lmax, normalization, condonShortley, engine, signal, onProgress }),
  );
  const table = formatCoefficientTable(coefficients);
  if (out === undefined) await print(table);
  else await writeFileAtomically(out, isFigure(out) ? await triangleFigure(out, coefficients) : table, { signal });
  report(`Analyzed ${field.grid} to degree ${coefficients.lmax}`);
}
