/** How a model treats the permanent tide. */
export type TideSystem = 'tide-free' | 'zero-tide' | 'mean-tide' | 'unknown';

export const TIDE_SYSTEMS: readonly TideSystem[] = ['tide-free', 'zero-tide', 'mean-tide', 'unknown'];

/** What a set of values means. Writers keep it. */
export interface Metadata {
  /** For example `geoid`. */
  readonly quantity?: string;
  /** Which part of a quantity that has several, for example `north`. */
  readonly component?: string;
  /** The unit of the values, for example `m` or `m/s^2`. */
  readonly unit?: string;
  /** The name of the model. */
  readonly model?: string;
  /** The body, in lower case, where it is known. */
  readonly body?: string;
  /** The moment at which the values hold, in ISO 8601. */
  readonly date?: string;
  /** The lowest degree that was summed, if that is not 0. */
  readonly lmin?: number;
  /** The highest degree that was summed. */
  readonly lmax?: number;
  /** The ellipsoid to which latitudes and heights refer; absent for spherical coordinates. */
  readonly ellipsoid?: { readonly name: string; readonly semiMajorAxis: number; readonly flattening: number };
  /** The height of a grid above the ellipsoid, in metres. */
  readonly height?: number;
  /** The radius of the sphere on which a grid lies, in metres. Its latitudes are then geocentric. */
  readonly radius?: number;
  readonly tideSystem?: TideSystem;
  /** How degree 0 entered, in words. */
  readonly zeroDegreeTerm?: string;
  /** Which definition of the quantity was followed, where there are several. */
  readonly method?: string;
  /** Why the values may not be trusted, for example that the series need not converge there. */
  readonly warning?: string;
}

/** The same without the entries that are undefined. */
export function withoutGaps(metadata: Metadata): Metadata {
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value !== undefined));
}
