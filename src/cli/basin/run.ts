// The steps of `tesseral basin`. This file loads on demand, so that other commands start without it.

import { TesseralError } from '../../core/errors.js';
import { regularGrid } from '../../core/grids/regular-grid.js';
import { average } from '../../core/numerics/vectors.js';
import type { RunOptions } from '../../engine/options.js';
import { GRS80 } from '../../geodesy/ellipsoid.js';
import * as grace from '../../grace/index.js';
import { readCoefficientSource } from '../../io/coefficients/read.js';
import { readLowDegreeTable } from '../../io/grace/low-degree.js';
import { checkDestination, type PlannedFile, writeFilesAtomically } from '../../node/atomic-write.js';
import { analyze } from '../../transform/analysis.js';
import { print, report, showProgress } from '../terminal.js';
import { withEngine } from '../workers.js';
import type { BasinFlags } from './flags.js';
import { filterOf, fromFile, openBasins, openLeakageModel, openLove, openMonths, openOutlines } from './inputs.js';
import { type Column, describeFit, formatTable } from './outputs.js';

type Options = grace.SeriesConversionOptions & Pick<RunOptions, 'engine'> & { readonly signal: AbortSignal };

/** Where the library names an option, and the flag that this command has for it. */
const FLAGS: readonly [RegExp, string][] = [
  [/set missing to drop or keep/, 'give --missing drop or --missing keep'],
  [/set missing to drop/, 'give --missing drop'],
  [/(with|Lower) lmax\b/, '$1 --lmax'],
  [/^lmax is/, '--lmax is'],
  [/Use Love numbers in the frame CF, or start at degree 2/, 'Give --love-frame CF'],
  [/To choose, set member to one of/, 'Unpack it, and give one of'],
  [/nameProperty must/, '--name-property must'],
  [/Ask for a smaller result, or raise maxOutputBytes/, 'Give a larger --step, or fewer months'],
];

export async function runBasin(paths: readonly string[], flags: BasinFlags, signal: AbortSignal): Promise<void> {
  for (const { path } of flags.out ?? []) checkDestination(path);
  try {
    await withEngine(flags.workers, async (engine) => {
      const { waterDensity, bodyDensity } = flags;
      await run(paths, flags, {
        loveNumbers: await openLove(flags, signal),
        waterDensity,
        bodyDensity,
        engine,
        signal,
      });
    });
  } catch (error) {
    if (!(error instanceof TesseralError)) throw error;
    throw new TesseralError(
      error.code,
      FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), error.message),
    );
  }
}

async function run(paths: readonly string[], flags: BasinFlags, options: Options): Promise<void> {
  const { quantity, lmax, from, to, out = [] } = flags;
  const { signal } = options;
  const basins = await openBasins(flags, signal);
  let filter = await filterOf(flags, signal);
  const leakage = await leakageOf(flags, signal);
  const months = (await openMonths(paths, { lmax }, signal)).select({ from, to });
  let series = await correctLoads(await correctFields(months, flags, signal), flags, options);
  if (flags.vgc) {
    series = await smoothOnGrid(filter ? grace.filterSeries(series, filter) : series, quantity, flags.vgc, options);
    filter = undefined;
  }

  const evaluation = { ...options, quantity, ellipsoid: flags.onEllipsoid && GRS80 };
  const onProgress = (fraction: number): void => showProgress('basins', fraction);
  const results = await grace.basinSeries(series, basins, { ...evaluation, filter, leakage, onProgress });
  const columns = results.map((result) => aboutBaseline(columnOf(result, flags), flags));
  const fits = flags.fit ? columns.map((column) => describeFit(column, grace.fitSeasonal(column))) : [];
  const grids = out.some(({ kind }) => kind === 'grids')
    ? await grace.synthesizeSeries(
        filter ? grace.filterSeries(series, filter) : series,
        regularGrid({ step: flags.step ?? 1, registration: 'cell', west: -180 }),
        evaluation,
      )
    : undefined;

  const files: PlannedFile[] = [];
  for (const output of out) {
    if (output.kind !== 'grids') files.push({ path: output.path, content: await output.encode(columns) });
    else if (grids) files.push({ path: output.path, content: await output.encode(grids) });
  }
  await writeFilesAtomically(files, signal);
  if (columns.length > 0 && !out.some(({ kind }) => kind === 'table')) await print([await formatTable(columns)]);

  const {
    label = quantity,
    unit = grids?.metadata.unit,
    history = grids?.metadata.method?.split('; '),
  } = columns[0] ?? {};
  report([`${label} in ${unit}: ${series.length} epochs to degree ${series.lmax}`, ...(history ?? [])].join('\n  '));
  for (const line of [...fits, ...warningsOf(series, flags)]) report(line);
  if (files.length > 0) report(`Wrote ${files.map(({ path }) => path).join(', ')}`);
}

/** The corrections of whole fields, and then the removal of the mean. */
async function correctFields(
  months: grace.CoefficientSeries,
  flags: BasinFlags,
  signal: AbortSignal,
): Promise<grace.CoefficientSeries> {
  const { missing, c30From, add, gia, aliases } = flags;
  let series = months;
  for (const option of ['degree1', 'c20', 'c30'] as const) {
    const path = flags[option];
    if (path === undefined) continue;
    const table = await fromFile(path, readLowDegreeTable, signal);
    series = grace.replaceLowDegrees(series, { [option]: table, c30From, missing });
  }
  if (add)
    series = grace.addToSeries(series, await openMonths(add, { lmax: series.lmax, mayEndLower: true }, signal), {
      missing,
    });
  if (gia) series = grace.removeGia(series, await fromFile(gia, grace.readGiaRates, signal));
  if (aliases) series = grace.removeTidalAliases(series, aliases);
  return grace.removeMean(series, flags.baseline);
}

