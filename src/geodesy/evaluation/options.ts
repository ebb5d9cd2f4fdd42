// What gravity and magnetic functions take: a model, and options.
import type { DateLike } from '../../core/dates.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import type { MagneticModel } from '../../core/models/magnetic-model.js';
import type { RunOptions } from '../../engine/options.js';
import type { Ellipsoid } from '../ellipsoid.js';
import type { SurfaceLoadOptions } from '../load.js';
import type { Frame } from './frames.js';

/** A model of either kind. */
export type Model = GravityModel | MagneticModel;

/** Whether a date changes the field of a model. */
export function variesInTime(model: Model): boolean {
  return model instanceof GravityModel ? model.timeTerms.length > 0 : model?.span !== undefined;
}

/** Which geoid: the producer's own, or the surface on which the gravity potential is W₀. */
export type GeoidMethod = 'official' | 'equipotential';

/** The options that gravity and magnetic functions share. */
export interface FunctionalOptions extends RunOptions {
  /** Gives latitudes and heights their meaning, and supplies the normal field. Default: that of the model's body. */
  readonly ellipsoid?: Ellipsoid;
  /** The lowest degree to sum. Default 0. */
  readonly lmin?: number;
  /** The highest. Default: the model's. */
  readonly lmax?: number;
  /** For a model that varies in time. Default for gravity: its epoch. */
  readonly date?: DateLike;
  /** The axes of vectors and tensors. Default `enu` for gravity, and `ned` for magnetic fields. */
  readonly frame?: Frame;
  /** Is told if a position lies where the series need not converge. Default `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** The options of `gravityAt`. */
export interface GravityOptions extends FunctionalOptions, SurfaceLoadOptions {
  /** For `geoid`. Default: `official` if the model has a recipe, else `equipotential`. */
  readonly geoidMethod?: GeoidMethod;
  /** False takes degree 0, the difference between the GM of model and ellipsoid, out of T. V keeps it. Default true. */
  readonly zeroDegreeTerm?: boolean;
  /** W₀ of the geoid and the height anomaly, in m²/s². Default: the ellipsoid's U₀. */
  readonly surfacePotential?: number;
}

/** The options of `magneticAt`. */
export interface MagneticOptions extends FunctionalOptions {
  /** Allows a date outside the model's span, where the field goes on in a straight line. Default false. */
  readonly extrapolate?: boolean;
}

/** The names of the options of both kinds of model, so that one object can serve either. */
export const OPTION_NAMES: readonly (keyof GravityOptions | keyof MagneticOptions)[] = [
  'ellipsoid',
  'lmin',
  'lmax',
  'date',
  'extrapolate',
  'frame',
  'geoidMethod',
  'zeroDegreeTerm',
  'surfacePotential',
  'loveNumbers',
  'waterDensity',
  'bodyDensity',
  'surfaceGravity',
  'onWarning',
  'signal',
  'onProgress',
  'engine',
  'maxOutputBytes',
];

/** The way out for the options that only grids have. */
export const WITH_THE_POINTS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ['height', 'Give heights with the points, as { lat, lon, height }.'],
  ['radius', 'Give radii with the points, as { geocentricLat, lon, radius }.'],
]);

export const DEFAULT_FRAMES = { gravity: 'enu', magnetic: 'ned' } as const;
