// Stored values, whichever way their axes run, to fields from north to south and from west to east.
import { allocateValues } from '../../core/buffers.js';
import { TesseralError } from '../../core/errors.js';
import { Grid } from '../../core/grid.js';
import { recognizeGrid } from '../../core/grids/recognize-grid.js';

/** A grid, and how a file's axes lie on it. */
export interface Arrangement {
  readonly grid: Grid;
  readonly reversesRows: boolean;
  readonly reversesColumns: boolean;
}

/** Where the values of one field lie in a stored array. */
export interface Strides {
  readonly offset: number;
  readonly row: number;
  readonly column: number;
}

/** The grid of coordinates in a file's sequence. `areCells` tells that the file calls them centres of cells. */
export function arrangementOf(
  latitudes: ArrayLike<number>,
  longitudes: ArrayLike<number>,
  areCells = false,
): Arrangement {
  const reversesRows = latitudes[0] < latitudes[latitudes.length - 1];
  // A step of more than half a circle is a jump over the seam, in the other direction.
  const step = longitudes[1] - longitudes[0];
  const reversesColumns = step > 180 || (step < 0 && step > -180);
  const inOrder = (axis: ArrayLike<number>, reverses: boolean): Float64Array =>
    reverses ? Float64Array.from(axis).reverse() : Float64Array.from(axis);
  const grid = recognize(inOrder(latitudes, reversesRows), inOrder(longitudes, reversesColumns));
  return { grid: areCells ? asCells(grid) : grid, reversesRows, reversesColumns };
}

function recognize(latitudes: Float64Array, longitudes: Float64Array): Grid {
  try {
    return recognizeGrid({ latitudes, longitudes });
  } catch (cause) {
    if (!(cause instanceof TesseralError) || !['invalid-argument', 'not-finite'].includes(cause.code)) throw cause;
    throw new TesseralError('invalid-file', `The coordinates are not those of a grid: ${cause.message}`, { cause });
  }
}

/** Files often call nodes cells; a cell that would reach past a pole gives them away. */
function asCells(grid: Grid): Grid {
  const { kind, latitudeRange } = grid.geometry;
  if (kind !== 'regular' || !latitudeRange) return grid;
  const { north, south, step } = latitudeRange;
  const fits = Math.max(north, -south) + step / 2 <= 90 + 1e-9;
  return fits ? new Grid({ ...grid.geometry, registration: 'cell' }) : grid;
}

/** One field's values out of `stored`. */
export function arrangeValues(
  stored: ArrayLike<number>,
  { grid: { rows, columns }, reversesRows, reversesColumns }: Arrangement,
  strides: Strides = { offset: 0, row: columns, column: 1 },
): Float64Array {
  const values = allocateValues(rows * columns);
  const step = reversesColumns ? -strides.column : strides.column;
  const first = strides.offset + (reversesColumns ? (columns - 1) * strides.column : 0);
  for (let row = 0; row < rows; row++) {
    const start = first + (reversesRows ? rows - 1 - row : row) * strides.row;
    for (let column = 0; column < columns; column++) values[row * columns + column] = stored[start + column * step];
  }
  return values;
}

/** How stored numbers stand for values. */
export interface Packing {
  /** Stored numbers that mean no data, as do those outside `validRange`. */
  readonly fills: readonly number[];
  readonly validRange?: readonly [number, number];
  readonly scale?: number;
  readonly offset?: number;
}

/** Turns stored numbers into values, in place. */
export function unpack(values: Float64Array, { fills, validRange, scale = 1, offset = 0 }: Packing): Float64Array {
  const [low, high] = validRange ?? [-Infinity, Infinity];
  const isScaled = scale !== 1 || offset !== 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    let isMissing = value < low || value > high;
    for (let fill = 0; fill < fills.length; fill++) isMissing ||= value === fills[fill];
    if (isMissing) values[index] = Number.NaN;
    else if (isScaled) values[index] = value * scale + offset;
  }
  return values;
}