/** The corrections that concern the load. The result is of Stokes coefficients again, for the filters. */
async function correctLoads(
  changes: grace.CoefficientSeries,
  flags: BasinFlags,
  options: Options,
): Promise<grace.CoefficientSeries> {
  const { engine, signal, ...constants } = options;
  let series = changes;
  if (flags.geometric) {
    const relief =
      flags.topography === undefined ? undefined : await fromFile(flags.topography, readCoefficientSource, signal);
    if (relief?.kind === 'gravity-model') {
      throw new TesseralError(
        'incompatible',
        `${flags.topography} is a gravity model, but --topography needs heights.`,
      );
    }
    const onProgress = (fraction: number): void => showProgress('geometric correction', fraction);
    const load = flags.quantity === 'bottom-pressure' ? 'pressure' : 'mass';
    series = await grace.correctGeometry(series, { ...options, topography: relief?.coefficients, load, onProgress });
  }
  if (flags.earthquakes === undefined) return series;
  const earthquakes = await fromFile(flags.earthquakes, grace.readEarthquakes, signal);
  const water = await grace.removeEarthquakes(
    await grace.convertSeries(series, 'water-height', constants),
    earthquakes,
    { engine, signal },
  );
  return grace.removeMean(await grace.convertSeries(water, 'stokes', constants), flags.baseline);
}

/** VGC works on grids. What it adds above the series' degree is cut off again. */
async function smoothOnGrid(
  stokes: grace.CoefficientSeries,
  quantity: grace.SeriesQuantity,
  radii: NonNullable<BasinFlags['vgc']>,
  options: Options,
): Promise<grace.CoefficientSeries> {
  const { polarRadius, equatorialRadius } = radii;
  const { engine, signal, ...constants } = options;
  const series = await grace.convertSeries(stokes, quantity, constants);
  const isFine = series.lmax > 160 || Math.min(polarRadius, equatorialRadius) < 150e3;
  const grids = await grace.synthesizeSeries(
    series,
    regularGrid({ step: isFine ? 0.25 : 1, registration: 'cell' }),
    options,
  );
  const sets = await analyze((await grace.smoothVgc(grids, { ...radii, engine, signal })).fields, {
    lmax: series.lmax,
    signal,
    engine,
  });
  return series.map(`filtered: VGC ${polarRadius / 1000} to ${equatorialRadius / 1000} km`, (_, index) => sets[index]);
}

async function leakageOf(flags: BasinFlags, signal: AbortSignal): Promise<grace.Leakage | undefined> {
  const { leakage: method, model, sources } = flags;
  if (method === undefined) return undefined;
  return {
    method,
    model: model && (await openLeakageModel(model, flags, signal)),
    sources: sources && grace.mergeBasins(await openOutlines(sources, {}, signal), { name: 'sources' }),
  } as grace.Leakage;
}

function columnOf(result: grace.BasinSeries, flags: BasinFlags): Column {
  const { quantity, gigatons } = result;
  if (flags.gigatons && gigatons) return { ...result, label: 'Mass', unit: 'Gt', values: gigatons };
  return { ...result, label: quantity[0].toUpperCase() + quantity.slice(1).replace('-', ' ') };
}

/** A leakage model counts from the mean of all months, which would move the series off its baseline. */
function aboutBaseline(column: Column, { baseline, leakage }: BasinFlags): Column {
  if (!baseline || !leakage) return column;
  const { dates, values } = column;
  const level = average(values.filter((_, epoch) => dates[epoch] >= baseline.from && dates[epoch] < baseline.to));
  return { ...column, values: values.map((value) => value - level) };
}

/** Above about this degree the stripes in a monthly solution outweigh its signal. */
const MAX_UNFILTERED_DEGREE = 40;

function warningsOf({ epochs, lmax }: grace.CoefficientSeries, flags: BasinFlags): string[] {
  const terms = [
    {
      degree: 1,
      name: 'degree 1',
      advice: 'GRACE does not see it. Give --degree1 with TN-13.',
      isAsked: flags.degree1,
    },
    { degree: 2, name: 'C20', advice: 'GRACE sees it badly. Give --c20 with TN-14.', isAsked: flags.c20 },
  ];
  const warnings = terms.flatMap(({ degree, name, advice, isAsked }) => {
    const left = epochs.filter(({ replacements }) => !replacements.some((each) => each.degree === degree)).length;
    if (left === 0 || degree > lmax) return [];
    return isAsked
      ? `${name} was not replaced in ${left} of ${epochs.length} epochs.`
      : `${name} was not replaced. ${advice}`;
  });
  if (lmax > MAX_UNFILTERED_DEGREE && !flags.filter && !flags.vgc) {
    warnings.push(
      "no filter was applied. GRACE's high degrees are mostly noise. Give --filter, such as gauss:300, or none.",
    );
  }
  if (epochs.length === 1) warnings.push('a single month is its own mean, so the result is zero.');
  if (flags.leakage && flags.out?.some(({ kind }) => kind === 'grids'))
    warnings.push('the grids are not corrected for leakage.');
  return warnings.map((warning) => `warning: ${warning}`);
}
