export { changeReference, type Reference } from '../core/arithmetic/model-arithmetic.js';
export { GRAVITATIONAL_CONSTANT } from '../core/constants.js';
export type { Ecef, Geocentric, Geodetic, Position } from '../core/coordinates.js';
export { type GeoidRecipe, GravityModel, type GravityModelParameters } from '../core/models/gravity-model.js';
export type { LevelEllipsoid } from '../core/models/level-ellipsoid.js';
export { type LoveFrame, LoveNumbers, type LoveNumbersParameters } from '../core/models/love-numbers.js';
export {
  MagneticModel,
  type MagneticModelParameters,
  type MagneticPiece,
  type MagneticSnapshot,
  type YearSpan,
} from '../core/models/magnetic-model.js';
export type { TimeTerm } from '../core/models/time-terms.js';
export { type Body, bodyOf, EARTH, MARS, MERCURY, MOON, VENUS } from './bodies.js';
export { geodesicDistance, sphericalDistance } from './distance.js';
export { Ellipsoid, GRS80, WGS84 } from './ellipsoid.js';
export type { Points } from './evaluation/dated-points.js';
export { createEvaluator, Evaluator } from './evaluation/evaluator.js';
export type { Frame } from './evaluation/frames.js';
export type { FunctionalOptions, GeoidMethod, GravityOptions, MagneticOptions, Model } from './evaluation/options.js';
export type { QuantityLike } from './evaluation/request.js';
export type { LevelOptions, PointValues } from './evaluation/solve.js';
export {
  type GravityGridOptions,
  gravityAt,
  gravityGrid,
  type MagneticGridOptions,
  magneticAt,
  magneticGrid,
  type ResultOf,
} from './functionals.js';
export { type SurfaceLoadOptions, type SurfaceLoadQuantity, surfaceLoadFactors } from './load.js';
export { type ReliefOptions, reliefModel } from './models/relief.js';
export { rotateModel } from './models/rotation.js';
export { gravitySpectrum, type LowesOptions, lowesSpectrum, type ModelSpectrum } from './models/spectra.js';
export { convertTideSystem, type TideOptions } from './models/tides.js';
export {
  type PositionOptions,
  toEcef,
  toGeocentric,
  toGeodetic,
} from './positions.js';
export { defineKernel, type Kernel } from './quantities/kernel.js';
export type { Quantity } from './quantities/quantity.js';
export {
  type GravityQuantityName,
  type MagneticQuantityName,
  QUANTITIES,
  type QuantityName,
} from './quantities/table.js';
export { type TaylorGeoidOptions, taylorGeoid } from './quantities/taylor-geoid.js';
