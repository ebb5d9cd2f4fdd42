import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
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
} from '../transform/spectra/spectra.js';
import { openCoefficients, type SeriesFlags, seriesCommand } from './coefficients.js';
import { encodeFigure, isFigure } from './figures.js';
import { print } from './terminal.js';

interface SpectrumFlags extends SeriesFlags {
  readonly kind: SpectrumKind;
  readonly cross?: string;
  readonly out?: string;
}

const LABELS: Record<SpectrumKind, string> = {
  power: 'Degree variance',
  'power-per-coefficient': 'Power per coefficient',
  'power-per-log-band': 'Power per logarithmic band',
  amplitude: 'Degree amplitude',
  rms: 'RMS coefficient',
  cumulative: 'Cumulative amplitude',
};

/** `tesseral spectrum`. */
export function spectrumCommand(signal: AbortSignal): Command {
  return seriesCommand('spectrum')
    .description('tabulate or plot the spectrum of coefficients by degree')
    .addOption(new Option('--kind <name>', 'what to compute').choices(SPECTRUM_KINDS).default('power'))
    .option('--cross <coefficients>', 'add cross power, correlation and admittance with a second set')
    .option('--out <file>', 'a .csv, .png or .svg file to write (default: CSV on stdout)', parseOutput)
    .action((source: string, flags: SpectrumFlags) => run(source, flags, signal));
}

async function run(source: string, flags: SpectrumFlags, signal: AbortSignal): Promise<void> {
  const { kind, cross, out } = flags;
  if (out !== undefined) checkDestination(out);
  const coefficients = await openCoefficients(source, flags, { signal, sigmas: undefined });
  const second = cross === undefined ? undefined : await openCoefficients(cross, flags, { signal });
  if (out !== undefined && isFigure(out)) {
    const sets = [[source, coefficients] as const, ...(second ? [[cross ?? '', second] as const] : [])];
    return writeFileAtomically(out, await encodeFigure(out, await draw(sets, kind)), { signal });
  }
  const name = kind.replaceAll('-', '_');
  const columns = {
    [name]: spectrum(coefficients, { kind }),
    ...(coefficients.sigmas && { [`error_${name}`]: spectrum(coefficients.sigmas, { kind }) }),
    ...(second && crossColumns(coefficients, second)),
  };
  const rows = Array.from({ length: coefficients.lmax + 1 }, (_, degree) => [
    degree,
    ...Object.values(columns).map((values) => (Number.isFinite(values[degree]) ? values[degree] : '')),
  ]);
  const table = formatCsv([['degree', ...Object.keys(columns)], ...rows]);
  await (out === undefined ? print([table]) : writeFileAtomically(out, table, { signal }));
}

function parseOutput(path: string): string {
  if (isFigure(path) || /\.csv$/i.test(path)) return path;
  throw new InvalidArgumentError('The extension gives the format, and must be .csv, .png or .svg.');
}

/** The figure begins at degree 2 where it can, since degree 0 would dwarf the rest. */
async function draw(sets: readonly (readonly [string, Coefficients])[], kind: SpectrumKind): Promise<string> {
  const { plotSpectra } = await import('../plot/index.js');
  const spectra = sets.map(([source, coefficients]) => ({
    label: basename(source),
    values: spectrum(coefficients, { kind }),
    errors: coefficients.sigmas && spectrum(coefficients.sigmas, { kind }),
  }));
  return plotSpectra(spectra, { label: LABELS[kind], lmin: sets[0][1].lmax > 2 ? 2 : 0 });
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
