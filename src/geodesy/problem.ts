import type { Coefficients } from '../core/coefficients.js';
import type { GravityModel } from '../core/gravity-model.js';
import type { RunOptions } from '../engine/options.js';
import type { Ellipsoid } from './ellipsoid.js';
import { parallelsOf, type Sites } from './sites.js';

/** Which geoid: the producer's own, or the surface on which the model's gravity potential equals the ellipsoid's U₀. */
export type GeoidMethod = 'official' | 'equipotential';

/** All that the formula of a quantity needs, validated. */
export interface Problem {
  readonly model: GravityModel;
  /** The model's coefficients up to the degree that was asked for. Formulas leave them alone. */
  readonly series: Coefficients;
  readonly ellipsoid: Ellipsoid;
  readonly sites: Sites;
  readonly geoidMethod?: GeoidMethod;
  readonly run: RunOptions;
}

/** The values at the sites, in SI units, and what they mean. */
export interface Solution {
  readonly values: Float64Array;
  readonly method: string;
  readonly zeroDegreeTerm: string;
  /** The degree that was summed, if not that of the series. */
  readonly lmax?: number;
}

/** Σ (R/r)^(l+1) c Y at the sites, for the model's radius R. Times GM/R, the model's own series gives the potential. */
export async function sumOutside({ model, series, ellipsoid, sites, run }: Problem): Promise<Float64Array> {
  return sites.sum(series, await parallelsOf(sites, ellipsoid, model.radius, run.signal), run);
}
