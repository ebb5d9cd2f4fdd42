import { checkFinite, checkPositive } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import { checkEllipsoidShape, type EllipsoidShape, ellipsoidalParallels } from '../../core/grids/parallels.js';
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
  return {
    parallels: ellipsoidalParallels(grid.latitudes, height, ellipsoid, referenceRadius ?? ellipsoid.semiMajorAxis),
  };
}
