import { extname } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Command, InvalidArgumentError, Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import { GravityModel } from '../core/models/gravity-model.js';
import { type WrittenFormat, writeCoefficients } from '../io/coefficients/write.js';
import type { Content, GridContent } from '../io/index.js';
import { checkDestination, type FileContent, writeFileAtomically } from '../node/atomic-write.js';
import { coefficientSetOf } from './coefficients.js';
import { isFigure, triangleFigure } from './figures.js';
import { FILE_HELP, type FileInputFlags, openFile, withFileInputFlags } from './file-input.js';
import { collectOutput, GRID_EXTENSIONS } from './grid-formats.js';
import { rethrowWithFlags } from './messages.js';
import { reportNotes } from './model.js';
import { report, showProgress } from './terminal.js';

interface Flags extends FileInputFlags {
  readonly precision?: 'float64' | 'float32';
  readonly sigmas: boolean;
  readonly name?: string;
}

/** A new file, what it has no place for, and what it holds in words. */
interface Conversion {
  readonly file: FileContent;
  readonly losses: readonly string[];
  readonly summary: string;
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
const EXTENSIONS = `for coefficients ${COEFFICIENT_EXTENSIONS}, or their triangle as .png or .svg; for grids ${GRID_EXTENSIONS}; with or without .gz`;
const GZIP = /\.gz$/i;
const WITHOUT_METADATA = /\.(csv|xyz|npy|gtx)$/i;

const extensionOf = (path: string): string => extname(path.replace(GZIP, '')).toLowerCase();
const isForGrids = (path: string): boolean => GRID_EXTENSIONS.split(', ').includes(extensionOf(path));

function parseOutput(path: string): string {
  if (COEFFICIENT_FORMATS.has(extensionOf(path)) || isForGrids(path)) return path;
  throw new InvalidArgumentError(`The extension gives the format: ${EXTENSIONS}.`);
}

/** `tesseral convert`. */
export function convertCommand(signal: AbortSignal): Command {
  const command = new Command('convert')
    .description('write coefficients or grids in another format')
    .argument('<in>', FILE_HELP)
    .argument('<out>', EXTENSIONS, parseOutput)
    .option('--name <name>', 'the name of the model in the new file')
    .option('--no-sigmas', 'leave out the standard deviations')
    .addOption(
      new Option('--precision <type>', 'of a .tsh file; float32 keeps 7 digits, for half the size').choices([
        'float64',
        'float32',
      ]),
    );
  return withFileInputFlags(command).action((source: string, path: string, flags: Flags) => {
    if (flags.precision && extensionOf(path) !== '.tsh') command.error('error: --precision is for .tsh files.');
    return run(source, path, flags, signal).catch(rethrowWithFlags);
  });
}

async function run(source: string, path: string, flags: Flags, signal: AbortSignal): Promise<void> {
  checkDestination(path);
  const content = await openFile(source, flags, { name: flags.name, sigmas: flags.sigmas && undefined, signal });
  reportNotes(content);
  showProgress('writing', 1);
  if (content.kind === 'array') {
    throw new TesseralError(
      'invalid-argument',
      `${source} is an array without coordinates. Give --grid to say its grid.`,
    );
  }
  if (!['grid', 'gravity-model', 'magnetic-model', 'coefficients'].includes(content.kind)) {
    throw new TesseralError(
      'incompatible',
      `Only coefficients and grids are converted, but ${source} holds ${content.kind}.`,
    );
  }
  const { file, losses, summary } =
    content.kind === 'grid'
      ? await convertGrids(content, path)
      : await convertCoefficients(content, path, flags, signal);
  await writeFileAtomically(path, GZIP.test(path) ? gzipped(file) : file, { signal });
  if (losses.length > 0) report(`warning: This format has no place for ${losses.join(', ')}.`);
  report(`Wrote ${summary} to ${path}`);
}

async function convertCoefficients(
  content: Content,
  path: string,
  flags: Flags,
  signal: AbortSignal,
): Promise<Conversion> {
  const set = coefficientSetOf(content, flags.date);
  const summary = `degrees 0 to ${set.coefficients.lmax}`;
  const extension = extensionOf(path);
  if (isFigure(extension))
    return { file: await triangleFigure(extension, set.coefficients, set.name), losses: [], summary };
  const format = COEFFICIENT_FORMATS.get(extension);
  if (!format) throw unsuitable('Coefficients', COEFFICIENT_EXTENSIONS, 'grid or synthesize');
  const value = content.kind === 'gravity-model' && set instanceof GravityModel ? { ...content, model: set } : set;
  const { pieces, losses } = await writeCoefficients(value, format, { precision: flags.precision, signal });
  const hasRates = content.kind === 'magnetic-model' && content.model.span !== undefined;
  return { file: pieces, losses: hasRates ? [...losses, 'the secular variation'] : losses, summary };
}

async function convertGrids({ variables }: GridContent, path: string): Promise<Conversion> {
  if (!isForGrids(path)) throw unsuitable('Grids', GRID_EXTENSIONS, 'analyze');
  const plainPath = path.replace(GZIP, '');
  const parts = Object.values(variables);
  const fields = Object.entries(variables).map(([name, field]) => ({ name, field }));
  const facts = new Set(
    parts.flatMap(({ metadata }) =>
      Object.entries(metadata).flatMap(([key, value]) => (value === undefined ? [] : key)),
    ),
  );
  return {
    file: await collectOutput(plainPath)[0].encode(fields),
    losses: WITHOUT_METADATA.test(plainPath) && facts.size > 0 ? [`the metadata (${[...facts].join(', ')})`] : [],
    summary: `${Object.keys(variables).join(', ')} on ${parts[0].grid}`,
  };
}

function unsuitable(what: string, extensions: string, command: string): TesseralError {
  const message = `${what} are written as ${extensions}. To go between coefficients and grids, use tesseral ${command}.`;
  return new TesseralError('incompatible', message);
}

function gzipped(file: FileContent): FileContent {
  // A failure also ends the stream that is returned, and is reported there.
  return pipeline(Readable.from(file instanceof Uint8Array ? [file] : file), createGzip(), () => {});
}
