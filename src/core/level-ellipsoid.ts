import { checkFinite, checkObject, checkPositive, invalidArgument } from './checks.js';
import type { EllipsoidShape } from './parallels.js';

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
  checkObject(label, given);
  const { name, semimajorAxis, flattening, gm, angularVelocity } = given;
  if (typeof name !== 'string') throw invalidArgument(`${label}.name`, 'a string', name);
  checkPositive(`${label}.semimajorAxis`, semimajorAxis);
  checkFinite(`${label}.flattening`, flattening);
  if (flattening < 0 || flattening >= 1) {
    throw invalidArgument(`${label}.flattening`, 'at least 0 and below 1 (not its inverse)', flattening);
  }
  checkPositive(`${label}.gm`, gm);
  checkFinite(`${label}.angularVelocity`, angularVelocity);
  return { name, semimajorAxis, flattening, gm, angularVelocity };
}
