// The input of the commands that take a file of any kind.

import { Command, Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { Content, ReadOptions } from '../io/index.js';
import { type SeriesFlags, withSeriesFlags } from './coefficients.js';
import { type GridInputFlags, gridOptions, withGridInputFlags } from './grid-input.js';
import { modelOptions, openContent } from './model.js';
import { report } from './terminal.js';

/** The flags of `withFileInputFlags`. */
export interface FileInputFlags extends SeriesFlags, Omit<GridInputFlags, 'date'> {
  readonly loveColumns?: string;
}

export const FILE_HELP = 'a file or URL, - for stdin, or a name that "tesseral models" lists';

/** Adds the flags for reading coefficients and grids. */
export function withFileInputFlags(command: Command): Command {
  withSeriesFlags(command).option(
    '--love-columns <names>',
    'the columns of a table of Love numbers, such as "n h l k"',
  );
  for (const option of withGridInputFlags(new Command()).options) {
    if (option.long !== '--date') command.addOption(option.helpGroup('Reading a grid:'));
  }
  return command;
}

/** What the file holds, as far as the flags choose it. */
export async function openFile(
  source: string,
  flags: FileInputFlags,
  options: Pick<ReadOptions, 'sigmas' | 'name'> & { readonly signal: AbortSignal },
): Promise<Content> {
  const { lmax, loveColumns } = flags;
  const chosen = { ...gridOptions(flags), lmax, loveColumns, columns: flags.tableColumns ?? flags.columns };
  return openContent(source, { ...modelOptions(flags), ...chosen, ...options }).catch((error) => {
    if (!(error instanceof TesseralError)) throw error;
    const message = error.message.replace('set loveColumns to', 'give --love-columns with');
    throw new TesseralError(error.code, message, { cause: error });
  });
}

/** `--columns`, for the commands that read a table of points. */
export function columnsOption(): Option {
  const help = "names for the table's columns, in place of its header, such as time,lat,lon,height";
  return new Option('--columns <names>', help).argParser((text) => text.split(','));
}

/** Reports that the code page of a file had to be assumed. */
export function warnOfEncoding(name: string): (message: string) => void {
  return (message) =>
    report(`warning: ${message.replace('The text', () => name)} If its text comes out wrong, give --encoding.`);
}
