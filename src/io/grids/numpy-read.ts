// NumPy's arrays: a bare one on a grid that the caller gives, or an archive with lat, lon and time.
import { allocateValues } from '../../core/buffers.js';
import { checkInstance, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { Grid } from '../../core/grid.js';
import { checkOutputSize } from '../../core/limits.js';
import type { ByteReader } from '../byte-reader.js';
import { type NpyArray, type NpyHeader, peekNpyHeader, readNpy, readNpyText } from '../npy.js';
import { inLibrary, readWhole } from '../whole-file.js';
import { arrangementOf, arrangeValues } from './arrange.js';
import { type Attributes, toMetadata } from './attributes.js';
import { heldVariable, type ReadGridOptions, type StoredFile, type StoredVariable } from './grid-file.js';
import { timeScaleOf } from './netcdf/cf-time.js';
import { product } from './netcdf/dataset.js';
import { NpzArchive } from './npz-archive.js';
import { checkDateCount } from './select.js';

/** The array `metadata` of `writeGridNpz`. */
interface Notes {
  readonly registration?: string;
  readonly variables?: Readonly<Record<string, Attributes | undefined>>;
}

const NAMES = { lat: /^lat(itude)?s?$/i, lon: /^long?(itude)?s?$/i, time: /^(time|date)s?$/i } as const;
const TIME_UNITS: Readonly<Record<string, string>> = { Y: 'years', M: 'months', D: 'days', m: 'minutes' };

/** Leading axes make variables `value_0`, `value_1`, …, since nothing says what they are. */
export async function openNpy(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const grid = givenGrid((await peekNpyHeader(content)).shape, options);
  return { format: 'npy', variables: bareVariables('value', await readNpy(content, options.maxOutputBytes), grid) };
}

function givenGrid(shape: readonly number[], { grid: given }: ReadGridOptions): Grid {
  const array = `array of shape (${shape.join(', ')})`;
  if (given === undefined) {
    throw new TesseralError('invalid-argument', `An ${array} does not say where its values lie. Set grid to theirs.`);
  }
  const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
  const [rows = 1, columns = 1] = (sides.length < 2 ? shape : sides).slice(-2);
  const grid = typeof given === 'function' ? given(rows, columns) : given;
  checkInstance('grid', grid, Grid);
  const fits = grid.isRectangular ? rows === grid.rows && columns === grid.columns : shape.at(-1) === grid.size;
  if (fits && !shape.includes(0)) return grid;
  throw new TesseralError('size-mismatch', `The ${array} does not end in the rows and columns of ${grid}.`);
}

function bareVariables(name: string, { values }: NpyArray, grid: Grid): StoredVariable[] {
  const count = values.length / grid.size;
  checkDateCount(count);
  return Array.from({ length: count }, (_, index) => {
    const part = count === 1 ? values : allocateValues(grid.size);
    if (count > 1) part.set(values.subarray(index * grid.size, (index + 1) * grid.size));
    return heldVariable(count === 1 ? name : `${name}_${index}`, [new Field(grid, part)]);
  });
}

/** Arrays of the shape (lat, lon) or (time, lat, lon) are variables, as are those with lon before lat. */
export async function openNpz(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const archive = new NpzArchive(await readWhole(content, options.maxOutputBytes), options);
  const [lat, lon, time] = Object.values(NAMES).map((pattern) => archive.names.find((name) => pattern.test(name)));
  const headers = new Map<string, NpyHeader>();
  for (const name of archive.names) headers.set(name, await archive.read(name, peekNpyHeader));
  const readArray = (name: string): Promise<NpyArray> =>
    archive.read(name, (bytes) => readNpy(bytes, options.maxOutputBytes));
  const arrays = [...headers].filter(
    ([name, { shape }]) => shape.length > 1 && ![lat, lon, 'time_bounds'].includes(name),
  );

  if (lat === undefined || lon === undefined) {
    checkOutputSize(
      arrays.reduce((sum, [, { shape }]) => sum + product(shape), 0),
      options.maxOutputBytes,
    );
    const variables: StoredVariable[] = [];
    for (const [name, { shape }] of arrays) {
      const grid = givenGrid(shape, options);
      for (const variable of bareVariables(name, await readArray(name), grid)) variables.push(variable);
    }
    return { format: 'npz', variables };
  }

  const { latitudes, longitudes, isLongitudeFirst } = axesOf(await readArray(lat), await readArray(lon));
  const notes = headers.get('metadata')?.type.startsWith('<U') ? await archive.read('metadata', readNpyText) : '';
  const { registration, variables: attributes }: Notes = notes.startsWith('{')
    ? inLibrary('.npz', () => JSON.parse(notes))
    : {};
  const arrangement = arrangementOf(latitudes, longitudes, registration === 'cell');
  const { grid } = arrangement;
  const readDates = async (name: string): Promise<Date[]> =>
    datesOf(name, headers.get(name)?.type, await readArray(name));
  const dates = time === undefined ? undefined : await readDates(time);
  const edges =
    dates && headers.get('time_bounds')?.shape.join() === `${dates.length},2`
      ? await readDates('time_bounds')
      : undefined;
  const spans = edges && dates?.map((_, index) => ({ start: edges[2 * index], end: edges[2 * index + 1] }));

  const variables = arrays.map(([name, { shape }]): StoredFile['variables'][number] => {
    const ending = shape.slice(-2).join();
    const isTransposed = ending === `${grid.columns},${grid.rows}` && (grid.rows !== grid.columns || isLongitudeFirst);
    const count = product(shape.slice(0, -2));
    const isSeries = shape.length > 2 && count > 0 && count === dates?.length && shape.slice(0, -2).includes(count);
    if ((ending !== `${grid.rows},${grid.columns}` && !isTransposed) || (count !== 1 && !isSeries)) {
      const cause = `${show(name)} has the shape (${shape.join(', ')}), which is not (lat, lon) or (time, lat, lon).`;
      return { name, problem: new TesseralError('size-mismatch', cause) };
    }
    const metadata = toMetadata(attributes?.[name] ?? {});
    const strides = isTransposed ? { row: 1, column: grid.rows } : { row: grid.columns, column: 1 };
    const read = async (timeIndex?: number): Promise<Field[]> => {
      const { values } = await readArray(name);
      return (timeIndex === undefined ? [...Array(count).keys()] : [timeIndex]).map(
        (index) =>
          new Field(grid, arrangeValues(values, arrangement, { offset: index * grid.size, ...strides }), metadata),
      );
    };
    return { name, grid, read, ...(isSeries && { dates, spans }) };
  });
  return { format: 'npz', variables };
}

/** Coordinates are lists, or the two arrays of numpy.meshgrid. */
function axesOf(
  lat: NpyArray,
  lon: NpyArray,
): { latitudes: Float64Array; longitudes: Float64Array; isLongitudeFirst: boolean } {
  if (lat.shape.length < 2 && lon.shape.length < 2)
    return { latitudes: lat.values, longitudes: lon.values, isLongitudeFirst: false };
  const columns = lat.shape[1];
  const firstRow = ({ values }: NpyArray): Float64Array => values.subarray(0, columns);
  const firstColumn = ({ values }: NpyArray): Float64Array => values.filter((_, index) => index % columns === 0);
  const isMesh = (down: NpyArray, across: NpyArray): boolean =>
    down.values.every(
      (value, index) =>
        value === down.values[index - (index % columns)] && across.values[index] === across.values[index % columns],
    );
  if (lat.shape.length === 2 && lat.shape.join() === lon.shape.join()) {
    if (isMesh(lat, lon)) return { latitudes: firstColumn(lat), longitudes: firstRow(lon), isLongitudeFirst: false };
    if (isMesh(lon, lat)) return { latitudes: firstRow(lat), longitudes: firstColumn(lon), isLongitudeFirst: true };
  }
  throw new TesseralError('grid-unsuitable', 'The arrays lat and lon are not the rows and columns of a grid.');
}

/** From datetime64, or from decimal years. */
function datesOf(name: string, type: string | undefined, { values }: NpyArray): Date[] {
  checkDateCount(values.length / 2);
  const unit = /M8\[(\w+)\]/.exec(type ?? '')?.[1];
  const scale = timeScaleOf(unit ? `${TIME_UNITS[unit] ?? unit} since 1970-01-01` : 'decimal years');
  const dates = scale ? Array.from(values, scale.toDate) : [];
  const isDate = (date: Date): boolean => date.getUTCFullYear() >= 1000 && date.getUTCFullYear() <= 3000;
  if (scale && dates.every(isDate)) return dates;
  throw new TesseralError('invalid-file', `${show(name)} must hold datetime64 or decimal years, from 1000 to 3000.`);
}
