// What all readers of grids take and give.

import { checkFinite, checkInteger, checkObject, invalidArgument } from '../../core/checks.js';
import { type DateLike, decimalYear, type TimeSpan } from '../../core/dates.js';
import type { Field } from '../../core/field.js';
import type { FieldSeries } from '../../core/field-series.js';
import { Grid } from '../../core/grid.js';
import { checkOutputSize } from '../../core/limits.js';

/** The formats that grids are read from. */
export type GridFormat = 'geotiff' | 'netcdf' | 'netcdf4' | 'gdf' | 'gtx' | 'npy' | 'npz' | 'table';

/** The content of a file of grids. Rows run from north to south, and NaN stands for no data. */
export interface GridFile {
  readonly format: GridFormat;
  /** The variables, bands or columns by name. One with a time axis is a series. */
  readonly variables: Readonly<Record<string, Field | FieldSeries>>;
  /** What was left out or had to be assumed. */
  readonly notes: readonly string[];
}

/** What to read of a file of grids, and what the file does not say. */
export interface ReadGridOptions {
  /** Reads only the variable, band or column of this name. */
  readonly variable?: string;
  /** Reads only the field whose span holds this date or, without spans, which falls on its day. */
  readonly date?: DateLike;
  /** Reads only this field of a series, counted from 0. */
  readonly timeIndex?: number;
  /** Where to cut further dimensions of NetCDF, counted from 0: `{ level: 2 }`. */
  readonly indices?: Readonly<Record<string, number>>;
  /** The grid of a NumPy array without coordinates, or a function that makes it from the array's shape. */
  readonly grid?: Grid | ((rows: number, columns: number) => Grid);
  /** The names of the columns of a table without a header, such as `['lon', 'lat', 'depth']`. */
  readonly columns?: readonly string[];
  /** The value, such as 0 or NaN, of nodes that a table leaves out. By default every node needs a row. */
  readonly gapValue?: number;
  /** The code page of a table without a byte-order mark, such as `windows-1251`. */
  readonly encoding?: string;
  /** Is told what was left out or had to be assumed. */
  readonly onWarning?: (message: string) => void;
  /** The limit on the values read, and on a binary file's unpacked size. Default 2 GiB. */
  readonly maxOutputBytes?: number;
  readonly signal?: AbortSignal;
}

export const READ_GRID_OPTIONS = [
  'variable',
  'date',
  'timeIndex',
  'indices',
  'grid',
  'columns',
  'gapValue',
  'encoding',
  'onWarning',
  'maxOutputBytes',
  'signal',
];

/** @internal A variable whose values are read on demand. */
export interface StoredVariable {
  readonly name: string;
  readonly grid: Grid;
  readonly dates?: readonly Date[];
  readonly spans?: readonly TimeSpan[];
  /** The field of one date, or all fields. */
  read(timeIndex?: number): Field[] | Promise<Field[]>;
}

/** @internal A variable that gives no field, with the reason. */
export interface UnreadableVariable {
  readonly name: string;
  readonly problem: Error;
}

/** @internal An open file. */
export interface StoredFile {
  readonly format: GridFormat;
  readonly variables: readonly (StoredVariable | UnreadableVariable)[];
  readonly notes?: readonly string[];
  close?(): void;
}

/** @internal A variable that is in memory already. */
export function heldVariable(name: string, fields: Field[], dates?: readonly Date[]): StoredVariable {
  return { name, grid: fields[0].grid, dates, read: (index) => (index === undefined ? fields : [fields[index]]) };
}

/** @internal */
export function checkReadGridOptions(options: ReadGridOptions): void {
  checkObject('The options', options);
  const { variable, date, timeIndex, indices = {}, grid, gapValue, maxOutputBytes } = options;
  if (variable !== undefined && typeof variable !== 'string') throw invalidArgument('variable', 'a name', variable);
  if (date !== undefined) decimalYear(date);
  if (timeIndex !== undefined) checkInteger('timeIndex', timeIndex, 0);
  if (date !== undefined && timeIndex !== undefined) throw invalidArgument('date', 'left out beside timeIndex', date);
  checkObject('indices', indices);
  for (const [name, index] of Object.entries(indices)) checkInteger(`indices.${name}`, index, 0);
  if (grid !== undefined && typeof grid !== 'function' && !(grid instanceof Grid)) {
    throw invalidArgument('grid', 'a Grid, or a function that makes one', grid);
  }
  if (gapValue !== undefined && !Number.isNaN(gapValue)) checkFinite('gapValue', gapValue);
  checkOutputSize(0, maxOutputBytes);
}
