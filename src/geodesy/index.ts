export { GRAVITATIONAL_CONSTANT } from '../core/constants.js';
export { type GeoidRecipe, GravityModel, type GravityModelParameters, type TimeSpan } from '../core/gravity-model.js';
export type { LevelEllipsoid } from '../core/level-ellipsoid.js';
export { type LoveFrame, LoveNumbers, type LoveNumbersParameters } from '../core/love-numbers.js';
export {
  MagneticModel,
  type MagneticModelParameters,
  type MagneticPiece,
  type MagneticSnapshot,
  type YearSpan,
} from '../core/magnetic-model.js';
export type { TimeTerm } from '../core/time-terms.js';
export { BODIES, type Body, bodyOf, EARTH, MARS, MERCURY, MOON, VENUS } from './bodies.js';
export { Ellipsoid, GRS80, WGS84 } from './ellipsoid.js';
export {
  type GeodeticPoints,
  type GravityGridOptions,
  type GravityOptions,
  gravityAt,
  gravityGrid,
  type PointValues,
} from './gravity.js';
export { type LoadKind, type LoadOptions, loadFactors } from './load.js';
export type { GeoidMethod } from './problem.js';
export { QUANTITIES, type Quantity, type QuantityName } from './quantities.js';
