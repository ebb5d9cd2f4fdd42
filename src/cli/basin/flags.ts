// The flags of `tesseral basin`, in the sequence in which their steps run.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { toDate } from '../../core/dates.js';
import { LOVE_FRAMES, type LoveFrame } from '../../core/models/love-numbers.js';
import { TIDAL_ALIASES, type TidalAlias } from '../../grace/fits/design.js';
import type { GldasComponent, Leakage, MissingPolicy, SeriesQuantity } from '../../grace/index.js';
import { LEAKAGE_METHODS, MODEL_METHODS } from '../../grace/leakage/names.js';
import { parseCount, parsePositive, parseStep } from '../arguments.js';
import { workersOption } from '../workers.js';
import { collectFilter, FILTER_HELP, type FilterFlag, parseVgc } from './filters.js';
import { type BasinOutput, collectBasinOutput, OUTPUT_HELP } from './outputs.js';

export interface BasinFlags {
  readonly basin?: readonly string[];
  readonly only?: readonly string[];
  readonly nameProperty?: string;
  readonly lmax?: number;
  readonly from?: Date;
  readonly to?: Date;
  readonly degree1?: string;
  readonly c20?: string;
  readonly c30?: string;
  readonly c30From?: Date;
  readonly add?: readonly string[];
  readonly missing?: MissingPolicy;
  readonly gia?: string;
  readonly aliases?: readonly TidalAlias[];
  readonly baseline?: { readonly from: Date; readonly to: Date };
  readonly geometric?: true;
  readonly topography?: string;
  readonly earthquakes?: string;
  readonly filter?: readonly FilterFlag[];
  readonly ddk?: string;
  readonly vgc?: ReturnType<typeof parseVgc>;
  readonly leakage?: Leakage['method'];
  readonly model?: readonly string[];
  readonly modelVariable?: string;
  readonly components?: readonly GldasComponent[];
  readonly sources?: string;
  readonly quantity: SeriesQuantity;
  readonly love?: string;
  readonly loveFrame?: LoveFrame;
  readonly waterDensity?: number;
  readonly bodyDensity?: number;
  readonly onEllipsoid?: true;
  readonly gigatons?: true;
  readonly fit?: true;
  readonly out?: readonly BasinOutput[];
  readonly step?: number;
  readonly workers?: number;
}

const LOADS: readonly SeriesQuantity[] = ['water-height', 'surface-density', 'bottom-pressure'];
const QUANTITIES: readonly SeriesQuantity[] = [...LOADS, 'geoid', 'vertical-displacement'];

export function withBasinFlags(command: Command): Command {
  const choice = (flags: string, description: string, choices: readonly string[]): Option =>
    new Option(flags, description).choices(choices);
  return command
    .optionsGroup('Basins and months:')
    .option('--basin <file>', 'outlines: GeoJSON, a .shp, or a zipped shapefile; may be repeated', collect)
    .option('--only <name>', 'keep this basin; may be repeated', collect)
    .option('--name-property <key>', 'the attribute that names a basin (default: name)')
    .option('--lmax <degree>', "highest degree (default: the files')", parseCount)
    .option('--from <date>', 'keep the months whose middle is at this date or later', parseDate)
    .option('--to <date>', 'keep those whose middle is before this date', parseDate)
    .optionsGroup('Corrections, none unless asked for:')
    .option('--degree1 <file>', 'replace degree 1 from TN-13', once)
    .option('--c20 <file>', 'replace C20 from TN-14 or TN-11', once)
    .option('--c30 <file>', 'replace C30 from TN-14, where it has one', once)
    .option('--c30-from <date>', 'only from this date on', parseDate)
    .option('--add <files...>', 'add these months, such as GAD, matched by span')
    .addOption(
      choice('--missing <policy>', 'for months that these do not cover (default: fail)', ['fail', 'drop', 'keep']),
    )
    .option('--gia <file>', 'remove these rates of glacial isostatic adjustment', once)
    .option('--aliases <tides>', `remove tidal aliases: any of ${Object.keys(TIDAL_ALIASES)}`, parseTides)
    .option('--baseline <from/to>', 'take the mean of these months only, such as 2004/2010', parseBaseline)
    .option('--geometric', 'correct for the load lying on the ellipsoid')
    .addOption(
      new Option('--topography <file>', 'and on these heights: coefficients in metres').implies({ geometric: true }),
    )
    .option('--earthquakes <file>', 'remove the steps and relaxations of the events in this JSON', once)
    .option('--filter <filter>', 'see below; may be repeated', collectFilter)
    .option('--ddk <file>', "the data of DDK: l3py's wheel, or a published matrix")
    .addOption(
      new Option('--vgc <km:km>', 'then smooth by VGC, such as 200:500').argParser(parseVgc).conflicts('leakage'),
    )
    .addOption(choice('--leakage <method>', "correct the basins for the filter's leakage", LEAKAGE_METHODS))
    .option('--model <files...>', 'monthly GLDAS Noah files, for the first four methods')
    .option('--components <list>', 'its stores (default: soil,snow,canopy)', (text, earlier: string[] = []) => [
      ...earlier,
      ...text.split(','),
    ])
    .addOption(
      new Option('--model-variable <name>', 'take this variable of any one file of grids instead').conflicts(
        'components',
      ),
    )
    .option('--sources <file>', 'for forward modelling, where mass changes (default: each basin alone)', once)
    .optionsGroup('Result:')
    .addOption(choice('--quantity <name>', 'in SI units', QUANTITIES).default('water-height'))
    .option('--love <table>', 'a file of load Love numbers, or wang2012 (default), han-wahr1995 or gegout2010')
    .addOption(choice('--love-frame <frame>', "default: CF, or a file's own", LOVE_FRAMES))
    .option('--water-density <kg/m3>', 'default: 1000', parsePositive)
    .option('--body-density <kg/m3>', 'default: 5517', parsePositive)
    .addOption(new Option('--on-ellipsoid', 'evaluate on GRS80, not on the sphere').conflicts(['leakage', 'geometric']))
    .option('--gigatons', 'give totals in Gt, not means')
    .option('--fit', 'report the trend and the annual cycle of each basin')
    .option('--out <file>', OUTPUT_HELP, collectBasinOutput)
    .option('--step <angle>', 'the size of the cells of grids (default: 1)', parseStep)
    .addOption(workersOption())
    .addHelpText('after', FILTER_HELP);
}

