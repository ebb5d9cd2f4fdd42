// The fields of a NetCDF file, by the CF conventions and the habits of files that only nearly follow them.
import { show } from '../../../core/checks.js';
import { formatDate } from '../../../core/dates.js';
import { TesseralError } from '../../../core/errors.js';
import { Field } from '../../../core/field.js';
import { MAX_GRID_SIDE } from '../../../core/limits.js';
import type { Metadata } from '../../../core/metadata.js';
import { type Arrangement, arrangementOf, arrangeValues } from '../arrange.js';
import { ellipsoidAttributes, toMetadata } from '../attributes.js';
import type { ReadGridOptions, StoredFile, StoredVariable } from '../grid-file.js';
import { checkDateCount } from '../select.js';
import { decodeValues } from './cf-packing.js';
import { timeScaleOf } from './cf-time.js';
import { type Dataset, numberAttribute, product, stridesOf, textAttribute, type Variable } from './dataset.js';

type Times = Pick<StoredVariable, 'dates' | 'spans'>;

const DEGREES = /^(|°|deg.*|decimal.deg.*)$/i;
const AXES = {
  latitude: { units: /^degrees?[ _]?n(orth)?$/i, name: /^(lats?|latitudes?)$/i, letter: 'y' },
  longitude: { units: /^degrees?[ _]?e(ast)?$/i, name: /^(lons?|long|longitudes?)$/i, letter: 'x' },
} as const;

const baseName = ({ name }: Variable): string => name.slice(name.lastIndexOf('/') + 1);

/** Every variable that runs along a latitude and a longitude. */
export function gridVariables(dataset: Dataset, options: ReadGridOptions): Pick<StoredFile, 'variables' | 'notes'> {
  const reader = new CfReader(dataset, options.indices ?? {});
  const variables = dataset.variables.flatMap((variable): StoredFile['variables'] => {
    try {
      return reader.describe(variable);
    } catch (problem) {
      if (!(problem instanceof TesseralError)) throw problem;
      return [{ name: variable.name, problem }];
    }
  });
  if (variables.length > 0) return { variables, notes: reader.notes };
  throw new TesseralError(
    'grid-unsuitable',
    'No variable of the NetCDF file runs along one axis of latitude and one of longitude, in degrees. ' +
      'Projected, rotated and curvilinear grids must be resampled first, with gdalwarp or cdo.',
  );
}

class CfReader {
  readonly notes: string[] = [];
  readonly #dataset: Dataset;
  readonly #indices: ReadonlyMap<string, number>;
  readonly #arrangements = new Map<string, Arrangement>();

  constructor(dataset: Dataset, indices: Readonly<Record<string, number>>) {
    this.#dataset = dataset;
    this.#indices = new Map(Object.entries(indices));
    for (const name of this.#indices.keys()) {
      if (dataset.variables.some(({ dimensions }) => dimensions.includes(name))) continue;
      throw new TesseralError('invalid-argument', `The file has no dimension ${show(name)}.`);
    }
  }

  /** The variable as a list of one, or of none if it is not on a grid. */
  describe(variable: Variable): StoredVariable[] {
    const { name, dimensions, shape } = variable;
    const [latitudes, longitudes] = [this.#findAxis(variable, 'latitude'), this.#findAxis(variable, 'longitude')];
    if (!latitudes || !longitudes) return [];
    const [rowAxis, columnAxis] = [latitudes, longitudes].map((axis) => dimensions.indexOf(axis.dimensions[0]));
    if (rowAxis === columnAxis) return [];
    if (product(shape) === 0) throw new TesseralError('invalid-file', `${show(name)} holds no values.`);
    const arrangement = this.#arrangement(latitudes, longitudes);
    const times = dimensions.map((_, axis) =>
      axis === rowAxis || axis === columnAxis ? undefined : this.#times(variable, axis),
    );
    const timeAxis = times.findIndex(Boolean);
    const cut = dimensions.map((_, axis) =>
      [rowAxis, columnAxis, timeAxis].includes(axis) ? undefined : this.#indexOn(variable, axis),
    );
    const metadata = this.#metadata(variable);

    const read = (timeIndex?: number): Field[] => {
      const indices = cut.map((index, axis) => (axis === timeAxis ? timeIndex : index));
      const sides = shape.map((side, axis) => (indices[axis] === undefined ? side : 1));
      const strides = stridesOf(sides);
      const stored = variable.read(indices);
      return Array.from({ length: sides[timeAxis] ?? 1 }, (_, time) => {
        const place = { offset: time * (strides[timeAxis] ?? 0), row: strides[rowAxis], column: strides[columnAxis] };
        return new Field(arrangement.grid, decodeValues(variable, arrangeValues(stored, arrangement, place)), metadata);
      });
    };
    return [{ name, grid: arrangement.grid, ...times[timeAxis], read }];
  }

  /** The variables that run along just this dimension of `variable`. */
  #along({ dimensions, shape }: Variable, axis: number): Variable[] {
    const isNamesake = ({ name }: Variable): number => Number(name === dimensions[axis]);
    return this.#dataset.variables
      .filter(
        (other) =>
          other.shape.length === 1 && other.dimensions[0] === dimensions[axis] && other.shape[0] === shape[axis],
      )
      .sort((first, second) => isNamesake(second) - isNamesake(first));
  }

