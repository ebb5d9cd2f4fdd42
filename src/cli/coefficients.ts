// What the commands that read or write coefficients have in common.
import { Command, Option } from 'commander';
import type { Coefficients } from '../core/coefficients.js';
import { NORMALIZATIONS } from '../core/conventions.js';
import { decimalYear, formatDate } from '../core/dates.js';
import { TesseralError } from '../core/errors.js';
import type { CoefficientSet, Content, ReadOptions } from '../io/index.js';
import { parseCount } from './arguments.js';
import { type ModelFlags, modelOptions, openContent, reportNotes, withModelFlags } from './model.js';
import { report } from './terminal.js';

/** The flags of `seriesCommand`. */
export interface SeriesFlags extends ModelFlags {
  readonly lmax?: number;
  readonly date?: string;
}

/** Adds `--normalization` and `--condon-shortley`. `subject` says which coefficients they describe. */
export function withConventionFlags(command: Command, subject: string): Command {
  return command
    .addOption(new Option('--normalization <name>', `of ${subject} (default: 4pi)`).choices(NORMALIZATIONS))
    .option('--condon-shortley', `the harmonics of ${subject} include the phase (-1)^m`);
}

/** Adds the flags of `SeriesFlags`. */
export function withSeriesFlags(command: Command): Command {
  command
    .option('--lmax <degree>', "highest degree (default: the input's)", parseCount)
    .option('--date <date>', 'take what varies in time at this date: 2015-07-02 or 2015.5');
  return withModelFlags(command);
}

/** A command that takes a set of coefficients. */
export function seriesCommand(name: string): Command {
  const help = 'a table "l m C S", a model file, - for stdin, or a name that "tesseral models" lists';
  return withSeriesFlags(new Command(name).argument('<coefficients>', help));
}

/** The coefficients in a file with what is known of them, at `date` if they vary in time and one is given. */
export function coefficientSetOf(content: Content, date?: string): CoefficientSet {
  switch (content.kind) {
    case 'coefficients':
      return content;
    case 'gravity-model':
      return date === undefined ? content.model : content.model.at(date);
    case 'magnetic-model': {
      const { model } = content;
      if (model.span && date === undefined) {
        throw new TesseralError('invalid-argument', `${model.name} varies in time, so give --date.`);
      }
      const epoch = model.span && date !== undefined ? decimalYear(date) : undefined;
      const { name, radius, body } = model;
      return { name, radius, body, epoch, unit: 'nT', coefficients: model.at(date).coefficients };
    }
    default:
      throw new TesseralError('incompatible', `The file holds no coefficients, but is of the kind "${content.kind}".`);
  }
}

/** The coefficients that the command line names. */
export async function openCoefficients(
  source: string,
  flags: SeriesFlags,
  options: Pick<ReadOptions, 'signal' | 'sigmas'>,
): Promise<Coefficients> {
  const content = await openContent(source, { ...modelOptions(flags), lmax: flags.lmax, sigmas: false, ...options });
  reportNotes(content);
  const { coefficients, timeTerms = [], epoch = 0 } = coefficientSetOf(content, flags.date);
  if (timeTerms.length > 0)
    report(`note: The model varies in time, and was taken at ${formatDate(epoch)}. See --date.`);
  return coefficients;
}