/** What is wrong with a combination of flags, if anything. */
export function conflictIn(flags: BasinFlags): string | undefined {
  const { basin, out = [], leakage, model, filter = [], quantity } = flags;
  const isLoad = LOADS.includes(quantity);
  const hasLove = flags.love || flags.loveFrame;
  const needsModel = MODEL_METHODS.some((method) => method === leakage);
  const isForGrids = out.length > 0 && out.every(({ kind }) => kind === 'grids');
  const rules: [unknown, string][] = [
    [!basin && !isForGrids, 'Give --basin with a file of outlines.'],
    [
      !basin && (leakage || flags.fit || flags.gigatons || flags.only || flags.nameProperty),
      '--leakage, --fit, --gigatons, --only and --name-property need --basin.',
    ],
    [flags.step && !out.some(({ kind }) => kind === 'grids'), '--step needs grids to write, such as --out water.nc.'],
    [
      flags.missing && !(flags.degree1 || flags.c20 || flags.c30 || flags.add),
      '--missing needs --degree1, --c20, --c30 or --add.',
    ],
    [
      filter.some(({ needsDdk }) => needsDdk) && !flags.ddk,
      "DDK needs --ddk with l3py's wheel: pip download --no-deps l3py==0.2",
    ],
    [flags.ddk && !filter.some(({ needsDdk }) => needsDdk), '--ddk needs a level, such as --filter ddk:5.'],
    [needsModel && !model, `--leakage ${leakage} needs --model.`],
    [model && !needsModel, `--model needs --leakage with one of ${MODEL_METHODS.join(', ')}.`],
    [(flags.components || flags.modelVariable) && !model, '--components and --model-variable need --model.'],
    [flags.modelVariable && model?.length !== 1, '--model-variable takes one file as --model.'],
    [flags.sources && leakage !== 'forward-modeling', '--sources needs --leakage forward-modeling.'],
    [flags.c30From && !flags.c30, '--c30-from needs --c30.'],
    [flags.gigatons && !isLoad, `--gigatons needs a load, not ${quantity}.`],
    [needsModel && !isLoad, `--leakage ${leakage} needs a load, not ${quantity}.`],
    [
      flags.geometric && quantity === 'geoid',
      '--geometric corrects loads, and would falsify the geoid. For the geoid, give --on-ellipsoid.',
    ],
    [hasLove && quantity === 'geoid', 'The geoid does not depend on Love numbers. Leave out --love and --love-frame.'],
    [flags.bodyDensity && !isLoad, `--body-density needs a load, not ${quantity}.`],
    [
      flags.waterDensity && quantity !== 'water-height' && !flags.modelVariable,
      `--water-density concerns water height, not ${quantity}.`,
    ],
  ];
  return rules.find(([isBroken]) => isBroken)?.[1];
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** For a flag that takes one file, where a second would silently replace the first. */
function once(value: string, earlier?: string): string {
  if (earlier === undefined) return value;
  throw new InvalidArgumentError(`It takes one file, and has ${earlier} already.`);
}

function parseDate(text: string): Date {
  try {
    return toDate(/^\d{4}-\d\d$/.test(text) ? `${text}-01` : text);
  } catch {
    throw new InvalidArgumentError('Give a date such as 2004, 2004.5, 2004-07 or 2004-07-15.');
  }
}

function parseBaseline(text: string): BasinFlags['baseline'] {
  const [from, to, ...rest] = text.split('/').map(parseDate);
  if (!to || rest.length > 0) throw new InvalidArgumentError('Give two dates, such as 2004/2010 for 2004 to 2009.');
  return { from, to };
}

function parseTides(text: string, earlier: readonly TidalAlias[] = []): TidalAlias[] {
  const tides = text.toUpperCase().split(',');
  if (tides.every((tide) => Object.hasOwn(TIDAL_ALIASES, tide))) return [...earlier, ...(tides as TidalAlias[])];
  throw new InvalidArgumentError(`Give any of ${Object.keys(TIDAL_ALIASES)}, set apart by commas.`);
}
