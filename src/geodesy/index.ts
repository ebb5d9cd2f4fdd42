export { type GeoidRecipe, GravityModel, type GravityModelParameters, type TimeSpan } from '../core/gravity-model.js';
export type { LevelEllipsoid } from '../core/level-ellipsoid.js';
export type { TimeTerm } from '../core/time-terms.js';
export { Ellipsoid, GRS80, WGS84 } from './ellipsoid.js';
export {
  type GeodeticPoints,
  type GravityGridOptions,
  type GravityOptions,
  gravityAt,
  gravityGrid,
  type PointValues,
} from './gravity.js';
export type { GeoidMethod } from './problem.js';
export { QUANTITIES, type Quantity, type QuantityName } from './quantities.js';
