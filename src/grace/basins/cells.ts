// The cells of a grid, and how much of each a basin covers.
import { sinLatitude } from '../../core/angles.js';
import { checkInstance } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { Grid } from '../../core/grid.js';
import { Basin } from './basin.js';
import { edgeSine, type Ring } from './rings.js';

/** The rows of a grid as bands of latitude, from south to north. */
interface Bands {
  /** In degrees, one more than there are rows. */
  readonly edges: Float64Array;
  /** The grid's row of each band. */
  readonly rows: readonly number[];
}

/** The cells that a basin touches, and the share of the sphere that it has in each. */
export interface Cover {
  readonly cells: Uint32Array;
  readonly shares: Float64Array;
}

/** Less cover than this is rounding. */
const NEGLIGIBLE = 1e-11;

/** A cell reaches half way to the neighbouring nodes, and no further than a pole. */
function bandsOf(grid: Grid): Bands {
  checkInstance('grid', grid, Grid);
  const { latitudes, geometry } = grid;
  if (!geometry.latitudeRange && geometry.kind !== 'gauss') {
    throw new TesseralError('grid-unsuitable', `Cells need equally spaced or Gauss rows, which ${grid} lacks.`);
  }
  const rows = [...latitudes.keys()].sort((a, b) => latitudes[a] - latitudes[b]);
  const margin = (geometry.latitudeRange?.step ?? 360) / 2;
  const edges = Float64Array.from({ length: rows.length + 1 }, (_, band) => {
    if (band === 0) return Math.max(-90, latitudes[rows[0]] - margin);
    if (band === rows.length) return Math.min(90, latitudes[rows[band - 1]] + margin);
    return (latitudes[rows[band - 1]] + latitudes[rows[band]]) / 2;
  });
  return { edges, rows };
}

/** The share of the sphere that each cell has. A meridian that the grid holds twice counts once. */
export function cellShares(grid: Grid): Float64Array {
  const { edges, rows } = bandsOf(grid);
  const { columns, period = columns } = grid;
  const shares = new Float64Array(grid.size);
  for (const [band, row] of rows.entries()) {
    const share = ((sinLatitude(edges[band + 1]) - sinLatitude(edges[band])) * grid.geometry.longitudeStep) / 720;
    shares.fill(share, row * columns, row * columns + Math.min(columns, period));
  }
  return shares;
}

/** The exact fraction of each cell that lies in a basin, from 0 to 1. */
export function basinMask(basin: Basin, grid: Grid): Field {
  checkInstance('basin', basin, Basin);
  const { values } = Field.zeros(grid);
  forEachCoveredCell(basin, grid, (cell, fraction) => {
    values[cell] = fraction;
  });
  return new Field(grid, values);
}

/** The cover of a basin on a grid whose cells have the shares `areas`. */
export function coverOf(basin: Basin, grid: Grid, areas: Float64Array): Cover {
  const cells: number[] = [];
  const shares: number[] = [];
  forEachCoveredCell(basin, grid, (cell, fraction) => {
    cells.push(cell);
    shares.push(fraction * areas[cell]);
  });
  const covered = shares.reduce((sum, share) => sum + share, 0) / basin.share;
  if (covered < 0.99) {
    throw new TesseralError(
      'grid-unsuitable',
      `Only ${Math.floor(100 * covered)} % of the basin ${JSON.stringify(basin.name)} lies on ${grid}. Use a larger grid.`,
    );
  }
  return { cells: Uint32Array.from(cells), shares: Float64Array.from(shares) };
}

/**
 * As fonts are rasterised: each piece of the outline adds the area to its east to a running sum along the row.
 * Areas are in units of sin φ times the width of a cell.
 */
function forEachCoveredCell(basin: Basin, grid: Grid, visit: (cell: number, fraction: number) => void): void {
  const { edges, rows } = bandsOf(grid);
  const { columns } = grid;
  const { west, longitudeStep } = grid.geometry;
  const steps: Float64Array[] = [];
  const addPiece = (band: number, column: number, eastward: number, height: number): void => {
    steps[band] ??= new Float64Array(columns + 1);
    if (column < 0) steps[band][0] += height;
    else if (column < columns) {
      steps[band][column] += eastward;
      steps[band][column + 1] += height - eastward;
    }
  };
  const origin = west - longitudeStep / 2;
  for (const ring of basin.rings) {
    let [least, most] = [Infinity, -Infinity];
    for (let at = 0; at < ring.length; at += 2) [least, most] = [Math.min(least, ring[at]), Math.max(most, ring[at])];
    // Every copy of the grid, 360° apart, that meets the ring.
    for (let turn = Math.ceil((least - origin - columns * longitudeStep) / 360); origin + 360 * turn < most; turn++) {
      traceRing(ring, edges, (lon) => (lon - origin - 360 * turn) / longitudeStep, columns, addPiece);
    }
  }
  steps.forEach((row, band) => {
    const whole = sinLatitude(edges[band + 1]) - sinLatitude(edges[band]);
    for (let column = 0, sum = 0; column < columns; column++) {
      sum += row[column];
      const fraction = sum / whole;
      if (fraction > NEGLIGIBLE) visit(rows[band] * columns + column, fraction > 1 - NEGLIGIBLE ? 1 : fraction);
    }
  });
}

/** Cuts a ring into pieces that lie in one cell each, or west or east of all cells. */
function traceRing(
  ring: Ring,
  edges: Float64Array,
  toColumns: (lon: number) => number,
  columns: number,
  addPiece: (band: number, column: number, eastward: number, height: number) => void,
): void {
  let band = 0;
  for (let at = 2; at < ring.length; at += 2) {
    const [from, to] = [ring[at - 1], ring[at + 1]];
    if (from === to) continue;
    const [start, end] = [toColumns(ring[at - 2]), toColumns(ring[at])];
    const [south, north] = [Math.min(from, to), Math.max(from, to)];
    const columnAt = (lat: number): number => start + ((end - start) * (lat - from)) / (to - from);
    while (band > 0 && edges[band] > south) band--;
    for (; band + 1 < edges.length && edges[band] < north; band++) {
      const [bottom, top] = [Math.max(south, edges[band]), Math.min(north, edges[band + 1])];
      if (bottom >= top) continue;
      const [first, last] = [columnAt(bottom), columnAt(top)];
      const cuts = [bottom, top];
      const lastBorder = Math.min(columns, Math.ceil(Math.max(first, last)) - 1);
      for (let border = Math.max(0, Math.floor(Math.min(first, last)) + 1); border <= lastBorder; border++) {
        cuts.push(bottom + ((top - bottom) * (border - first)) / (last - first));
      }
      cuts.sort((a, b) => a - b);
      for (let piece = 1; piece < cuts.length; piece++) {
        const [low, high] = [cuts[piece - 1], cuts[piece]];
        const [left, right] = [columnAt(low), columnAt(high)];
        const column = Math.floor((left + right) / 2);
        const [sineLow, sineHigh] = [sinLatitude(low), sinLatitude(high)];
        // ∫ (column + 1 − x) d sin φ, by parts.
        const eastward = (column + 1 - left) * (sineHigh - sineLow) - (right - left) * (sineHigh - edgeSine(low, high));
        const sign = to < from ? 1 : -1;
        addPiece(band, column, sign * eastward, sign * (sineHigh - sineLow));
      }
    }
  }
}
