// What all writers of grids take.

import type { RealArray } from '../../core/buffers.js';
import { checkChoice, checkObject, invalidArgument, show } from '../../core/checks.js';
import type { TimeSpan } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import type { Grid } from '../../core/grid.js';
import type { Metadata } from '../../core/metadata.js';

/** A field, a series, or several by name: the components of a vector, say. All share one grid, and series their dates. */
export type GridData = Field<RealArray> | FieldSeries | Readonly<Record<string, Field<RealArray> | FieldSeries>>;

/** How a binary format stores values. */
export interface PrecisionOptions {
  /** `float64` (default) loses nothing; `float32` halves the file and keeps seven digits. */
  readonly precision?: 'float64' | 'float32';
}

/** @internal A band, variable or column: one field, or one for each date. */
export interface Layer {
  readonly name: string;
  readonly fields: readonly Field<RealArray>[];
  readonly metadata: Metadata;
  readonly isSeries: boolean;
}

/** @internal */
export interface Layers {
  readonly grid: Grid;
  readonly layers: readonly Layer[];
  readonly dates?: readonly Date[];
  readonly spans?: readonly TimeSpan[];
}

/** @internal Checks `data`, and lists its parts. */
export function layersOf(data: GridData): Layers {
  checkObject('The data', data);
  const isOne = data instanceof Field || data instanceof FieldSeries;
  const entries = isOne ? [[nameOf(data.metadata), data] as const] : Object.entries(data);
  if (entries.length === 0) throw invalidArgument('The data', 'a Field, a FieldSeries or a record of them', data);
  const series = entries.map(([, part]) => part).find((part) => part instanceof FieldSeries);
  const layers = entries.map(([name, part]): Layer => {
    if (!(part instanceof Field || part instanceof FieldSeries)) {
      throw invalidArgument(`The data's entry ${show(name)}`, 'a Field or a FieldSeries', part);
    }
    const [firstName, { grid }] = entries[0];
    if (!part.grid.equals(grid)) {
      throw new TesseralError('incompatible', `${show(name)} is on ${part.grid}, but ${show(firstName)} on ${grid}.`);
    }
    if (part instanceof Field) return { name, fields: [part], metadata: part.metadata, isSeries: false };
    if (JSON.stringify([part.dates, part.spans]) !== JSON.stringify([series?.dates, series?.spans])) {
      throw new TesseralError(
        'incompatible',
        `${show(name)} has other dates than the series before it. Use two files.`,
      );
    }
    return { name, fields: part.fields, metadata: part.metadata, isSeries: true };
  });
  return { grid: entries[0][1].grid, layers, dates: series?.dates, spans: series?.spans };
}

function nameOf({ quantity = 'value', component }: Metadata): string {
  return (component ? `${quantity}_${component}` : quantity).replace(/[\s-]+/g, '_');
}

/** @internal The layers' names with only letters, digits and underscores, none of them `reserved`. */
export function plainNames(layers: readonly Layer[], reserved: readonly string[] = []): string[] {
  const names = layers.map(
    ({ name }) =>
      name
        .normalize()
        .replace(/[^\p{L}\p{N}_]+/gu, '_')
        .slice(0, 80) || 'value',
  );
  checkNamesFree(layers, reserved, names);
  return names;
}

/** @internal Refuses a layer whose name in the file, `names[index]`, is reserved or is that of another. */
export function checkNamesFree(
  layers: readonly Layer[],
  reserved: readonly string[],
  names = layers.map(({ name }) => name),
): void {
  const clash = names.findIndex((name, index) => reserved.includes(name) || names.indexOf(name) < index);
  if (clash < 0) return;
  throw new TesseralError(
    'invalid-argument',
    `The name ${show(layers[clash].name)} is taken in this format. Use another.`,
  );
}

/** @internal The size of a stored value. Refuses values that float32 would turn into infinity. */
export function bytesPerValue(layers: readonly Layer[], options: PrecisionOptions): 4 | 8 {
  checkObject('The options', options);
  const { precision = 'float64' } = options;
  checkChoice('precision', precision, ['float64', 'float32']);
  if (precision === 'float64') return 8;
  for (const { values } of layers.flatMap(({ fields }) => fields)) {
    const index = values.findIndex((value) => Number.isFinite(value) && !Number.isFinite(Math.fround(value)));
    if (index < 0) continue;
    throw new TesseralError(
      'not-representable',
      `The value ${values[index]} at index ${index} is too large for float32. Use the data type float64.`,
    );
  }
  return 4;
}

/** @internal `values` in the precision of `width` bytes, without a copy if they have it. */
export function withWidth(values: RealArray, width: 4 | 8): RealArray {
  if (values.BYTES_PER_ELEMENT === width) return values;
  return width === 4 ? new Float32Array(values) : new Float64Array(values);
}

/** @internal */
export function checkRectangular(grid: Grid, format: string): void {
  if (grid.isRectangular) return;
  throw new TesseralError(
    'grid-unsuitable',
    `${format} needs rows of equal length, which ${grid} lacks. Use regularGrid.`,
  );
}

/** @internal The spacing of the rows. */
export function evenRowsOf(grid: Grid, format: string): NonNullable<Grid['geometry']['latitudeRange']> {
  if (grid.geometry.latitudeRange) return grid.geometry.latitudeRange;
  throw new TesseralError(
    'grid-unsuitable',
    `${format} needs equally spaced rows, which ${grid} lacks. Use regularGrid.`,
  );
}

/** @internal */
export function checkTimeless({ dates }: Layers, format: string): void {
  if (!dates) return;
  throw new TesseralError('not-representable', `${format} has no time axis. Write one field of the series, or NetCDF.`);
}
