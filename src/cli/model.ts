// How commands find and read the model or file that they are given.

import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Convention, NORMALIZATIONS } from '../core/conventions.js';
import { TesseralError } from '../core/errors.js';
import { TIDE_SYSTEMS } from '../core/metadata.js';
import { GravityModel } from '../core/models/gravity-model.js';
import type { MagneticModel } from '../core/models/magnetic-model.js';
import { loadModel, loadShape } from '../datasets/index.js';
import { MODEL_NAMES, SHAPE_NAMES } from '../datasets/names.js';
import { HEADER_FIELDS, TABLE_COLUMNS } from '../io/coefficients/coefficient-set.js';
import { complete } from '../io/coefficients/content.js';
import { asKind, CONTENT_KINDS, type Content } from '../io/content.js';
import { type ReadOptions, read } from '../io/read.js';
import { nameFile } from '../node/file-errors.js';
import { parseCount, parsePositive } from './arguments.js';
import { rethrowWithFlags, withFileFlags } from './messages.js';
import { showDownload } from './models.js';
import { report, showProgress } from './terminal.js';

/** The help text of the model argument. */
export const MODEL_HELP = 'a model file, or a name that "tesseral models" lists';

/** The flags of `withModelFlags`. */
export interface ModelFlags
  extends Partial<Convention>,
    Pick<ReadOptions, 'gm' | 'headerUnit' | 'skipLines' | 'member'> {
  readonly allowGaps?: true;
  readonly as?: Content['kind'];
  readonly referenceRadius?: number;
  readonly inputTideSystem?: ReadOptions['tideSystem'];
  readonly tableColumns?: ReadOptions['columns'];
  readonly tableHeader?: ReadOptions['header'];
}

/** `--allow-gaps`, for every command that reads a model. */
export function allowGapsOption(): Option {
  return new Option('--allow-gaps', 'take coefficients that the file leaves out as zero');
}

function listOf(choices: readonly string[]): (text: string) => string[] {
  return (text) => {
    const names = text === 'none' ? [] : text.split(',').map((name) => name.trim());
    if (names.every((name) => choices.includes(name))) return names;
    throw new InvalidArgumentError(`Give names from ${choices.join(', ')}, with commas between them.`);
  };
}

/** Adds the flags that say what a file leaves open, `--allow-gaps` among them. `modelOptions` turns them into options. */
export function withModelFlags(command: Command): Command {
  const options = [
    allowGapsOption(),
    new Option('--gm <m3/s2>', 'GM of a file that states none').argParser(parsePositive),
    new Option('--reference-radius <meters>', 'radius of a file that states none').argParser(parsePositive),
    new Option('--input-tide-system <name>', 'of a file that states none').choices(TIDE_SYSTEMS),
    new Option('--normalization <name>', 'of a file that states none (default: 4pi)').choices(NORMALIZATIONS),
    new Option('--condon-shortley', "the file's harmonics include the phase (-1)^m"),
    new Option('--as <kind>', 'what a bare table or array holds').choices(CONTENT_KINDS),
    new Option('--table-columns <names>', 'such as order,degree,C,S,skip').argParser(listOf(TABLE_COLUMNS)),
    new Option('--table-header <names>', 'the line above the rows, such as gm,radius; or none').argParser(
      listOf(HEADER_FIELDS),
    ),
    new Option('--header-unit <unit>', "of that line's radius and GM").choices(['m', 'km']),
    new Option('--skip-lines <count>', 'lines to pass over at the top of a table').argParser(parseCount),
    new Option('--member <name>', 'which file of a zip archive to read'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading a file:'));
  return command;
}

/** The options of `openModel` that the flags of `withModelFlags` ask for. */
export function modelOptions(flags: ModelFlags): ReadOptions {
  const { allowGaps, gm, normalization, condonShortley, headerUnit, skipLines, member } = flags;
  return {
    ...{ allowGaps, gm, normalization, condonShortley, headerUnit, skipLines, member },
    kind: flags.as,
    radius: flags.referenceRadius,
    tideSystem: flags.inputTideSystem,
    columns: flags.tableColumns,
    header: flags.tableHeader,
  };
}

/** Whether `source` names a model, not a file. A model's name wins over a file's; `./egm96` is the file. */
function isNamed(source: string): boolean {
  if ([...MODEL_NAMES, ...SHAPE_NAMES].includes(source.toLowerCase())) return true;
  if (existsSync(source)) return false;
  const similar = [...MODEL_NAMES, ...SHAPE_NAMES].filter((name) => name.includes(source.toLowerCase())).slice(0, 5);
  const hint = similar.length > 0 ? `Did you mean ${similar.join(' or ')}?` : '"tesseral models" lists the names.';
  throw new TesseralError('unknown-model', `"${source}" is neither a file nor the name of a model. ${hint}`);
}

async function loadNamed(name: string, given: ReadOptions): Promise<Content> {
  const { lmax, sigmas, member, signal } = given;
  const loading = { lmax, sigmas, member, signal, onDownload: showDownload };
  const options = { ...given, columns: undefined };
  if (SHAPE_NAMES.includes(name.toLowerCase())) {
    return complete({ format: 'catalog', name, unit: 'm', coefficients: await loadShape(name, loading) }, options);
  }
  const model = await loadModel(name, loading);
  if (!(model instanceof GravityModel)) return { kind: 'magnetic-model', format: 'catalog', model, notes: [] };
  const hasSigmas = model.coefficients.sigmas !== undefined;
  return complete({ ...model, format: 'catalog', isPotential: true, hasSigmas }, options);
}

/** What the command line names: a model, a file, a URL, or `-` for stdin. The caller shows its notes. */
export async function openContent(source: string, given: ReadOptions): Promise<Content> {
  const options = { ...given, onProgress: (fraction: number) => showProgress('reading', fraction) };
  const fromStdin = (): Promise<Content> =>
    read(process.stdin, options).catch((error) => {
      throw nameFile('stdin', error);
    });
  try {
    if (source === '-') return await fromStdin();
    if (/^https?:\/\//i.test(source)) return await read(source, options);
    return isNamed(source) ? asKind(await loadNamed(source, options), options.kind) : await read(source, options);
  } catch (error) {
    rethrowWithFlags(error);
  }
}

/** Tells on stderr what was passed over or inferred. */
export function reportNotes({ notes }: Content): void {
  for (const note of notes) report(`note: ${withFileFlags(note)}`);
}

/** The gravity or magnetic model that the command line names, without standard deviations unless `sigmas` is set. */
export async function openAnyModel(source: string, options: ReadOptions): Promise<GravityModel | MagneticModel> {
  const content = await openContent(source, { sigmas: false, ...options });
  return (content.kind === 'magnetic-model' ? reported(content) : gravityContent(source, content)).model;
}

/** As `openAnyModel`, for a command that has no use for a magnetic model. */
export async function openModel(source: string, options: ReadOptions): Promise<GravityModel> {
  return gravityContent(source, await openContent(source, { sigmas: false, ...options })).model;
}

function gravityContent(source: string, content: Content) {
  if (content.kind === 'points') {
    throw new TesseralError('incompatible', `${source} holds points, not a model. A file of points goes after --in.`);
  }
  try {
    return reported(asKind(content, 'gravity-model'));
  } catch (error) {
    rethrowWithFlags(nameFile(source, error));
  }
}

function reported<One extends Content>(content: One): One {
  reportNotes(content);
  return content;
}
