// The grids that are named after their rule of integration.
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../checks.js';
import { countPoints, readLatitudes } from '../coordinates.js';
import { Grid, type GridGeometry, type RowOrder } from '../grid.js';
import { checkDegree } from '../limits.js';

/** Where a global grid begins, and which way its rows run. */
export interface GridOptions {
  /** The longitude of the first column, in degrees. Default 0. */
  readonly west?: number;
  /** Default `north-first`. */
  readonly rowOrder?: RowOrder;
}

/** For grids whose size the caller chooses. */
export interface GridSize extends GridOptions {
  readonly rows: number;
  readonly columns: number;
}

/** @internal */
export function rowOrderOf({ rowOrder = 'north-first' }: GridOptions): RowOrder {
  checkChoice('rowOrder', rowOrder, ['north-first', 'south-first']);
  return rowOrder;
}

function globalGrid(
  options: GridOptions,
  geometry: Pick<GridGeometry, 'kind' | 'rows' | 'columns'> & Partial<GridGeometry>,
): Grid {
  const { west = 0 } = options;
  checkFinite('west', west);
  checkInteger('columns', geometry.columns, 1);
  return new Grid({
    registration: 'node',
    west,
    longitudeStep: 360 / geometry.columns,
    rowOrder: rowOrderOf(options),
    ...geometry,
  });
}

/** @internal Rows that end so many steps before each pole. */
export function rangeOf(rows: number, northernGap: number, southernGap: number): GridGeometry['latitudeRange'] {
  const step = 180 / (rows - 1 + northernGap + southernGap);
  return { north: 90 - northernGap * step, south: southernGap * step - 90, step };
}

/**
 * The Gauss–Legendre grid that is exact to degree `lmax`: lmax + 1 rows, and 2·lmax + 2 columns unless told. With
 * `mres` the columns span only 360°/mres, which is enough for a field whose orders are multiples of it.
 */
export function gaussGrid(lmax: number, options: Partial<GridSize> & { readonly mres?: number } = {}): Grid {
  checkOptionNames('gaussGrid', options, ['rows', 'columns', 'mres', 'west', 'rowOrder']);
  checkDegree('lmax', lmax);
  const { mres = 1, rows = lmax + 1 } = options;
  if (rows !== lmax + 1) throw invalidArgument('rows', `lmax + 1, ${lmax + 1}`, rows);
  checkInteger('mres', mres, 1);
  const { columns = 2 * Math.floor(lmax / mres) + 2 } = options;
  return globalGrid(options, { kind: 'gauss', rows, columns, longitudeStep: 360 / (columns * mres) });
}

/**
 * The grid of Driscoll and Healy (1994) that is exact to degree `lmax`: n = 2·lmax + 2 rows from the north pole to
 * one step short of the south pole, and n columns (`sampling` 1, the default) or 2n (`sampling` 2). `extended` adds
 * the south pole and repeats the first meridian; analysis ignores both.
 */
export function driscollHealyGrid(
  lmax: number,
  options: GridOptions & { readonly sampling?: 1 | 2; readonly extended?: boolean } = {},
): Grid {
  checkOptionNames('driscollHealyGrid', options, ['sampling', 'extended', 'west', 'rowOrder']);
  checkDegree('lmax', lmax);
  const { sampling = 1, extended = false } = options;
  checkChoice('sampling', sampling, [1, 2]);
  checkChoice('extended', extended, [true, false]);
  const size = 2 * lmax + 2;
  const extra = Number(extended);
  return globalGrid(options, {
    kind: 'driscoll-healy',
    rows: size + extra,
    columns: sampling * size + extra,
    longitudeStep: 360 / (sampling * size),
    latitudeRange: rangeOf(size + extra, 0, 1 - extra),
  });
}

