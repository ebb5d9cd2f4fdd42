import type { GravityOptions } from '../../geodesy/index.js';

/** The options of a conversion of GPX. */
export interface GpxOptions extends GravityOptions {
  /**
   * What the height above the ellipsoid is where points have a `geoidheight`. `ele` ignores that element.
   * `toOrthometric` refuses such points unless told; `toEllipsoidal` adds their `geoidheight`.
   */
  readonly gpxHeight?: 'ele' | 'ele+geoidheight';
}

export const GPX_HEIGHTS = ['ele', 'ele+geoidheight'] as const;