  #findAxis(variable: Variable, kind: keyof typeof AXES): Variable | undefined {
    if (variable.shape.length < 2) return undefined;
    const { units, name, letter } = AXES[kind];
    const candidates = variable.dimensions.flatMap((_, axis) => this.#along(variable, axis));
    const unitOf = (axis: Variable): string => textAttribute(axis, 'units') ?? '';
    const standardName = (axis: Variable): string | undefined => textAttribute(axis, 'standard_name');
    const found = candidates.find(
      (axis) =>
        !standardName(axis)?.startsWith('grid_') &&
        (units.test(unitOf(axis)) ||
          (DEGREES.test(unitOf(axis)) &&
            !/west|south/i.test(unitOf(axis)) &&
            (standardName(axis) === kind || name.test(baseName(axis))))),
    );
    if (found) return found;
    // GMT and xarray often leave the axes of a geographic grid as bare x and y.
    const bare = candidates.find((axis) => baseName(axis) === letter && !unitOf(axis) && !standardName(axis));
    const hasOwn = this.#dataset.variables.some((other) => name.test(baseName(other)) || standardName(other) === kind);
    if (!bare || hasOwn) return undefined;
    this.notes.push(`The axis ${letter} has no unit, and is taken as ${kind} in degrees.`);
    return bare;
  }

  #arrangement(latitudes: Variable, longitudes: Variable): Arrangement {
    const key = JSON.stringify([latitudes.name, longitudes.name]);
    const known = this.#arrangements.get(key);
    if (known) return known;
    if (Math.max(latitudes.shape[0], longitudes.shape[0]) > MAX_GRID_SIDE) {
      throw new TesseralError('limit-exceeded', `The grid has more than ${MAX_GRID_SIDE} rows or columns.`);
    }
    // node_offset is GMT's mark of cells.
    const areCells = numberAttribute(this.#dataset, 'node_offset')[0] === 1 || latitudes.attributes.has('bounds');
    const arrangement = arrangementOf(coordinatesOf(latitudes), coordinatesOf(longitudes), areCells);
    this.#arrangements.set(key, arrangement);
    return arrangement;
  }

  #times(variable: Variable, axis: number): Times | undefined {
    if (this.#indices.has(variable.dimensions[axis])) return undefined;
    for (const time of this.#along(variable, axis)) {
      const scale = timeScaleOf(textAttribute(time, 'units') ?? '', textAttribute(time, 'calendar'));
      if (!scale) continue;
      checkDateCount(time.shape[0]);
      const datesOf = (source: Variable): Date[] => Array.from(coordinatesOf(source), scale.toDate);
      const dates = datesOf(time);
      if (!dates.every(isUsable))
        throw new TesseralError('invalid-file', `${show(time.name)} has a value that is no date.`);
      if (scale.warning) this.notes.push(scale.warning);
      const bounds = this.#named(textAttribute(time, 'bounds'));
      const edges = bounds?.shape.join() === `${dates.length},2` ? datesOf(bounds) : [];
      if (edges.length === 0 || !edges.every(isUsable)) return { dates };
      return { dates, spans: dates.map((_, index) => ({ start: edges[2 * index], end: edges[2 * index + 1] })) };
    }
    return undefined;
  }

  #indexOn({ name, dimensions, shape }: Variable, axis: number): number {
    const index = this.#indices.get(dimensions[axis]) ?? (shape[axis] === 1 ? 0 : Infinity);
    if (index < shape[axis]) return index;
    throw new TesseralError(
      'invalid-argument',
      `${show(name)} also runs along ${show(dimensions[axis])}. Set indices to choose a place on it, from 0 to ${shape[axis] - 1}.`,
    );
  }

  #named(name: string | undefined): Variable | undefined {
    return this.#dataset.variables.find((variable) => variable.name === name || baseName(variable) === name);
  }

  /** A field that was cut from a series keeps its time as a coordinate without a dimension (CF 5.7). */
  #scalarDate(variable: Variable): string | undefined {
    const dates = (textAttribute(variable, 'coordinates') ?? '').split(/\s+/, 32).flatMap((name) => {
      const time = this.#named(name);
      if (time?.shape.length !== 0 || /reference/.test(textAttribute(time, 'standard_name') ?? '')) return [];
      const scale = timeScaleOf(textAttribute(time, 'units') ?? '', textAttribute(time, 'calendar'));
      return scale ? [scale.toDate(coordinatesOf(time)[0])].filter(isUsable) : [];
    });
    return dates.length === 1 ? formatDate(dates[0]) : undefined;
  }

  #metadata(variable: Variable): Metadata {
    const mapping = this.#named(textAttribute(variable, 'grid_mapping'));
    const numberOf = (name: string): number => (mapping ? numberAttribute(mapping, name)[0] : Number.NaN);
    const own = [...variable.attributes].map(([name, value]) => [name, typeof value === 'string' ? value : value[0]]);
    return toMetadata({
      quantity: textAttribute(variable, 'long_name') ?? textAttribute(variable, 'standard_name'),
      unit: textAttribute(variable, 'units'),
      date: this.#scalarDate(variable),
      ...ellipsoidAttributes(numberOf('semi_major_axis'), numberOf('inverse_flattening')),
      ...Object.fromEntries(own),
    });
  }
}

/** Coordinates have no gaps, so a range or a fill value that would make some is ignored. */
function coordinatesOf(variable: Variable): Float64Array {
  const [scale = 1] = numberAttribute(variable, 'scale_factor');
  const [offset = 0] = numberAttribute(variable, 'add_offset');
  return Float64Array.from(variable.read(), (value) => value * scale + offset);
}

function isUsable(date: Date): boolean {
  return Math.abs(date.getUTCFullYear()) < 10_000;
}
