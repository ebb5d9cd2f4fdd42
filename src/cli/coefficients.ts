// What the commands that read or write coefficients have in common.
import { Command, Option } from 'commander';
import type { Coefficients } from '../core/coefficients.js';
import { type Convention, NORMALIZATIONS } from '../core/conventions.js';
import { loadModel, modelNames } from '../datasets/index.js';
import type { CoefficientOptions } from '../io/index.js';
import { readCoefficients } from '../io/read-coefficients.js';
import { nameFile } from '../node/file-errors.js';
import { readChunks } from '../node/read-file.js';
import { parseCount } from './arguments.js';
import { allowGapsOption, isEmbedded } from './model.js';
import { showProgress } from './terminal.js';

/** The flags of `seriesCommand`. */
export interface SeriesFlags extends Partial<Convention> {
  readonly lmax?: number;
  readonly allowGaps?: true;
}

/** Adds `--normalization` and `--condon-shortley`. `subject` says which coefficients they describe. */
export function withConventionFlags(command: Command, subject: string): Command {
  return command
    .addOption(new Option('--normalization <name>', `of ${subject} (default: 4pi)`).choices(NORMALIZATIONS))
    .option('--condon-shortley', `the harmonics of ${subject} include the phase (-1)^m`);
}

/** A command that takes a set of coefficients. */
export function seriesCommand(name: string): Command {
  const command = new Command(name)
    .argument('<coefficients>', `a table "l m C S", a model file, - for stdin, or one of: ${modelNames.join(', ')}`)
    .option('--lmax <degree>', "highest degree (default: the input's)", parseCount)
    .addOption(allowGapsOption());
  return withConventionFlags(command, 'a table that states none');
}

/** The coefficients that the command line names. */
export async function openCoefficients(
  source: string,
  { lmax, allowGaps, normalization, condonShortley }: SeriesFlags,
  options: Pick<CoefficientOptions, 'signal' | 'sigmas'>,
): Promise<Coefficients> {
  const all = { ...options, lmax, allowGaps, normalization, condonShortley };
  if (source !== '-' && isEmbedded(source)) {
    return (await loadModel(source, all)).coefficients;
  }
  const bytes = source === '-' ? process.stdin : readChunks(source, (fraction) => showProgress('reading', fraction));
  return readCoefficients(bytes, all).catch((error) => {
    throw nameFile(source === '-' ? 'stdin' : source, error);
  });
}
