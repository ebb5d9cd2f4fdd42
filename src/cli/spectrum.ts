import { type Command, Option } from 'commander';
import type { Coefficients } from '../core/coefficients.js';
import { formatCsv } from '../io/points/csv.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import {
  admittance,
  correlation,
  crossSpectrum,
  SPECTRUM_KINDS,
  type SpectrumKind,
  spectrum,
} from '../transform/spectra.js';
import { parseCsvPath } from './arguments.js';
import { openCoefficients, type SeriesFlags, seriesCommand } from './coefficients.js';
import { print } from './terminal.js';

interface SpectrumFlags extends SeriesFlags {
  readonly kind: SpectrumKind;
  readonly cross?: string;
  readonly out?: string;
}

/** `tesseral spectrum`. */
export function spectrumCommand(signal: AbortSignal): Command {
  return seriesCommand('spectrum')
    .description('tabulate the spectrum of coefficients by degree')
    .addOption(new Option('--kind <name>', 'what to compute').choices(SPECTRUM_KINDS).default('power'))
    .option('--cross <coefficients>', 'add cross power, correlation and admittance with a second set')
    .option('--out <file>', 'a .csv file to write (default: stdout)', parseCsvPath)
    .action((source: string, flags: SpectrumFlags) => run(source, flags, signal));
}

async function run(source: string, flags: SpectrumFlags, signal: AbortSignal): Promise<void> {
  const { kind, cross, out } = flags;
  if (out !== undefined) checkDestination(out);
  const coefficients = await openCoefficients(source, flags, { signal, sigmas: undefined });
  const name = kind.replaceAll('-', '_');
  const columns = {
    [name]: spectrum(coefficients, { kind }),
    ...(coefficients.sigmas && { [`error_${name}`]: spectrum(coefficients.sigmas, { kind }) }),
    ...(cross !== undefined && crossColumns(coefficients, await openCoefficients(cross, flags, { signal }))),
  };
  const rows = Array.from({ length: coefficients.lmax + 1 }, (_, degree) => [
    degree,
    ...Object.values(columns).map((values) => (Number.isFinite(values[degree]) ? values[degree] : '')),
  ]);
  const table = formatCsv([['degree', ...Object.keys(columns)], ...rows]);
  await (out === undefined ? print([table]) : writeFileAtomically(out, table, { signal }));
}

function crossColumns(a: Coefficients, b: Coefficients): Record<string, Float64Array> {
  const { values, standardErrors } = admittance(a, b);
  return {
    cross_power: crossSpectrum(a, b),
    correlation: correlation(a, b),
    admittance: values,
    error_admittance: standardErrors,
  };
}
