// Fields from rows that each give a node and its values, in any sequence.
import { allocateValues } from '../../core/buffers.js';
import { formatDate, toDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { checkOutputSize, MAX_GRID_SIDE } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import { arrangementOf } from './arrange.js';
import { heldVariable, type ReadGridOptions, type StoredVariable } from './grid-file.js';
import { checkDateCount } from './select.js';

/** Consecutive rows. `dates` are decimal years, or empty; `values` has an array for each column. */
export interface RowBatch extends Readonly<Record<'lat' | 'lon' | 'dates' | 'lines', number[]>> {
  readonly values: number[][];
}

/** The coordinates of an axis, and where on it each one of the file lies. */
interface Axis {
  readonly coordinates: readonly number[];
  readonly positions: ReadonlyMap<number, number>;
}

/** Gathers rows, and then recognises their grid. */
export class GridRows {
  count = 0;
  readonly #options: ReadGridOptions;
  readonly #batches: RowBatch[] = [];
  readonly #seen = { lat: new Set<number>(), lon: new Set<number>(), dates: new Set<number>() };

  constructor(options: ReadGridOptions) {
    this.#options = options;
  }

  add({ lat, lon, dates, lines, values }: RowBatch): void {
    const batch = { lat, lon, dates, lines, values };
    this.count += lines.length;
    checkOutputSize(this.count * values.length, this.#options.maxOutputBytes);
    this.#batches.push(batch);
    for (const key of ['lat', 'lon', 'dates'] as const) for (const value of batch[key]) this.#seen[key].add(value);
    checkDateCount(this.#seen.dates.size);
    if (Math.max(this.#seen.lat.size, this.#seen.lon.size) > MAX_GRID_SIDE) throw tooFine();
  }

  /** One variable for each column of values. */
  finish(columns: readonly { readonly name: string; readonly metadata: Metadata }[]): StoredVariable[] {
    const { gapValue, maxOutputBytes } = this.#options;
    if (this.count === 0) throw new TesseralError('invalid-file', 'The table has a header, but no rows.');
    const axisOf = gapValue === undefined ? listedAxis : filledAxis;
    const rows = axisOf([...this.#seen.lat].sort((first, second) => second - first));
    const longitudes = axisOf(fromWest([...this.#seen.lon].sort((first, second) => first - second)));
    const times = listedAxis([...this.#seen.dates].sort((first, second) => first - second));
    const [height, width, length] = [rows, longitudes, times].map(({ coordinates }) => coordinates.length || 1);
    if (gapValue === undefined && this.count < height * width * length) {
      throw new TesseralError(
        'grid-unsuitable',
        `The table has ${this.count} rows, but its ${height} latitudes and ${width} longitudes make ${height * width} ` +
          `nodes${length > 1 ? ` at each of ${length} dates` : ''}. It may be cut off, or give one coordinate in several ` +
          'roundings. If nodes are left out on purpose, set gapValue.',
      );
    }
    checkOutputSize(height * width * length * columns.length, maxOutputBytes);
    const { grid } = arrangementOf(rows.coordinates, longitudes.coordinates);
    const fields = columns.map(({ metadata }) =>
      Array.from({ length }, () => new Field(grid, allocateValues(grid.size).fill(gapValue ?? 0), metadata)),
    );
    const isTaken = new Uint8Array(grid.size * length);
    for (const { lat, lon, dates, lines, values } of this.#batches.splice(0)) {
      for (let row = 0; row < lines.length; row++) {
        const node = (rows.positions.get(lat[row]) ?? 0) * width + (longitudes.positions.get(lon[row]) ?? 0);
        const time = times.positions.get(dates[row]) ?? 0;
        if (isTaken[time * grid.size + node]++) {
          const when = dates.length > 0 ? ` at ${formatDate(dates[row])}` : '';
          const cause = `latitude ${lat[row]} and longitude ${lon[row]} appear a second time${when}.`;
          throw new TesseralError('invalid-file', `Line ${lines[row]}: ${cause}`);
        }
        for (let column = 0; column < values.length; column++) fields[column][time].values[node] = values[column][row];
      }
    }
    const dates = times.coordinates.length > 0 ? times.coordinates.map((year) => toDate(year)) : undefined;
    return columns.map(({ name }, column) => heldVariable(name, fields[column], dates));
  }
}

function tooFine(): TesseralError {
  return new TesseralError('limit-exceeded', `The rows make a grid of more than ${MAX_GRID_SIDE} rows or columns.`);
}

/** Sorted longitudes, beginning after their widest gap if that is not at the seam of their numbering. */
function fromWest(sorted: readonly number[]): number[] {
  let [start, widest] = [0, 1.5 * (sorted[0] + 360 - sorted[sorted.length - 1])];
  if (widest < 1e-6) return [...sorted];
  for (let index = 1; index < sorted.length; index++) {
    if (sorted[index] - sorted[index - 1] > widest) [start, widest] = [index, sorted[index] - sorted[index - 1]];
  }
  return [...sorted.slice(start), ...sorted.slice(0, start)];
}

function listedAxis(coordinates: readonly number[]): Axis {
  return { coordinates, positions: new Map(coordinates.map((coordinate, index) => [coordinate, index])) };
}

/** An equally spaced axis through `listed`, which may skip whole rows or columns. */
function filledAxis(listed: readonly number[]): Axis {
  // Latitudes fall, and longitudes rise, but for one jump back at the seam.
  const gaps = listed
    .slice(1)
    .map((value, index) => value - listed[index])
    .map((gap) => (gap < -180 ? gap + 360 : gap));
  const smallest = gaps.reduce((least, gap) => Math.min(least, Math.abs(gap)), Infinity);
  const coordinates = [listed[0]];
  const positions = new Map([[listed[0], 0]]);
  for (const [index, gap] of gaps.entries()) {
    const steps = Math.round(Math.abs(gap) / smallest);
    if (coordinates.length + steps > MAX_GRID_SIDE) throw tooFine();
    for (let step = 1; step < steps; step++) coordinates.push(listed[index] + (gap * step) / steps);
    positions.set(listed[index + 1], coordinates.push(listed[index + 1]) - 1);
  }
  return { coordinates, positions };
}
