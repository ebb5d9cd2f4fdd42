// The files that `tesseral basin` reads.

import { setMaxListeners } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { TesseralError } from '../../core/errors.js';
import type { FieldSeries } from '../../core/field-series.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import type { LoveNumbers } from '../../core/models/love-numbers.js';
import { LOVE_TABLE_NAMES, loadLoveNumbers } from '../../datasets/love-tables.js';
import * as grace from '../../grace/index.js';
import { readGravityModel } from '../../io/coefficients/read.js';
import { read } from '../../io/read.js';
import { NamedSource } from '../../io/source.js';
import { nameFile } from '../../node/file-errors.js';
import { readChunks } from '../../node/read-file.js';
import { showProgress } from '../terminal.js';
import type { FilterFlag, FilterSetting } from './filters.js';
import type { BasinFlags } from './flags.js';

/** While some files are parsed, others are read and unpacked on other threads. */
const FILES_AT_ONCE = 8;

const sourceOf = (path: string): NamedSource => new NamedSource(readChunks(path), basename(path));

/** Runs a reader on a file. Errors name the file. */
export async function fromFile<Result>(
  path: string,
  reader: (source: NamedSource, options: { signal: AbortSignal }) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  try {
    return await reader(sourceOf(path), { signal });
  } catch (error) {
    throw nameFile(path, error);
  }
}

/** A folder stands for the files in it. */
function expandFolders(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!existsSync(path) || !statSync(path).isDirectory()) return path;
    const files = readdirSync(path, { withFileTypes: true }).filter(
      (entry) => !entry.isDirectory() && !entry.name.startsWith('.'),
    );
    if (files.length === 0) throw new TesseralError('file-system', `The folder ${path} has no files.`);
    return files.map(({ name }) => join(path, name)).sort();
  });
}

/** Monthly solutions as a series, cut at `lmax`. With `mayEndLower` they need not reach it. */
export async function openMonths(
  given: readonly string[],
  { lmax, mayEndLower }: { readonly lmax?: number; readonly mayEndLower?: boolean },
  signal: AbortSignal,
): Promise<grace.CoefficientSeries> {
  const paths = expandFolders(given);
  const models: GravityModel[] = [];
  // Each open file listens for an interrupt, once for each layer of packing.
  setMaxListeners(4 * FILES_AT_ONCE, signal);
  for (let first = 0; first < paths.length; first += FILES_AT_ONCE) {
    showProgress('reading', first / paths.length);
    const open = (path: string) => readGravityModel(path, { lmax, name: basename(path), sigmas: false, signal });
    models.push(...(await Promise.all(paths.slice(first, first + FILES_AT_ONCE).map(open))));
  }
  return grace.seriesFromModels(models, mayEndLower ? {} : { lmax });
}

/** The outlines of a file, with the companions that lie beside a .shp. */
export function openOutlines(
  path: string,
  selection: grace.BasinSelection,
  signal: AbortSignal,
): Promise<grace.Basin[]> {
  const companions = ['dbf', 'prj', 'cpg'].flatMap((extension) => {
    const spellings = [extension, extension.toUpperCase()].map((each) => path.replace(/shp$/i, each));
    const found = spellings.find((each) => each !== path && existsSync(each) && statSync(each).size > 0);
    return found ? [[extension, sourceOf(found)]] : [];
  });
  return fromFile(
    path,
    (source) => grace.readBasins(source, { ...Object.fromEntries(companions), ...selection, signal }),
    signal,
  );
}

export async function openBasins(
  { basin, only, nameProperty }: BasinFlags,
  signal: AbortSignal,
): Promise<grace.Basin[]> {
  if (basin === undefined) return [];
  const names: string[] = [];
  const where = (name: string): boolean => names.push(name) > 0 && (only?.includes(name) ?? true);
  let basins: grace.Basin[] = [];
  for (const path of basin) basins = basins.concat(await openOutlines(path, { nameProperty, where }, signal));
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown === undefined) return basins;
  const alike = names.filter((name) => name.toLowerCase().includes(unknown.toLowerCase()));
  const offer = (alike.length > 0 ? alike : names).slice(0, 10).map((name) => JSON.stringify(name));
  throw new TesseralError(
    'invalid-argument',
    `There is no basin ${JSON.stringify(unknown)} in ${basin.join(' or ')}. Among the names are ${offer.join(', ')}.`,
  );
}

/** The chain that `--filter` and `--ddk` ask for. */
export async function filterOf(
  { filter, ddk }: Pick<BasinFlags, 'filter' | 'ddk'>,
  signal: AbortSignal,
): Promise<grace.Filter | undefined> {
  if (!filter) return undefined;
  return chainOf(filter, { ddk: await openDdk(ddk, signal) });
}

export async function openDdk(path: string | undefined, signal: AbortSignal): Promise<grace.DdkData | undefined> {
  return path === undefined ? undefined : fromFile(path, grace.readDdk, signal);
}

/** The filters that the flags name, one after the other. */
export async function chainOf(flags: readonly FilterFlag[], setting: FilterSetting): Promise<grace.Filter> {
  const filters: grace.Filter[] = [];
  for (const { text, create } of flags) {
    try {
      filters.push(await create(grace, setting));
    } catch (error) {
      throw error instanceof TesseralError
        ? new TesseralError(error.code, `--filter ${text}: ${error.message}`)
        : error;
    }
  }
  return grace.chainFilters(...filters);
}

export async function openLove(
  { love = 'wang2012', loveFrame }: BasinFlags,
  signal: AbortSignal,
): Promise<LoveNumbers> {
  const name = LOVE_TABLE_NAMES.find((each) => each === love);
  if (name) return loadLoveNumbers(name, { frame: loveFrame, signal });
  const { loveNumbers } = await fromFile(
    love,
    (source) => read(source, { kind: 'love-numbers', name: source.name, signal }),
    signal,
  );
  return loveFrame ? loveNumbers.inFrame(loveFrame) : loveNumbers;
}

export async function openLeakageModel(
  given: readonly string[],
  { modelVariable: variable, components }: BasinFlags,
  signal: AbortSignal,
): Promise<FieldSeries> {
  if (variable !== undefined) {
    const { readFieldSeries } = await import('../../io/grids/read-grid.js');
    return fromFile(given[0], (source) => readFieldSeries(source, { variable, signal }), signal);
  }
  const paths = expandFolders(given);
  let done = 0;
  const onProgress = (fraction: number): void => {
    done++;
    showProgress('reading the model', fraction);
  };
  try {
    return await grace.readGldas(paths.map(sourceOf), { components, onProgress, signal });
  } catch (error) {
    throw nameFile(paths[done] ?? 'The model', error);
  }
}
