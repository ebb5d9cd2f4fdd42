import { cosLatitude, RADIANS_PER_DEGREE, sinLatitude } from '../../core/angles.js';
import { checkFinite, checkObject, checkOptionNames, checkPositive, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { type BodyOptions, type CentralBody, resolveBody } from './body.js';

/** The shape and tilt of an orbit, as mean elements. */
export interface OrbitShape extends BodyOptions {
  /** Degrees, from 0 to 180. */
  readonly inclination: number;
  /** Default 0. */
  readonly eccentricity?: number;
}

export const ORBIT_SHAPE_OPTIONS = ['inclination', 'eccentricity', 'body'];

/** All that a repeat orbit holds, also as the command prints it, since a result can be given again. */
export const ORBIT_OPTIONS = [
  ...ORBIT_SHAPE_OPTIONS,
  'semiMajorAxis',
  'revolutions',
  'days',
  'nodeLongitude',
  'argumentOfLatitude',
  'height',
  'nodalPeriod',
  'repeatPeriod',
  'trackSpacing',
  'rates',
];

/** How fast the angles of an orbit grow, in degrees per second. */
export interface SecularRates {
  /** Kepler's √(GM/a³). */
  readonly meanMotion: number;
  readonly meanAnomaly: number;
  readonly argumentOfPeriapsis: number;
  /** Of the ascending node in inertial space. */
  readonly node: number;
}

/** Brouwer's (1959) secular rates, with the terms in J₂ and J₂². `semiMajorAxis` is in metres. */
export function secularRates(orbit: OrbitShape & { readonly semiMajorAxis: number }): SecularRates {
  checkOptionNames('secularRates', orbit, ORBIT_OPTIONS);
  const shape = resolveShape(orbit);
  checkAboveSurface(shape, orbit.semiMajorAxis);
  return ratesOf(shape, orbit.semiMajorAxis);
}

/** @internal */
export interface Shape {
  readonly body: CentralBody;
  readonly inclination: number;
  readonly eccentricity: number;
}

/** @internal */
export function resolveShape(orbit: OrbitShape): Shape {
  checkObject('The orbit', orbit);
  const { inclination, eccentricity = 0 } = orbit;
  checkInclination(inclination);
  checkFinite('eccentricity', eccentricity);
  if (eccentricity < 0 || eccentricity >= 1) throw invalidArgument('eccentricity', 'from 0 to below 1', eccentricity);
  return { body: resolveBody(orbit.body), inclination, eccentricity };
}

/** @internal */
export function checkInclination(inclination: number): void {
  checkFinite('inclination', inclination);
  if (inclination < 0 || inclination > 180) throw invalidArgument('inclination', 'from 0 to 180 degrees', inclination);
}

/** @internal Exact for a polar orbit, and for an equatorial one. */
export function tiltOf(inclination: number): { readonly cosine: number; readonly sine: number } {
  return { cosine: sinLatitude(90 - inclination), sine: cosLatitude(90 - inclination) };
}

/** @internal */
export function checkAboveSurface({ body, eccentricity }: Shape, semiMajorAxis: number): void {
  checkPositive('semiMajorAxis', semiMajorAxis);
  const depth = body.radius - semiMajorAxis * (1 - eccentricity);
  if (depth < 0) return;
  throw new TesseralError(
    'invalid-argument',
    `An orbit with a semi-major axis of ${semiMajorAxis} m passes ${Math.round(depth / 1000)} km below the surface. ` +
      `The axis is in metres from the centre of the body, whose radius is ${body.radius} m.`,
  );
}

/** @internal */
export function ratesOf({ body, inclination, eccentricity }: Shape, semiMajorAxis: number): SecularRates {
  const meanMotion = Math.sqrt(body.gm / semiMajorAxis ** 3) / RADIANS_PER_DEGREE;
  const eta = Math.sqrt(1 - eccentricity ** 2);
  const gamma = (body.j2 * (body.radius / semiMajorAxis) ** 2) / (2 * eta ** 4);
  const c = tiltOf(inclination).cosine;
  const inEta = (constant: number, linear: number, square: number): number => constant + (linear + square * eta) * eta;
  const second = (3 / 32) * gamma ** 2;
  const anomaly = inEta(-15, 16, 25) + inEta(30, -96, -90) * c ** 2 + inEta(105, 144, 25) * c ** 4;
  const periapsis = inEta(-35, 24, 25) + inEta(90, -192, -126) * c ** 2 + inEta(385, 360, 45) * c ** 4;
  const node = inEta(-5, 12, 9) * c - inEta(35, 36, 5) * c ** 3;
  return {
    meanMotion,
    meanAnomaly: meanMotion * (1 + eta * (1.5 * gamma * (3 * c ** 2 - 1) + second * anomaly)),
    argumentOfPeriapsis: meanMotion * (1.5 * gamma * (5 * c ** 2 - 1) + second * periapsis),
    node: meanMotion * (4 * second * node - 3 * gamma * c),
  };
}
