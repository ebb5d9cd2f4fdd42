import { scaleLinear } from 'd3-scale';
import type { RealArray } from '../../core/buffers.js';
import { checkInstance, checkOptionNames, checkPositive, invalidArgument } from '../../core/checks.js';
import { countPoints, readCoordinate } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { isCyclicAngle } from '../../plot/cyclic.js';
import { cutAtAntimeridian, type Position } from './antimeridian.js';
import { traceLines, type Vertex } from './trace.js';

/** Which lines to draw, in the field's unit. Default: about a dozen, at round values. */
export interface ContourOptions extends Pick<RunOptions, 'signal' | 'onProgress'> {
  /** A line at every multiple of this. */
  readonly interval?: number;
  /** A line at each of these. */
  readonly levels?: ArrayLike<number>;
}

/** GeoJSON with one feature for each level that the field reaches, from low to high. */
export interface Contours {
  type: 'FeatureCollection';
  features: {
    type: 'Feature';
    properties: { value: number; unit?: string };
    geometry: { type: 'MultiLineString'; coordinates: number[][][] };
  }[];
}

const MAX_LEVELS = 1000;

/** The isolines of a field, a tile's too. They are linear between nodes, and leave out cells that touch a NaN. */
export async function contours(field: Field<RealArray>, options: ContourOptions = {}): Promise<Contours> {
  checkOptionNames('contours', options, ['interval', 'levels', 'onProgress', 'signal']);
  checkInstance('field', field, Field);
  checkRunOptions(options);
  const { grid, values, metadata } = field;
  checkGrid(grid);
  const levels = levelsOf(values, options);
  const { rows, columns, period = Number.POSITIVE_INFINITY, latitudes } = grid;
  const { west, longitudeStep } = grid.geometry;
  const locate = ([column, row]: Vertex): Position => {
    const above = Math.floor(row);
    const lat =
      row === above ? latitudes[row] : latitudes[above] + (row - above) * (latitudes[above + 1] - latitudes[above]);
    return [west + column * longitudeStep, lat];
  };
  const lattice = {
    values,
    rows,
    columns: Math.min(columns, period),
    stride: columns,
    isPeriodic: period <= columns,
    jump: isCyclicAngle(metadata) ? 180 : Number.POSITIVE_INFINITY,
  };
  const lines = await traceLines(lattice, levels, options);
  const features = levels.map((value, index): Contours['features'][number] => ({
    type: 'Feature',
    properties: { value, ...(metadata.unit !== undefined && { unit: metadata.unit }) },
    geometry: {
      type: 'MultiLineString',
      coordinates: lines[index].flatMap((line) => cutAtAntimeridian(line.map(locate))),
    },
  }));
  options.onProgress?.(1);
  return { type: 'FeatureCollection', features: features.filter(({ geometry }) => geometry.coordinates.length > 0) };
}

function checkGrid(grid: Grid): void {
  const { latitudes, isRectangular, geometry } = grid;
  const direction = latitudes[1] - latitudes[0];
  const isSorted = latitudes.every((latitude, row) => row === 0 || (latitude - latitudes[row - 1]) * direction >= 0);
  if (isRectangular && isSorted && geometry.longitudeStep < 180) return;
  throw new TesseralError(
    'grid-unsuitable',
    `Contours need rows in the sequence of their latitudes, with the same longitudes less than 180° apart, which ` +
      `${grid} lacks. Use regularGrid.`,
  );
}

function levelsOf(values: RealArray, { interval, levels }: ContourOptions): number[] {
  if (levels !== undefined) {
    if (interval !== undefined) throw invalidArgument('interval', 'left out where levels are given', interval);
    const count = checkedCount(countPoints({ levels }));
    return [...new Set(readCoordinate('levels', levels, count).sort())];
  }
  if (interval !== undefined) checkPositive('interval', interval);
  let lowest = Number.POSITIVE_INFINITY;
  let highest = Number.NEGATIVE_INFINITY;
  for (let node = 0; node < values.length; node++) {
    if (!Number.isFinite(values[node])) continue;
    lowest = Math.min(lowest, values[node]);
    highest = Math.max(highest, values[node]);
  }
  if (!(lowest < highest)) return [];
  if (interval === undefined) return scaleLinear([lowest, highest], [0, 1]).ticks(12);
  const first = Math.ceil(lowest / interval);
  const length = checkedCount(Math.floor(highest / interval) - first + 1);
  // Three times 0.1 is to be labelled 0.3.
  return Array.from({ length }, (_, index) => Number(((first + index) * interval).toPrecision(15)));
}

function checkedCount(count: number): number {
  if (count <= MAX_LEVELS) return count;
  throw new TesseralError(
    'limit-exceeded',
    `That makes ${count} levels, above the limit of ${MAX_LEVELS}. Ask for fewer; levels are in the field's own unit.`,
  );
}
