// What the commands that compute quantities of a model have in common.

import { Command, InvalidArgumentError, Option } from 'commander';
import { subtract } from '../core/arithmetic/arithmetic.js';
import { haveOneTideSystem } from '../core/arithmetic/model-arithmetic.js';
import { decimalYear } from '../core/dates.js';
import { TesseralError } from '../core/errors.js';
import type { Metadata, TideSystem } from '../core/metadata.js';
import { GravityModel } from '../core/models/gravity-model.js';
import type { LoveNumbers } from '../core/models/love-numbers.js';
import { LOVE_TABLE_NAMES, type LoveTableName, loadLoveNumbers } from '../datasets/index.js';
import { FRAMES } from '../geodesy/evaluation/frames.js';
import { variesInTime } from '../geodesy/evaluation/options.js';
import type { AnyOptions } from '../geodesy/evaluation/solve.js';
import { bodyOf, convertTideSystem, type Model, QUANTITIES, type QuantityName } from '../geodesy/index.js';
import { LOADS } from '../geodesy/quantities/loads.js';
import { asKind, type Content } from '../io/content.js';
import type { ReadOptions } from '../io/read.js';
import { ELLIPSOID_NAMES, parseCount, parseDate, parseEllipsoid, parsePositive } from './arguments.js';
import { MODEL_HELP, type ModelFlags, modelOptions, openAnyModel, openContent, withModelFlags } from './model.js';
import { report } from './terminal.js';
import { withEngine, workersOption } from './workers.js';

type PassedOn = 'lmin' | 'lmax' | 'ellipsoid' | 'date' | 'extrapolate' | 'frame' | 'geoidMethod' | 'zeroDegreeTerm';

/** The flags of `computingCommand`. */
export interface ComputationFlags<Asked = QuantityName> extends ModelFlags, Pick<AnyOptions, PassedOn> {
  readonly quantity: Asked;
  readonly surfacePotential?: number;
  readonly tideSystem?: Exclude<TideSystem, 'unknown'>;
  readonly minus?: string;
  readonly love?: string;
  readonly workers?: number;
}

type AnyFlags = Partial<ComputationFlags<QuantityName | readonly QuantityName[]>>;

function parseQuantity(name: string): QuantityName {
  if (Object.hasOwn(QUANTITIES, name)) return name as QuantityName;
  throw new InvalidArgumentError(`Choose from ${Object.keys(QUANTITIES).join(', ')}.`);
}

function quantityOption(takesSeveral: boolean): Option {
  if (!takesSeveral)
    return new Option('--quantity <name>', 'what to compute').argParser(parseQuantity).default('geoid');
  const unset = ['geoid'];
  return new Option('--quantity <names>', 'what to compute; several with commas between them')
    .argParser((text, earlier: string[]) => [
      ...new Set([...(earlier === unset ? [] : earlier), ...text.split(',').map(parseQuantity)]),
    ])
    .default(unset, 'geoid');
}

function listQuantities(field: 'gravity' | 'magnetic'): string {
  const lines = Object.values(QUANTITIES)
    .filter((quantity) => quantity.modelKind === field)
    .map(({ name, customaryUnit, description }) => `  ${`${name} (${customaryUnit.name})`.padEnd(38)}${description}`);
  return `\nQuantities of a ${field} model:\n${lines.join('\n')}`;
}

/** A command that takes a model and a quantity, or a list of them. */
export function computingCommand(name: string, { takesSeveral = false } = {}): Command {
  const choice = (flag: string, help: string, names: readonly string[]): Option =>
    new Option(flag, help).choices(names);
  const command = new Command(name)
    .argument('[model]', MODEL_HELP, 'egm96')
    .addOption(quantityOption(takesSeveral))
    .option('--lmin <degree>', 'lowest degree (default: 0)', parseCount)
    .option('--lmax <degree>', "highest degree (default: the model's)", parseCount)
    .option('--date <date>', 'for a model that varies in time: 2025-07-02 or 2025.5', parseDate)
    .option('--extrapolate', "allow a date outside a magnetic model's span")
    .option(
      '--ellipsoid <name>',
      `${ELLIPSOID_NAMES}, or A/F/GM/OMEGA in SI units (default: the body's)`,
      parseEllipsoid,
    )
    .addOption(
      choice('--frame <name>', 'axes of vectors and tensors (default: enu; magnetic: ned)', Object.keys(FRAMES)),
    )
    .addOption(
      choice('--geoid-method <name>', 'default: official, if the model has a recipe', ['official', 'equipotential']),
    )
    .option('--surface-potential <m2/s2>', "potential of the geoid (default: the ellipsoid's)", parsePositive)
    .option(
      '--no-zero-degree-term',
      "leave out the difference in GM from the normal field, or an official geoid's constant",
    )
    .addOption(choice('--tide-system <name>', 'convert the model first', ['tide-free', 'zero-tide', 'mean-tide']))
    .option('--minus <model>', 'subtract this gravity model first')
    .option(
      '--love <table>',
      `load Love numbers: a file, or one of ${LOVE_TABLE_NAMES.join(', ')} (default: the first)`,
    )
    .addOption(workersOption());
  return withModelFlags(command).addHelpText('after', `${listQuantities('gravity')}\n${listQuantities('magnetic')}`);
}

/** Stands between a command and the reading of its inputs, so that a batch can keep what was read. */
export type Loader = <Value>(
  source: string,
  options: ReadOptions,
  open: (source: string, options: ReadOptions) => Promise<Value>,
) => Promise<Value>;

