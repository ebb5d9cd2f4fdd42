import { checkFinite, checkPositive } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import {
  checkEllipsoidShape,
  type EllipsoidShape,
  ellipsoidalParallels,
  type Parallels,
} from '../../core/grids/parallels.js';
import type { Metadata } from '../../core/metadata.js';
import type { RingOptions } from './rings.js';

/** Where the rows of a grid lie. Without an ellipsoid they lie on the unit sphere. */
export interface SurfaceOptions {
  /** Makes latitudes geodetic, and weights degree l by (R/r)^(l+1), where r is the distance from the centre. */
  readonly ellipsoid?: EllipsoidShape & { readonly name?: string };
  /** Above the ellipsoid, in metres. Default 0. */
  readonly height?: number;
  /** R, in metres. Default: the semimajor axis. */
  readonly referenceRadius?: number;
}

/** Validates the options, and returns what a field records of them. */
export function describeSurface({ ellipsoid, height, referenceRadius }: SurfaceOptions): Metadata {
  if (ellipsoid === undefined) {
    if (height === undefined && referenceRadius === undefined) return {};
    throw new TesseralError(
      'invalid-argument',
      'height and referenceRadius need an ellipsoid; a sphere has flattening 0.',
    );
  }
  checkEllipsoidShape('ellipsoid', ellipsoid);
  const { name = 'custom', semiMajorAxis, flattening } = ellipsoid;
  if (height !== undefined) checkFinite('height', height);
  if (referenceRadius !== undefined) checkPositive('referenceRadius', referenceRadius);
  return { ellipsoid: { name, semiMajorAxis, flattening }, height: height ?? 0 };
}

export function placeOn(grid: Grid, { ellipsoid, height = 0, referenceRadius }: SurfaceOptions): RingOptions {
  if (!ellipsoid) return {};
  const surface = { ellipsoid, height, referenceRadius: referenceRadius ?? ellipsoid.semiMajorAxis };
  return { surface, parallels: ellipsoidalParallels(grid.latitudes, height, ellipsoid, surface.referenceRadius) };
}

/** The widest range of weights, as a natural logarithm, that may go into the coefficients and meet no limit of float64. */
const WIDEST_RANGE = 200;

/**
 * If the parallels are, to rounding, the grid's own on one sphere: the weight of each degree there. The plain kernel
 * then serves, which is twice as fast as the radial one.
 */
export function factorsOnSphere(
  grid: Grid,
  { cosine, sine, radiusRatio }: Parallels,
  lmax: number,
): Float64Array | undefined {
  const isNear = (value: number, exact: number): boolean =>
    Math.abs(value - exact) <= 3 * Number.EPSILON * Math.abs(exact);
  const ratio = radiusRatio?.[0] ?? 1;
  const own = grid.parallels;
  const isSphere = cosine.every(
    (value, row) =>
      isNear(value, own.cosine[row]) && isNear(sine[row], own.sine[row]) && isNear(radiusRatio?.[row] ?? 1, ratio),
  );
  if (!isSphere || Math.abs((lmax + 1) * Math.log(ratio)) > WIDEST_RANGE) return undefined;
  return new Float64Array(lmax + 1).map((_, degree) => ratio ** (degree + 1));
}
