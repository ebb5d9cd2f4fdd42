import type { Coefficients } from '../core/coefficients.js';
import type { Grid } from '../core/grid.js';
import { type EllipsoidShape, ellipsoidalParallels, type Parallels } from '../core/parallels.js';
import { createBreather, inSlices } from '../engine/breathe.js';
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

/** Sites that are treated between two turns of the event loop. */
export const SITES_PER_SLICE = 4096;

/** The nodes of a grid at one height. */
export async function gridSites(grid: Grid, height: number, signal?: AbortSignal): Promise<Sites> {
  if (!grid.isRectangular) return pixelSites(grid, height, signal);
  return {
    latitudes: grid.latitudes,
    heights: height,
    columns: grid.columns,
    longitudes: grid.longitudes,
    sum: (series, parallels, options) => synthesizeOnParallels(series, grid, parallels, options),
  };
}

/** Rows of unequal length count as points, but are still summed ring by ring. */
async function pixelSites(grid: Grid, height: number, signal?: AbortSignal): Promise<Sites> {
  const { lat, lon } = grid.nodes();
  const siteAt = new Map<number, number>();
  await inSlices(lat.length, SITES_PER_SLICE, signal, (first, end) => {
    for (let site = first; site < end; site++) siteAt.set(lat[site], site);
  });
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

/** The geocentric parallels of the rows, for a series of the given reference radius. */
export async function parallelsOf(
  { latitudes, heights }: Sites,
  ellipsoid: EllipsoidShape,
  referenceRadius: number,
  signal?: AbortSignal,
): Promise<Parallels> {
  const [cosine, sine, radiusRatio] = [0, 1, 2].map(() => new Float64Array(latitudes.length));
  await inSlices(latitudes.length, SITES_PER_SLICE, signal, (first, end) => {
    const own = typeof heights === 'number' ? heights : heights.subarray(first, end);
    const part = ellipsoidalParallels(latitudes.subarray(first, end), own, ellipsoid, referenceRadius, first);
    cosine.set(part.cosine, first);
    sine.set(part.sine, first);
    radiusRatio.set(part.radiusRatio, first);
  });
  return { cosine, sine, radiusRatio };
}

/** Receives a row, whose sites have the numbers from `start` up to but excluding `end`. */
export type RowVisitor = (start: number, end: number, latitude: number, height: number) => void;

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
