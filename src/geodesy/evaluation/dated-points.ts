import type { Position } from '../../core/coordinates.js';
import { type Coordinate, countPoints } from '../../core/coordinates.js';
import { type DateLike, toYear } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { partOf } from '../../engine/options.js';
import { type Model, variesInTime } from './problem.js';
import { lookUp, type QuantityLike } from './request.js';
import { coordinatesOf, pointSites } from './sites.js';
import { type AnyOptions, type PointValues, valuesAtPoints, withMetadata } from './solve.js';

/** Lists of coordinates, or a number in place of a list, and for a track or a survey a date for each point. */
export type Points = Position<Coordinate> & { readonly date?: ArrayLike<DateLike> };

/** As `valuesAtPoints`, with one pass for each distinct date of the points. */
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
  const groups = groupByYear(dates, variesInTime(model));
  if (count === 0) groups.set('pieces' in model ? (model.span?.start ?? 0) : (model.epoch ?? 0), []);

  let { onWarning: warn = console.warn } = options;
  const onWarning = (message: string): void => {
    warn(message);
    warn = () => {};
  };
  let outputs: PointValues[] | undefined;
  for (const [part, [date, members]] of [...groups].entries()) {
    const pick = (list: Coordinate): number[] => members.map((at) => (typeof list === 'number' ? list : list[at]));
    const own = Object.fromEntries(Object.entries(coordinates).map(([name, list]) => [name, pick(list)]));
    const results = await valuesAtPoints(model, quantities, own as unknown as Points, {
      ...options,
      ...partOf(options, part, groups.size),
      date,
      onWarning,
    }).catch((error) => {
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

/** Makes an error about the points of one date name its place in the whole list. */
function renumber(error: unknown, members: readonly number[]): unknown {
  if (!(error instanceof TesseralError)) return error;
  const message =
    error.code === 'out-of-span'
      ? `The point at index ${members[0]}: ${error.message}`
      : error.message.replace(/at index (\d+)/, (_, rank) => `at index ${members[Number(rank)]}`);
  return new TesseralError(error.code, message, { cause: error });
}

/** To a static model all dates are the same. */
function groupByYear(dates: ArrayLike<DateLike>, doDatesMatter: boolean): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let index = 0; index < dates.length; index++) {
    const own = toYear(dates[index], `date[${index}]`);
    const year = doDatesMatter ? own : 0;
    const members = groups.get(year) ?? [];
    members.push(index);
    groups.set(year, members);
  }
  return groups;
}
