import { checkInteger, checkObject, invalidArgument } from '../checks.js';
import { readCoordinate, readLatitudes } from '../coordinates.js';
import { TesseralError } from '../errors.js';
import { Grid, type GridGeometry } from '../grid.js';
import { MAX_GRID_SIDE } from '../limits.js';
import { latitudeGrid, rangeOf } from './grids.js';
import { type Axis, FLOAT32_ERROR, fitAxis, roundingOf } from './rounded-axis.js';

/** The coordinates of a rectangular array of values, in degrees and in the sequence of the values. */
export interface GridCoordinates {
  /** One for each row. */
  readonly latitudes: ArrayLike<number>;
  /** One for each column, equally spaced from west to east. They may jump back by 360°. */
  readonly longitudes: ArrayLike<number>;
}

type RowRule = Pick<GridGeometry, 'kind' | 'registration' | 'latitudeRange'>;

/**
 * The grid that has these rows and columns, up to rounding to float32 or to two or more decimals. Rows that follow no
 * rule give a `latitudeGrid`. Rows with both poles count as Clenshaw–Curtis, not as extended Driscoll–Healy: the
 * nodes are the same, and the first rule is exact wherever the second is.
 */
export function recognizeGrid(coordinates: GridCoordinates): Grid {
  checkObject('The coordinates', coordinates);
  const latitudes = readRows(coordinates.latitudes);
  const longitudes = readList('longitudes', coordinates.longitudes);
  const { first: west, step: longitudeStep } = recognizeColumns(longitudes);
  const columns = { columns: longitudes.length, west, longitudeStep };
  const rows = latitudes.length;
  const rowOrder = latitudes[0] < latitudes[rows - 1] ? 'south-first' : 'north-first';
  const rule = recognizeRows(rowOrder === 'south-first' ? latitudes : latitudes.slice().reverse());
  return rule ? new Grid({ ...rule, rows, rowOrder, ...columns }) : latitudeGrid({ latitudes, ...columns });
}

function readList(name: string, list: ArrayLike<number>): Float64Array {
  if (typeof list !== 'object' || list === null) throw invalidArgument(name, 'an array of numbers', list);
  checkInteger(`The number of ${name}`, list.length, 1);
  if (list.length > MAX_GRID_SIDE) {
    throw new TesseralError(
      'limit-exceeded',
      `There are ${list.length} ${name}, above the limit of ${MAX_GRID_SIDE}. Give one for each row or column.`,
    );
  }
  return readCoordinate(name, list, list.length);
}

/** Rounding may have pushed a pole past 90°. */
function readRows(list: ArrayLike<number>): Float64Array {
  const latitudes = readList('latitudes', list).map((value) =>
    Math.abs(value) > 90 && Math.abs(value) < 90 * (1 + FLOAT32_ERROR) ? Math.sign(value) * 90 : value,
  );
  return readLatitudes('latitudes', latitudes, latitudes.length);
}

/** Every rule that spans the sphere with so many rows. */
function globalRules(rows: number): RowRule[] {
  const spaced = (northernGap: number, southernGap: number): RowRule => ({
    kind: 'regular',
    registration: 'node',
    latitudeRange: rangeOf(rows, northernGap, southernGap),
  });
  return [
    spaced(0, 0),
    { ...spaced(0.5, 0.5), registration: 'cell' },
    spaced(0.5, 0),
    spaced(0, 0.5),
    ...(rows % 2 === 0 ? [{ ...spaced(0, 1), kind: 'driscoll-healy' } as const] : []),
    { kind: 'gauss', registration: 'node' },
  ];
}

/** The rule behind latitudes from south to north. */
function recognizeRows(latitudes: Float64Array): RowRule | undefined {
  const rows = latitudes.length;
  const span = latitudes[rows - 1] - latitudes[0];
  if (span === 0) return undefined;
  const rounding = roundingOf(latitudes, span / (rows - 1));
  const globalRule = globalRules(rows).find((rule) =>
    new Grid({ ...rule, rows, rowOrder: 'south-first', columns: 1, west: 0, longitudeStep: 360 }).latitudes.every(
      (latitude, row) => Math.abs(latitude - latitudes[row]) <= rounding,
    ),
  );
  if (globalRule) return globalRule;
  const axis = fitAxis(latitudes, rounding);
  if (!axis) return undefined;
  const { first: south, step } = axis;
  const north = Number((south + (rows - 1) * step).toPrecision(15));
  if (Math.max(north, -south) > 90) return undefined;
  return { kind: 'regular', registration: 'node', latitudeRange: { north, south, step } };
}

function recognizeColumns(longitudes: Float64Array): Axis {
  const count = longitudes.length;
  if (count === 1) return { first: longitudes[0], step: 360 };
  const ascending = unwrap(longitudes);
  const meanStep = (ascending[count - 1] - ascending[0]) / (count - 1);
  const period = Math.round(360 / meanStep);
  const axis = fitAxis(
    ascending,
    roundingOf(longitudes, meanStep),
    period > 0 && period <= count ? [360 / period] : [],
  );
  if (axis) return axis;
  const offsets = ascending.map((value, column) => Math.abs(value - ascending[0] - column * meanStep));
  const worst = offsets.reduce((found, offset, column) => (offset > offsets[found] ? column : found), 0);
  throw new TesseralError(
    'grid-unsuitable',
    `The longitudes are not equally spaced: longitudes[${worst}] is ${longitudes[worst]}°, which is ` +
      `${Number(offsets[worst].toPrecision(3))}° off. If they were rounded, give more digits; otherwise pass the ` +
      'values to fit as scattered points.',
  );
}

/** Adds 360° after each jump back. A jump by less than half the circle is a step to the west. */
function unwrap(longitudes: Float64Array): Float64Array {
  let turns = 0;
  return longitudes.map((longitude, column) => {
    const step = column === 0 ? Infinity : longitude - longitudes[column - 1];
    if (step > 0) return longitude + 360 * turns;
    if (step <= -180 && step > -360) return longitude + 360 * ++turns;
    throw new TesseralError(
      'grid-unsuitable',
      `Columns must run from west to east, but longitudes[${column}] is ${longitude}° after ` +
        `${longitudes[column - 1]}°. Reverse or sort the columns of the values with their longitudes, or pass the ` +
        'values to fit as scattered points.',
    );
  });
}
