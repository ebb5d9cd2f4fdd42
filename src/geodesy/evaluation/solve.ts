// Quantities of a model of either kind on a grid or at points, as flat lists with an entry for each component.
import { checkFinite, checkInstance, checkPositive } from '../../core/checks.js';
import type { Position } from '../../core/coordinates.js';
import { type Coordinate, countPoints } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { Grid } from '../../core/grid.js';
import { checkOutputSize } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import { partOf } from '../../engine/options.js';
import { Place } from '../place.js';
import { levelHeights } from './equipotential.js';
import type { GravityOptions, MagneticOptions, Model } from './options.js';
import { type Problem, problemOf } from './problem.js';
import { passesOf, type QuantityLike, type Request, requestOf, warnOfDepth } from './request.js';
import { atHeight, coordinatesOf, forEachRow, gridSites, type Level, pointSites, type Sites } from './sites.js';
import { type BuiltSeries, buildSeries } from './sources.js';
import { sweep } from './sweep.js';
import { blendSites, joinSeries, type TimeBlend } from './time-blend.js';

/** The options of either kind of model. */
export type AnyOptions = GravityOptions & MagneticOptions;

/** Where a grid lies. Give one at most. */
export interface LevelOptions {
  /** Metres above the ellipsoid; latitudes are geodetic. Default 0. */
  readonly height?: number;
  /** The radius of a sphere, in metres; latitudes are then geocentric. */
  readonly radius?: number;
}

/** One value for each point. `metadata` is not enumerable, so the array compares and prints like any other. */
export type PointValues = Float64Array & { readonly metadata: Metadata };

interface Result {
  readonly values: Float64Array;
  readonly metadata: Metadata;
  readonly dependsOnHeight: boolean;
}

/** The series of each pass, by its number, for calls that differ in their sites alone. */
export type KeptSeries = BuiltSeries[];

/** A field for each component of each quantity. The bands of one grid share `kept`, and so build their series once. */
export async function fieldsOnGrid(
  model: Model,
  quantities: readonly QuantityLike[],
  grid: Grid,
  options: AnyOptions & LevelOptions = {},
  kept?: KeptSeries,
): Promise<Field[]> {
  const problem = problemOf(model, options);
  const requests = quantities.map((quantity) => requestOf(problem, quantity));
  checkInstance('grid', grid, Grid);
  const level = levelOf(options, requests);
  checkSize(grid.size, problem, requests);
  if ('height' in level) problem.requireEllipsoid();
  const results = await solve(problem, requests, await gridSites(grid, level, options.signal), kept);
  return results.map(({ values, metadata, dependsOnHeight }) => {
    if ('height' in level) return new Field(grid, values, dependsOnHeight ? { ...metadata, ...level } : metadata);
    const { ellipsoid, ...spherical } = metadata;
    return new Field(grid, values, { ...spherical, ...level });
  });
}

/** An array for each component of each quantity. With `blend`, the points are at its dates. */
export async function valuesAtPoints(
  model: Model,
  quantities: readonly QuantityLike[],
  points: Position<Coordinate>,
  options: AnyOptions = {},
  blend?: TimeBlend,
): Promise<PointValues[]> {
  const problem = problemOf(model, options);
  const requests = quantities.map((quantity) => requestOf(problem, quantity));
  const coordinates = coordinatesOf(
    points,
    requests.some(({ dependsOnHeight }) => dependsOnHeight),
  );
  checkSize(countPoints(coordinates), problem, requests);
  if ('height' in coordinates) problem.requireEllipsoid();
  const sites = pointSites(coordinates);
  const series = blend && (await seriesAtNodes(problem, quantities, blend));
  const results = await solve(problem, requests, blend ? blendSites(sites, blend) : sites, series);
  return results.map(({ values, metadata }) => withMetadata(values, metadata));
}

async function seriesAtNodes(
  { model, options }: Problem,
  quantities: readonly QuantityLike[],
  { nodes }: TimeBlend,
): Promise<KeptSeries> {
  const passes: BuiltSeries[][] = [];
  for (const date of nodes) {
    const problem = problemOf(model, { ...options, date });
    for (const [index, pass] of passesOf(quantities.map((quantity) => requestOf(problem, quantity))).entries()) {
      const needs = pass.flatMap((request) => request.needs);
      passes[index] = [...(passes[index] ?? []), await buildSeries(needs, options.signal)];
    }
  }
  return passes.map(joinSeries);
}

export function withMetadata(values: Float64Array, metadata: Metadata): PointValues {
  return Object.defineProperty(values, 'metadata', { value: metadata }) as PointValues;
}

function levelOf({ height, radius }: LevelOptions, requests: readonly Request[]): Level {
  if (radius !== undefined) {
    if (height !== undefined)
      throw new TesseralError('invalid-argument', 'Give a grid a height or a radius, not both.');
    checkPositive('radius', radius);
    return { radius };
  }
  if (height === undefined) return { height: 0 };
  checkFinite('height', height);
  if (height === 0 || requests.length === 0 || requests.some(({ dependsOnHeight }) => dependsOnHeight))
    return { height };
  throw new TesseralError(
    'invalid-argument',
    `The ${requests[0].metadata[0].quantity} belongs to the surface, so it has no value at a height of ${height} m. ` +
      'Leave the height out.',
  );
}

function checkSize(siteCount: number, { options }: Problem, requests: readonly Request[]): void {
  checkOutputSize(siteCount * requests.flatMap(({ metadata }) => metadata).length, options.maxOutputBytes);
}

async function solve(
  problem: Problem,
  requests: readonly Request[],
  sites: Sites,
  kept?: KeptSeries,
): Promise<Result[]> {
  const passes = passesOf(requests);
  const warning = passes[0]?.[0].dependsOnHeight ? await checkDepth(problem, sites) : undefined;

  const found = new Map<Request, Float64Array[]>();
  for (const [index, pass] of passes.entries()) {
    const run = partOf(problem.options, index, passes.length);
    const needs = pass.flatMap((request) => request.needs);
    const series = kept?.[index] ?? (await buildSeries(needs, run.signal));
    if (kept) kept[index] = series;
    if (pass[0].isLevelSurface) {
      found.set(pass[0], [await levelHeights(problem, pass[0], series, sites, run)]);
      continue;
    }
    const outputs = await sweep(pass, series, pass[0].dependsOnHeight ? sites : atHeight(sites, 0), problem.shape, run);
    for (const [rank, request] of pass.entries()) found.set(request, outputs[rank]);
  }
  return requests.flatMap((request) =>
    request.metadata.map((own, component) => {
      const { dependsOnHeight } = request;
      const metadata = warning && dependsOnHeight ? { ...own, warning: `${own.warning ?? ''} ${warning}`.trim() } : own;
      return { values: (found.get(request) as Float64Array[])[component], metadata, dependsOnHeight };
    }),
  );
}

async function checkDepth(problem: Problem, sites: Sites): Promise<string | undefined> {
  const place = new Place(problem.shape);
  let lowest = 0;
  await forEachRow(sites, place, problem.options.signal, () => {
    lowest = Math.min(lowest, place.height);
  });
  return lowest < problem.lowestHeight ? warnOfDepth(problem, lowest) : undefined;
}