/** Equally spaced rows with both poles. Exact to degree rows − 2, given twice as many columns and one. */
export function clenshawCurtisGrid(options: GridSize): Grid {
  checkOptionNames('clenshawCurtisGrid', options, ['rows', 'columns', 'west', 'rowOrder']);
  checkObject('The options', options);
  const { rows, columns } = options;
  checkInteger('rows', rows, 2);
  return globalGrid(options, { kind: 'regular', rows, columns, latitudeRange: rangeOf(rows, 0, 0) });
}

/**
 * Equally spaced rows that stop half a step before the poles, as the centres of cells do. Exact to degree rows − 1,
 * given twice as many columns and one.
 */
export function fejerGrid(options: GridSize): Grid {
  checkOptionNames('fejerGrid', options, ['rows', 'columns', 'west', 'rowOrder']);
  checkObject('The options', options);
  const { rows, columns } = options;
  checkInteger('rows', rows, 1);
  return globalGrid(options, {
    kind: 'regular',
    registration: 'cell',
    rows,
    columns,
    latitudeRange: rangeOf(rows, 0.5, 0.5),
  });
}

/** The grid of McEwen and Wiaux (2011): lmax + 1 rows, the last at the south pole, and 2·lmax + 1 columns. */
export function mwGrid(lmax: number, options: GridOptions = {}): Grid {
  checkOptionNames('mwGrid', options, ['west', 'rowOrder']);
  checkDegree('lmax', lmax);
  return globalGrid(options, {
    kind: 'regular',
    rows: lmax + 1,
    columns: 2 * lmax + 1,
    latitudeRange: rangeOf(lmax + 1, 0.5, 0),
  });
}

/** Its symmetric form: lmax + 2 rows with both poles, and 2·lmax + 2 columns. */
export function mwssGrid(lmax: number, options: GridOptions = {}): Grid {
  checkOptionNames('mwssGrid', options, ['west', 'rowOrder']);
  checkDegree('lmax', lmax);
  return clenshawCurtisGrid({ ...options, rows: lmax + 2, columns: 2 * lmax + 2 });
}

/** The 12·nside² pixel centres of HEALPix, in `ring` (default) or `nested` ordering. */
export function healpixGrid(nside: number, options: { readonly ordering?: 'ring' | 'nested' } = {}): Grid {
  checkOptionNames('healpixGrid', options, ['ordering']);
  checkInteger('nside', nside, 1);
  const { ordering = 'ring' } = options;
  checkChoice('ordering', ordering, ['ring', 'nested']);
  if (ordering === 'nested' && !(Number.isInteger(Math.log2(nside)) && nside <= 2 ** 15)) {
    throw invalidArgument('nside', 'a power of two up to 32768 in nested ordering', nside);
  }
  return globalGrid(
    {},
    { kind: 'healpix', registration: 'cell', rows: 4 * nside - 1, columns: 4 * nside, healpix: { nside, ordering } },
  );
}

/** The options of `latitudeGrid`. Angles are degrees. */
export interface LatitudeGridOptions {
  /** Degrees, one for each row, in any sequence. */
  readonly latitudes: ArrayLike<number>;
  readonly columns: number;
  /** The longitude of the first column. Default 0. */
  readonly west?: number;
  /** Default: the step with which the columns fill the circle. */
  readonly longitudeStep?: number;
}

/** Rows at any latitudes: one parallel, the rows of a Mercator map, the nodes of another rule. */
export function latitudeGrid(options: LatitudeGridOptions): Grid {
  checkOptionNames('latitudeGrid', options, ['latitudes', 'columns', 'west', 'longitudeStep']);
  checkObject('The options', options);
  const { latitudes, columns, west } = options;
  checkInteger('columns', columns, 1);
  const { longitudeStep = 360 / columns } = options;
  checkPositive('longitudeStep', longitudeStep);
  const rows = countPoints({ latitudes });
  checkInteger('The number of latitudes', rows, 1);
  const chosen = Object.freeze([...readLatitudes('latitudes', latitudes, rows)]);
  return globalGrid({ west }, { kind: 'latitudes', rows, columns, longitudeStep, latitudes: chosen });
}
