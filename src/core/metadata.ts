/** How a model treats the permanent tide. */
export type TideSystem = 'tide-free' | 'zero-tide' | 'mean-tide' | 'unknown';

/** What a set of values means. Writers keep it. */
export interface Metadata {
  /** For example `geoid`. */
  readonly quantity?: string;
  /** The unit of the values, for example `m` or `m/s^2`. */
  readonly unit?: string;
  /** The name of the model. */
  readonly model?: string;
  /** The highest degree that was summed. */
  readonly lmax?: number;
  /** The ellipsoid to which latitudes and heights refer; absent for spherical coordinates. */
  readonly ellipsoid?: { readonly name: string; readonly semimajorAxis: number; readonly flattening: number };
  /** The height of a grid above the ellipsoid, in metres. */
  readonly height?: number;
  readonly tideSystem?: TideSystem;
  /** How degree 0 entered, in words. */
  readonly zeroDegreeTerm?: string;
  /** Which definition of the quantity was followed, where there are several. */
  readonly method?: string;
}
