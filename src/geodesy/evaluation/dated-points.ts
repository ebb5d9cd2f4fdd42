import type { Position } from '../../core/coordinates.js';
import { type Coordinate, countPoints } from '../../core/coordinates.js';
import { type DateLike, toYear } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { MagneticModel } from '../../core/models/magnetic-model.js';
import { chebyshevNodes } from '../../core/numerics/polynomial.js';
import { partOf } from '../../engine/options.js';
import { type Model, variesInTime } from './options.js';
import { lookUp, type QuantityLike } from './request.js';
import { coordinatesOf, pointSites } from './sites.js';
import { type AnyOptions, type PointValues, valuesAtPoints, withMetadata } from './solve.js';
import { countTerms, stretchOf, type TimeBlend } from './time-blend.js';

/** Lists of coordinates, or a number in place of a list, and for a track or a survey a date for each point. */
export type Points = Position<Coordinate> & { readonly date?: ArrayLike<DateLike> };

/** The points of one pass, by their indices, and the date of the first. */
interface Group {
  readonly date: number;
  readonly members: readonly number[];
  readonly blend?: TimeBlend;
}

/** Starting a pass costs about as much as the sums at so many points. */
const POINTS_PER_PASS = 500;

/** As `valuesAtPoints`, with one pass for each distinct date of the points, or for each piece of a magnetic model. */
export async function valuesAtDatedPoints(
  model: Model,
  quantities: readonly QuantityLike[],
  points: Points,
  options: AnyOptions = {},
): Promise<PointValues[]> {
  const dates = points?.date;
  if (dates === undefined) return valuesAtPoints(model, quantities, points, options);
  if (options.date !== undefined || typeof dates !== 'object' || dates instanceof Date) {
    throw new TesseralError('invalid-argument', 'Give either the option date, or with the points a list of dates.');
  }
  const coordinates = coordinatesOf(
    points,
    quantities.some((quantity) => lookUp(quantity).dependsOnHeight),
  );
  const count = countPoints({ ...coordinates, date: dates as ArrayLike<number> });
  // Here a bad coordinate is still known by its index in the whole list.
  pointSites(coordinates);
  const years = new Float64Array(count).map((_, index) => toYear(dates[index], `date[${index}]`));
  const groups = groupsOf(model, years);
  if (count === 0) groups.push({ date: ('pieces' in model ? model.span?.start : model.epoch) ?? 0, members: [] });

  let { onWarning: warn = console.warn } = options;
  const onWarning = (message: string): void => {
    warn(message);
    warn = () => {};
  };
  let outputs: PointValues[] | undefined;
  for (const [part, { date, members, blend }] of groups.entries()) {
    const pick = (list: Coordinate): number[] => members.map((at) => (typeof list === 'number' ? list : list[at]));
    const own = Object.fromEntries(Object.entries(coordinates).map(([name, list]) => [name, pick(list)]));
    const run = { ...options, ...partOf(options, part, groups.length), date, onWarning };
    const results = await valuesAtPoints(model, quantities, own as unknown as Points, run, blend).catch((error) => {
      throw renumber(error, members);
    });
    outputs ??= results.map(({ metadata: { date: _, ...metadata } }) =>
      withMetadata(new Float64Array(count), metadata),
    );
    for (const [index, values] of results.entries()) {
      for (const [rank, member] of members.entries()) outputs[index][member] = values[rank];
      const { warning } = values.metadata;
      if (warning) Object.assign(outputs[index].metadata, { warning });
    }
  }
  return outputs as PointValues[];
}

/** Makes an error about the points of one pass name its place in the whole list. */
function renumber(error: unknown, members: readonly number[]): unknown {
  if (!(error instanceof TesseralError)) return error;
  const message =
    error.code === 'out-of-span'
      ? `The point at index ${members[0]}: ${error.message}`
      : error.message.replace(/at index (\d+)/, (_, rank) => `at index ${members[Number(rank)]}`);
  return new TesseralError(error.code, message, { cause: error });
}

/** To a static model all dates are the same. */
function groupsOf(model: Model, years: Float64Array): Group[] {
  const all = Array.from(years.keys());
  const byDate = (members: readonly number[]): Group[] =>
    groupBy(members, (at) => (variesInTime(model) ? years[at] : 0)).map(([date, own]) => ({ date, members: own }));
  if (!(model instanceof MagneticModel && model.span)) return byDate(all);
  return groupBy(all, (at) => stretchOf(model, years[at])).flatMap(([stretch, members]) => {
    const own = new Float64Array(members.length).map((_, rank) => years[members[rank]]);
    const sorted = own.slice().sort();
    const dateCount = sorted.reduce((count, year, rank) => count + Number(year !== sorted[rank - 1]), 0);
    const terms = countTerms(model, stretch);
    if ((dateCount - terms) * POINTS_PER_PASS <= (terms - 1) * members.length) return byDate(members);
    const nodes = chebyshevNodes(terms, sorted[0], sorted[sorted.length - 1]);
    return { date: own[0], members, blend: { nodes, years: own } };
  });
}

function groupBy(members: readonly number[], keyOf: (member: number) => number): [number, number[]][] {
  const groups = new Map<number, number[]>();
  for (const member of members) {
    const key = keyOf(member);
    const group = groups.get(key) ?? [];
    if (group.push(member) === 1) groups.set(key, group);
  }
  return [...groups];
}
