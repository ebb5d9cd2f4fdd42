import type { Coefficients } from '../core/coefficients.js';
import type { Grid } from '../core/grid.js';
import type { Parallels } from '../core/parallels.js';
import { createBreather } from '../engine/breathe.js';
import type { RunOptions } from '../engine/options.js';
import { evaluateOnParallels } from '../transform/points.js';
import { synthesizeOnParallels } from '../transform/synthesis.js';

/**
 * Where a quantity is wanted, as rows of equal latitude and height. A list of points is a grid with one column and a
 * longitude for each row, so one formula serves both.
 */
export interface Sites {
  /** The geodetic latitude of each row, in degrees. */
  readonly latitudes: Float64Array;
  /** Metres above the ellipsoid: one height for all rows, or one each. */
  readonly heights: number | Float64Array;
  readonly columns: number;
  /** Degrees. Site number i has the longitude number i modulo their count. */
  readonly longitudes: Float64Array;
  /** Sums a series at every site, with the rows moved to `parallels`. */
  sum(series: Coefficients, parallels: Parallels, options: RunOptions): Promise<Float64Array>;
}

/** The nodes of a grid at one height. */
export function gridSites(grid: Grid, height: number): Sites {
  if (!grid.isRectangular) return pixelSites(grid, height);
  return {
    latitudes: grid.latitudes,
    heights: height,
    columns: grid.columns,
    longitudes: grid.longitudes,
    sum: (series, parallels, options) => synthesizeOnParallels(series, grid, parallels, options),
  };
}

/** Rows of unequal length count as points, but are still summed ring by ring. */
function pixelSites(grid: Grid, height: number): Sites {
  const { lat, lon } = grid.nodes();
  const siteAt = new Map<number, number>();
  for (const [site, latitude] of lat.entries()) siteAt.set(latitude, site);
  const byRow = (bySite: Float64Array): Float64Array =>
    grid.latitudes.map((latitude) => bySite[siteAt.get(latitude) ?? 0]);
  return {
    ...pointSites(lat, lon, height),
    sum(series, { cosine, sine, radiusRatio }, options) {
      const parallels = { cosine: byRow(cosine), sine: byRow(sine), radiusRatio: radiusRatio && byRow(radiusRatio) };
      return synthesizeOnParallels(series, grid, parallels, options);
    },
  };
}

/** Scattered points. */
export function pointSites(latitudes: Float64Array, longitudes: Float64Array, heights: number | Float64Array): Sites {
  return {
    latitudes,
    heights,
    columns: 1,
    longitudes,
    sum: (series, parallels, options) => evaluateOnParallels(series, parallels, longitudes, options),
  };
}

/** Receives a row, whose sites have the numbers from `start` up to but excluding `end`. */
export type RowVisitor = (start: number, end: number, latitude: number, height: number) => void;

const SITES_PER_SLICE = 4096;

/** Visits all rows, in slices that leave the event loop free. */
export async function forEachRow(sites: Sites, signal: AbortSignal | undefined, visit: RowVisitor): Promise<void> {
  const { latitudes, heights, columns } = sites;
  const breathe = createBreather(signal);
  const rowsPerSlice = Math.ceil(SITES_PER_SLICE / columns);
  for (let row = 0; row < latitudes.length; row++) {
    if (row % rowsPerSlice === 0) await breathe();
    visit(row * columns, (row + 1) * columns, latitudes[row], typeof heights === 'number' ? heights : heights[row]);
  }
}
