import type { GravityProblem } from '../evaluation/gravity-problem.js';
import type { MagneticProblem } from '../evaluation/magnetic-problem.js';
import type { Problem } from '../evaluation/problem.js';
import type { Need } from '../evaluation/sources.js';
import type { Place } from '../place.js';

export interface Units {
  /** The unit in which results come. */
  readonly unit: string;
  /** The unit in which people quote them, such as mGal: results times `factor`. */
  readonly customaryUnit: { readonly name: string; readonly factor: number };
}

/** One functional of a field. */
export interface Quantity<Kind extends 'gravity' | 'magnetic' = 'gravity' | 'magnetic'> extends Units {
  readonly name: string;
  /** For headings and legends. */
  readonly title: string;
  /** One line, for help texts. */
  readonly description: string;
  /** The kind of model that has it. */
  readonly modelKind: Kind;
  /** False for a quantity that latitude and longitude alone determine. */
  readonly dependsOnHeight: boolean;
  /** Unless it is a scalar, the names of its values; for vectors and tensors, in the default frame. */
  readonly components?: readonly string[];
  /** @internal Serves grids, points and single positions alike. */
  define(problem: Problem): Definition;
}

/** Turns the sums of its needs, in their order, into results. It allocates nothing. */
export type Formula = (place: Place, sums: Float64Array, results: Float64Array) => void;

/** How a quantity follows from series, for one problem. */
export interface Definition {
  readonly needs: readonly Need[];
  readonly formula: Formula;
  readonly components?: readonly string[];
  /**
   * Lets a grid apply the formula to whole rows. It holds if the result is a scalar that is affine in some values, or a
   * vector in a local frame that is affine in one gradient, with factors that do not depend on the longitude.
   */
  readonly isAffine?: boolean;
  /** The quantity is the height at which the formula, in metres and falling with height, vanishes. */
  readonly isLevelSurface?: boolean;
  readonly method: string;
  readonly zeroDegreeTerm?: string;
  /** The degree that is summed, if not the problem's. */
  readonly lmax?: number;
}

/** What an entry of a table has to say. */
export interface Entry<Kind extends GravityProblem | MagneticProblem> extends Units {
  readonly title: string;
  readonly description: string;
  /** Default true. */
  readonly dependsOnHeight?: boolean;
  /** `vector`, `tensor`, or the names of its parts. Default: a scalar. */
  readonly parts?: 'vector' | 'tensor' | readonly string[];
  /** The method defaults to the description. */
  define(problem: Kind): Omit<Definition, 'method' | 'components'> & { readonly method?: string };
}

const units = (unit: string, name = unit, factor = 1): Units => ({ unit, customaryUnit: { name, factor } });

export const UNITS = {
  none: units('1'),
  length: units('m'),
  potential: units('m^2/s^2'),
  acceleration: units('m/s^2', 'mGal', 1e5),
  gradient: units('1/s^2', 'E', 1e9),
  gradientSquared: units('1/s^4', 'E^2', 1e18),
  gradientCubed: units('1/s^6', 'E^3', 1e27),
  smallAngle: units('degree', 'arcsec', 3600),
  angle: units('degree'),
  angleRate: units('degree/yr'),
  surfaceDensity: units('kg/m^2'),
  pressure: units('Pa'),
  magneticPotential: units('nT m'),
  magnetic: units('nT'),
  magneticRate: units('nT/yr'),
  magneticGradient: units('nT/m', 'nT/km', 1e3),
} as const;

/** The formula of a quantity that is a series. */
export const asItIs: Formula = (_, sums, results) => {
  results[0] = sums[0];
};

/** The length of the first three numbers. Math.hypot is slow, and allocates. */
export function lengthOf(vector: Float64Array): number {
  return Math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2);
}