/** Runs `job` with the model and the options that the flags ask for. */
export function withModel<Result>(
  source: string,
  flags: AnyFlags,
  signal: AbortSignal,
  job: (model: Model, options: AnyOptions) => Promise<Result>,
): Promise<Result> {
  for (const warning of idleFlagWarnings(flags)) report(warning);
  return withEngine(flags.workers, async (engine) => {
    const { model, options } = await openSubject(source, flags, signal, (path, own, open) => open(path, own));
    return job(model, { ...options, engine });
  });
}

/** The model and the options that the flags ask for, all but the engine. */
export async function openSubject(
  source: string,
  flags: AnyFlags,
  signal: AbortSignal,
  load: Loader,
): Promise<{ model: Model; options: AnyOptions }> {
  const { lmin, lmax, ellipsoid, date, extrapolate, frame, geoidMethod, zeroDegreeTerm, surfacePotential } = flags;
  const given = await load(source, { ...modelOptions(flags), lmax, signal }, openAnyModel);
  const model = await adjust(given, flags, (minus) => load(minus, { lmax, signal }, openAnyModel));
  const isLoad = [flags.quantity ?? []].flat().some((name) => name in LOADS);
  const openTable = (path: string): Promise<Content> => load(path, { kind: 'love-numbers', signal }, openContent);
  const options = {
    ...{ lmin, lmax, ellipsoid, date, extrapolate, frame, geoidMethod, zeroDegreeTerm, surfacePotential },
    loveNumbers:
      isLoad && model instanceof GravityModel ? await openLoveNumbers(model, flags.love, openTable) : undefined,
    // Warnings are told with the metadata of the result.
    onWarning: () => {},
    signal,
  };
  return { model, options };
}

function requireGravity(model: Model): GravityModel {
  if (model instanceof GravityModel) return model;
  throw new TesseralError(
    'incompatible',
    `--tide-system and --minus are for gravity models, and ${model.name} is magnetic.`,
  );
}

async function adjust(
  given: Model,
  { tideSystem, minus, date }: Pick<ComputationFlags, 'tideSystem' | 'minus' | 'date'>,
  open: (source: string) => Promise<Model>,
): Promise<Model> {
  if (tideSystem === undefined && minus === undefined) return given;
  const model = requireGravity(given);
  const inSystem = (own: GravityModel): GravityModel => (tideSystem ? convertTideSystem(own, tideSystem) : own);
  if (minus === undefined) return inSystem(model);
  const [first, second] = [model, requireGravity(await open(minus))].map((own) => {
    if (date !== undefined) return inSystem(own.at(date));
    if (!variesInTime(own)) return inSystem(own);
    throw new TesseralError('invalid-argument', `${own.name} varies in time, so --minus needs --date.`);
  });
  if (!haveOneTideSystem(first, second)) {
    throw new TesseralError(
      'incompatible',
      `The tide system of ${first.name} is ${first.tideSystem} and that of ${second.name} is ${second.tideSystem}. ` +
        'Give --tide-system to convert both; a file that states none needs --input-tide-system first.',
    );
  }
  const difference = subtract(first, second);
  return date === undefined ? difference : new GravityModel({ ...difference, epoch: decimalYear(date) });
}

/** Flags that change only some quantities, which a user would otherwise believe to have been applied. */
export function idleFlagWarnings({ quantity = [], surfacePotential, geoidMethod, love, frame }: AnyFlags): string[] {
  const names = [quantity].flat();
  const hasAxes = (name: QuantityName): boolean => /(vector|vector-rate|tensor)$/.test(name);
  const uses: [string, unknown, (name: QuantityName) => boolean][] = [
    ['--surface-potential', surfacePotential, (name) => ['geoid', 'height-anomaly', 'gravity-anomaly'].includes(name)],
    ['--geoid-method', geoidMethod, (name) => name === 'geoid'],
    ['--love', love, (name) => name in LOADS],
    ['--frame', frame, hasAxes],
  ];
  return uses
    .filter(([, value, changes]) => value !== undefined && !names.some(changes))
    .map(([flag]) => `warning: ${flag} has no effect on ${names.join(', ')}.`);
}

async function openLoveNumbers(
  model: GravityModel,
  table: string | undefined,
  open: (source: string) => Promise<Content>,
): Promise<LoveNumbers> {
  if (table === undefined && bodyOf(model)?.name !== 'earth') {
    throw new TesseralError(
      'incompatible',
      `${model.name} is not of the Earth, so give its load Love numbers as --love.`,
    );
  }
  if (table === undefined || LOVE_TABLE_NAMES.includes(table as LoveTableName))
    return loadLoveNumbers(table as LoveTableName);
  return asKind(await open(table), 'love-numbers').loveNumbers;
}

/** Turns SI values into their quantity's customary unit, in place, and returns the metadata that then hold. */
export function toCustomaryUnit(values: Float64Array, metadata: Metadata): Metadata {
  const { name, factor } = QUANTITIES[metadata.quantity as QuantityName].customaryUnit;
  if (factor !== 1) for (let index = 0; index < values.length; index++) values[index] *= factor;
  return { ...metadata, unit: name };
}

/** The name of a result's column, such as `gravity_mGal`, `potential_m2_s2` or `deflection_north_arcsec`. */
export function columnName({ quantity, component, unit }: Metadata): string {
  const parts = [quantity, component, unit === '1' ? undefined : unit?.replaceAll('^', '')];
  return parts.filter(Boolean).join('_').replace(/\W/g, '_');
}
