// Vectors and frames. The inertial frame and the body's share the z axis, and coincide at time 0 unless told.

import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkChoice, checkFinite, checkObject, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { type BodyOptions, resolveBody } from './body.js';

/** Cartesian components x, y, z. `toGeocentric({ x, y, z })` and `toEcef` lead to and from spherical coordinates. */
export type Vector3 = readonly [number, number, number];

/** Three rows. */
export type Matrix3 = readonly [Vector3, Vector3, Vector3];

/** A position in m, with or without a velocity in m/s. */
export interface OrbitState {
  readonly position: Vector3;
  readonly velocity?: Vector3;
}

/** How the body's frame turns in the inertial one. */
export interface FrameOptions extends BodyOptions {
  /** The angle from the inertial x axis to the prime meridian at time 0, in degrees. Default 0. */
  readonly rotationAngle?: number;
}

/** R₁, R₂ or R₃: the matrix that gives a vector's components in axes turned counter-clockwise by `angle` degrees. */
export function axisRotation(axis: 'x' | 'y' | 'z', angle: number): Matrix3 {
  checkChoice('axis', axis, ['x', 'y', 'z']);
  checkFinite('angle', angle);
  const radians = (angle % 360) * RADIANS_PER_DEGREE;
  const [c, s] = [Math.cos(radians), Math.sin(radians)];
  // biome-ignore format: a matrix to a line
  const matrices = {
    x: [[1, 0, 0], [0, c, s], [0, -s, c]],
    y: [[c, 0, -s], [0, 1, 0], [s, 0, c]],
    z: [[c, s, 0], [-s, c, 0], [0, 0, 1]],
  } as const;
  return matrices[axis];
}

/** The matrix times the vector. */
export function transformVector(matrix: Matrix3, vector: Vector3): Vector3 {
  checkVector('vector', vector);
  const component = (row: 0 | 1 | 2): number => {
    checkVector(`matrix[${row}]`, matrix?.[row]);
    return matrix[row][0] * vector[0] + matrix[row][1] * vector[1] + matrix[row][2] * vector[2];
  };
  return [component(0), component(1), component(2)];
}

/** An inertial state at `time` seconds, as seen from the uniformly rotating body. */
export function inertialToBodyFixed(state: OrbitState, time: number, options: FrameOptions = {}): OrbitState {
  checkOptionNames('inertialToBodyFixed', options, ['rotationAngle', 'body']);
  return changeFrame(state, time, options, 1);
}

/** The inverse of `inertialToBodyFixed`. */
export function bodyFixedToInertial(state: OrbitState, time: number, options: FrameOptions = {}): OrbitState {
  checkOptionNames('bodyFixedToInertial', options, ['rotationAngle', 'body']);
  return changeFrame(state, time, options, -1);
}

function changeFrame(state: OrbitState, time: number, options: FrameOptions, sense: 1 | -1): OrbitState {
  checkObject('state', state);
  checkVector('position', state.position);
  checkFinite('time', time);
  checkObject('The options', options);
  const { body, rotationAngle = 0 } = options;
  checkFinite('rotationAngle', rotationAngle);
  const rate = sense * resolveBody(body).angularVelocity;
  const rotation = axisRotation('z', sense * rotationAngle + (rate * time) / RADIANS_PER_DEGREE);
  const position = transformVector(rotation, state.position);
  if (state.velocity === undefined) return { position };
  checkVector('velocity', state.velocity);
  // Less ω × r.
  const [x, y, z] = transformVector(rotation, state.velocity);
  return { position, velocity: [x + rate * position[1], y - rate * position[0], z] };
}

function checkVector(name: string, vector: Vector3): void {
  if (typeof vector !== 'object' || vector?.length !== 3) throw invalidArgument(name, 'three numbers', vector);
  for (let axis = 0; axis < 3; axis++) checkFinite(`${name}[${axis}]`, vector[axis]);
}
