import { extname } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Command } from 'commander';
import { GravityModel } from '../core/gravity-model.js';
import type { Content } from '../io/read.js';
import { type WrittenFormat, writeCoefficients } from '../io/write-coefficients.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import { coefficientSetOf, type SeriesFlags, withSeriesFlags } from './coefficients.js';
import { modelOptions, openContent, reportNotes, rethrowWithFlags } from './model.js';
import { report, showProgress } from './terminal.js';

interface Flags extends SeriesFlags {
  readonly float32?: true;
  readonly sigmas: boolean;
  readonly name?: string;
}

const COEFFICIENT_FORMATS: ReadonlyMap<string, WrittenFormat> = new Map([
  ['.gfc', 'icgem'],
  ['.tsh', 'tsh'],
  ['.txt', 'shtools'],
  ['.sh', 'shtools'],
  ['.bshc', 'bshc'],
  ['.npy', 'npy'],
]);
const COEFFICIENT_EXTENSIONS = [...COEFFICIENT_FORMATS.keys()].join(', ');

/** `tesseral convert`. */
export function convertCommand(signal: AbortSignal): Command {
  const command = new Command('convert')
    .description('write coefficients or grids in another format')
    .argument('<in>', 'a file, - for stdin, or a name that "tesseral models" lists')
    .argument('<out>', `for coefficients ${COEFFICIENT_EXTENSIONS}, with or without .gz`)
    .option('--name <name>', 'the name of the model in the new file')
    .option('--no-sigmas', 'leave out the standard deviations')
    .option('--float32', 'round the numbers in a .tsh file to 7 digits, for half the size');
  return withSeriesFlags(command).action(async (source: string, path: string, flags: Flags) => {
    const format = COEFFICIENT_FORMATS.get(extname(path.replace(/\.gz$/i, '')).toLowerCase());
    if (!format)
      return command.error(`error: The extension gives the format, and must be one of ${COEFFICIENT_EXTENSIONS}.`);
    if (flags.float32 && format !== 'tsh') command.error('error: Only a .tsh file can be written with --float32.');
    checkDestination(path);
    const { lmax, name } = flags;
    const content = await openContent(source, {
      ...modelOptions(flags),
      lmax,
      name,
      sigmas: flags.sigmas && undefined,
      signal,
    });
    reportNotes(content);
    await convertCoefficients(content, path, format, flags, signal).catch(rethrowWithFlags);
  });
}

async function convertCoefficients(
  content: Content,
  path: string,
  format: WrittenFormat,
  flags: Flags,
  signal: AbortSignal,
): Promise<void> {
  const set = coefficientSetOf(content, flags.date);
  const value = content.kind === 'gravity-model' && set instanceof GravityModel ? { ...content, model: set } : set;
  showProgress('writing', 1);
  const { pieces, losses } = await writeCoefficients(value, format, { precision: flags.float32 && 'float32', signal });
  await writeFileAtomically(
    path,
    /\.gz$/i.test(path) ? pipeline(Readable.from(pieces), createGzip(), () => {}) : pieces,
    { signal },
  );
  const lost = content.kind === 'magnetic-model' && content.model.span ? [...losses, 'the secular variation'] : losses;
  if (lost.length > 0) report(`warning: This format has no place for ${lost.join(', ')}.`);
  report(`Wrote degrees 0 to ${set.coefficients.lmax} to ${path}`);
}
