import { checkFinite, checkPositive, invalidArgument } from '../checks.js';
import { checkEllipsoidShape, type EllipsoidShape } from '../grids/parallels.js';

/** The four constants of a rotating ellipsoid whose surface is level in its own gravity field. */
export interface LevelEllipsoid extends EllipsoidShape {
  readonly name: string;
  /** The gravitational constant times the mass, in m³/s². */
  readonly gm: number;
  /** Radians per second. */
  readonly angularVelocity: number;
}

/** The name and constants of `given`, validated, and nothing else of it. */
export function checkLevelEllipsoid(label: string, given: LevelEllipsoid): LevelEllipsoid {
  checkEllipsoidShape(label, given);
  const { name, semiMajorAxis, flattening, gm, angularVelocity } = given;
  if (typeof name !== 'string') throw invalidArgument(`${label}.name`, 'a string', name);
  checkPositive(`${label}.gm`, gm);
  checkFinite(`${label}.angularVelocity`, angularVelocity);
  return { name, semiMajorAxis, flattening, gm, angularVelocity };
}
