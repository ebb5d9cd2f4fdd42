import { cosLatitude, RADIANS_PER_DEGREE, sinLatitude } from '../../core/angles.js';
import { checkPositive } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import type { Position } from '../../core/coordinates.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import type { Grid } from '../../core/grid.js';
import type { Parallels } from '../../core/grids/parallels.js';
import { inSlices } from '../../engine/breathe.js';
import type { RunOptions } from '../../engine/options.js';
import { evaluateOnParallels } from '../../transform/points/points.js';
import type { Surface } from '../../transform/routes/rings.js';
import { synthesizeOnParallels } from '../../transform/synthesis.js';
import { centerError, type Place } from '../place.js';
import { type AnyFields, checkHeightName, kindOf } from '../positions.js';

/** Moves a place to the latitude and the height of a row. False if that lies beyond the centre. */
type Locator = (place: Place, row: number) => boolean;

/**
 * Where a quantity is wanted, as rows of equal latitude and height. A list of points is a grid with one column and a
 * longitude for each row, so one formula serves both.
 */
export interface Sites {
  readonly rows: number;
  readonly columns: number;
  /** Degrees. Site number i has the longitude number i modulo their count. */
  readonly longitudes: Float64Array;
  readonly locate: Locator;
  /** The same for the point of the ellipsoid that belongs to the row. */
  readonly locateBelow: Locator;
  /** Their height above the ellipsoid, if they are the nodes of a grid in geodetic latitudes. */
  readonly height?: number;
  /** Sums series of one degree at every site, with the rows moved to `parallels`, which may lie on `surface`. */
  sum(
    sets: readonly Coefficients[],
    parallels: Parallels,
    options: RunOptions,
    surface?: Surface,
  ): Promise<Float64Array[]>;
}

/** Sites that are treated between two turns of the event loop. */
export const SITES_PER_SLICE = 4096;

/** A grid lies at a height above the ellipsoid, or on a sphere; its latitudes are then geocentric. */
export type Level = { readonly height: number } | { readonly radius: number };

function locatorsOf(latitudes: Float64Array, level: Level): Pick<Sites, 'locate' | 'locateBelow'> {
  if ('height' in level) {
    return {
      locate: (place, row) => place.setGeodetic(latitudes[row], level.height),
      locateBelow: (place, row) => place.setGeodetic(latitudes[row], 0),
    };
  }
  return {
    locate: (place, row) => place.setGeocentric(latitudes[row], level.radius),
    // A map in geocentric latitudes stays one.
    locateBelow(place, row) {
      const { semiMajorAxis, flattening } = place.shape;
      const latitude = latitudes[row];
      const radius = semiMajorAxis / Math.hypot(cosLatitude(latitude), sinLatitude(latitude) / (1 - flattening));
      return place.setGeocentric(latitude, radius);
    },
  };
}

/** The nodes of a grid. */
export async function gridSites(grid: Grid, level: Level, signal?: AbortSignal): Promise<Sites> {
  if (!grid.isRectangular) return pixelSites(grid, level, signal);
  return {
    rows: grid.rows,
    columns: grid.columns,
    longitudes: grid.longitudes,
    ...locatorsOf(grid.latitudes, level),
    height: 'height' in level ? level.height : undefined,
    sum: (sets, parallels, options, surface) => synthesizeOnParallels(sets, grid, parallels, options, surface),
  };
}

/** Rows of unequal length count as points, but are still summed ring by ring. */
async function pixelSites(grid: Grid, level: Level, signal?: AbortSignal): Promise<Sites> {
  const { lat, lon } = grid.nodes();
  const siteAt = new Map<number, number>();
  await inSlices(lat.length, SITES_PER_SLICE, signal, (first, end) => {
    for (let site = first; site < end; site++) siteAt.set(lat[site], site);
  });
  const byRow = (bySite: Float64Array): Float64Array =>
    grid.latitudes.map((latitude) => bySite[siteAt.get(latitude) ?? 0]);
  return {
    rows: lat.length,
    columns: 1,
    longitudes: lon,
    ...locatorsOf(lat, level),
    sum(sets, { cosine, sine, radiusRatio }, options) {
      const parallels = { cosine: byRow(cosine), sine: byRow(sine), radiusRatio: radiusRatio && byRow(radiusRatio) };
      return synthesizeOnParallels(sets, grid, parallels, options);
    },
  };
}

/** The coordinates that a list of positions has. Heights that nothing reads may be missing or wrong. */
export function coordinatesOf(points: Position<Coordinate>, needsHeight: boolean): Record<string, Coordinate> {
  const { lat, geocentricLat, lon, height = 0, radius, x, y, z } = points as Required<AnyFields<Coordinate>>;
  const kind = kindOf(points);
  if (kind === 'ecef') return { x, y, z };
  if (kind === 'geodetic' && needsHeight) checkHeightName(points);
  return kind === 'geocentric' ? { geocentricLat, lon, radius } : { lat, lon, height: needsHeight ? height : 0 };
}

/** Scattered points, from the result of `coordinatesOf`. */
export function pointSites(coordinates: Readonly<Record<string, Coordinate>>): Sites {
  const rows = countPoints(coordinates);
  const { lat, geocentricLat, lon, height, radius, x, y, z } = Object.fromEntries(
    Object.entries(coordinates).map(([name, list]) => [
      name,
      (/lat$/i.test(name) ? readLatitudes : readCoordinate)(name, list, rows),
    ]),
  );
  const atCenter = radius?.findIndex((value) => value <= 0);
  if (atCenter >= 0) checkPositive(`radius[${atCenter}]`, radius[atCenter]);
  const locate: Locator = (place, row) => {
    if (height) return place.setGeodetic(lat[row], height[row]);
    if (radius) return place.setGeocentric(geocentricLat[row], radius[row]);
    return place.setInMeridian(Math.sqrt(x[row] ** 2 + y[row] ** 2), z[row]);
  };
  const longitudes = lon ?? x.map((_, row) => Math.atan2(y[row], x[row]) / RADIANS_PER_DEGREE);
  return {
    rows,
    columns: 1,
    longitudes,
    locate,
    locateBelow: (place, row) => locate(place, row) && place.setHeight(0),
    sum: (sets, parallels, options) => evaluateOnParallels(sets, parallels, longitudes, options),
  };
}

/** The sites moved along the normal to one height above the ellipsoid. */
export function atHeight(sites: Sites, height: number): Sites {
  return {
    ...sites,
    height: sites.height === undefined ? undefined : height,
    locate: (place, row) => sites.locateBelow(place, row) && (height === 0 || place.setHeight(height)),
  };
}

/** Moves `place` from row to row, in slices that leave the event loop free. */
export function forEachRow(
  { rows, columns, locate }: Sites,
  place: Place,
  signal: AbortSignal | undefined,
  visit: (row: number) => void,
): Promise<void> {
  return inSlices(rows, Math.ceil(SITES_PER_SLICE / columns), signal, (first, end) => {
    for (let row = first; row < end; row++) {
      if (!locate(place, row)) throw centerError(row * columns);
      visit(row);
    }
  });
}
