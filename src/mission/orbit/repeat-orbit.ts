// A track closes when the satellite makes Nr revolutions while the body turns Nd times under the orbit's plane.

import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkObject,
  checkOptionNames,
  invalidArgument,
} from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { CentralBody } from './body.js';
import {
  checkAboveSurface,
  ORBIT_OPTIONS,
  ORBIT_SHAPE_OPTIONS,
  type OrbitShape,
  ratesOf,
  resolveShape,
  type Shape,
} from './secular-rates.js';

/** The most revolutions, and the most days, in a repeat. */
const MAX_REPEAT = 1e7;

/** The most ratios that a search tries. */
const MAX_CANDIDATES = 1e6;

/** How far a given axis may miss the revolutions per day. In a low orbit about the Earth, this allows 450 m. */
const MAX_MISMATCH = 1e-4;

/** What makes a repeat orbit. */
export interface RepeatOrbitParameters extends OrbitShape {
  /** Nr, from node to node. */
  readonly revolutions: number;
  /** Nd, in nodal days: turns of the body under the orbit's plane. It shares no factor with `revolutions`. */
  readonly days: number;
  /** The longitude of the ascending node on the body at time 0, in degrees. Default 0. */
  readonly nodeLongitude?: number;
  /** The angle from the node to the satellite at time 0, in degrees. Default 0. */
  readonly argumentOfLatitude?: number;
  /** In metres, to follow another program's value. Default: that at which the track closes, and it must be near that. */
  readonly semiMajorAxis?: number;
}

/** An orbit whose ground track repeats. Plain data, which `repeatOrbit` accepts again. */
export interface RepeatOrbit extends RepeatOrbitParameters {
  readonly body: CentralBody;
  /** In metres. */
  readonly semiMajorAxis: number;
  readonly eccentricity: number;
  /** The longitude of the ascending node on the body at time 0, in degrees. */
  readonly nodeLongitude: number;
  /** The angle from the node to the satellite at time 0, in degrees. */
  readonly argumentOfLatitude: number;
  /** The semi-major axis less the body's reference radius, in metres. */
  readonly height: number;
  /** From node to node, in seconds. */
  readonly nodalPeriod: number;
  /** Until the track closes, in seconds. */
  readonly repeatPeriod: number;
  /** Between neighbouring ascending tracks on the equator, in degrees. */
  readonly trackSpacing: number;
}

/** Where `findRepeatOrbits` looks. */
export interface RepeatSearch extends OrbitShape {
  /** Metres above the reference radius. */
  readonly minHeight: number;
  readonly maxHeight: number;
  /** The longest repeat, in nodal days. */
  readonly maxDays: number;
}

/** The repeat that the members of a constellation share, and what sets them apart. */
export interface ConstellationParameters
  extends Omit<RepeatOrbitParameters, 'inclination' | 'nodeLongitude' | 'argumentOfLatitude' | 'semiMajorAxis'> {
  /** One for each member, in degrees. */
  readonly inclinations: readonly number[];
  /** Whether the members cross the equator evenly between each other's tracks (the default), or on them. */
  readonly tracks?: 'interleaved' | 'overlapping';
}

/** The orbit that repeats its ground track after `revolutions` in `days`. */
export function repeatOrbit(parameters: RepeatOrbitParameters): RepeatOrbit {
  checkOptionNames('repeatOrbit', parameters, ORBIT_OPTIONS);
  const shape = resolveShape(parameters);
  const { revolutions, days, nodeLongitude = 0, argumentOfLatitude = 0 } = parameters;
  checkRepeat(revolutions, days);
  checkFinite('nodeLongitude', nodeLongitude);
  checkFinite('argumentOfLatitude', argumentOfLatitude);
  const { semiMajorAxis = closingAxis(shape, revolutions, days) } = parameters;
  checkAboveSurface(shape, semiMajorAxis);
  checkCloses(shape, revolutions, days, semiMajorAxis);
  const repeatPeriod = (360 * days) / turnRate(shape, ratesOf(shape, semiMajorAxis).node);
  return {
    revolutions,
    days,
    ...shape,
    nodeLongitude,
    argumentOfLatitude,
    semiMajorAxis,
    height: semiMajorAxis - shape.body.radius,
    nodalPeriod: repeatPeriod / revolutions,
    repeatPeriod,
    trackSpacing: 360 / revolutions,
  };
}

/** All repeat orbits between two heights, by days and then from the lowest up. */
export function findRepeatOrbits(search: RepeatSearch): RepeatOrbit[] {
  checkOptionNames('findRepeatOrbits', search, ['minHeight', 'maxHeight', 'maxDays', ...ORBIT_SHAPE_OPTIONS]);
  const shape = resolveShape(search);
  const { minHeight, maxHeight, maxDays } = search;
  checkFinite('minHeight', minHeight);
  checkFinite('maxHeight', maxHeight);
  checkInteger('maxDays', maxDays, 1);
  if (minHeight < 0) throw invalidArgument('minHeight', 'at or above the surface', minHeight);
  if (maxHeight < minHeight) throw invalidArgument('maxHeight', `at least minHeight, ${minHeight} m`, maxHeight);
  const [most, fewest] = [minHeight, maxHeight].map((height) =>
    revolutionsPerDay(shape, Math.max(lowestAxis(shape), shape.body.radius + height)),
  );
  if (!(fewest > 0 && most < Infinity)) throw cannotRepeat();
  if (maxDays * (1 + ((most - fewest) * maxDays) / 2) > MAX_CANDIDATES) {
    throw new TesseralError(
      'limit-exceeded',
      `The search would try more than ${MAX_CANDIDATES} repeats. Narrow the heights, or allow fewer days.`,
    );
  }
  const orbits: RepeatOrbit[] = [];
  for (let days = 1; days <= maxDays && most > fewest; days++) {
    for (let revolutions = Math.floor(most * days); revolutions >= fewest * days; revolutions--) {
      if (commonDivisor(revolutions, days) === 1) orbits.push(repeatOrbit({ ...shape, revolutions, days }));
    }
  }
  return orbits;
}

/** The orbits of several satellites or pairs with one repeat, each at the height that its inclination asks for. */
export function constellationOrbits(parameters: ConstellationParameters): RepeatOrbit[] {
  checkOptionNames('constellationOrbits', parameters, [
    'inclinations',
    'tracks',
    'body',
    'revolutions',
    'days',
    'eccentricity',
  ]);
  checkObject('The constellation', parameters);
  const { revolutions, days, eccentricity, body, inclinations, tracks = 'interleaved' } = parameters;
  checkRepeat(revolutions, days);
  checkChoice('tracks', tracks, ['interleaved', 'overlapping']);
  if (!Array.isArray(inclinations) || inclinations.length === 0) {
    throw invalidArgument('inclinations', 'a list of one or more angles', inclinations);
  }
  // Descending tracks cross the equator on ascending ones if both numbers are odd, and otherwise halfway between.
  const gap = (revolutions % 2 === 1 && days % 2 === 1 ? 360 : 180) / revolutions;
  const shift = tracks === 'interleaved' ? gap / inclinations.length : gap;
  return inclinations.map((inclination, index) =>
    repeatOrbit({ revolutions, days, eccentricity, body, inclination, nodeLongitude: index * shift }),
  );
}

/** @internal Nd with the sign of the body's rotation: the node's longitude changes by −360° times this in a repeat. */
export function signedDays({ days, body }: RepeatOrbit): number {
  return body.angularVelocity < 0 ? -days : days;
}

function checkRepeat(revolutions: number, days: number): void {
  checkInteger('revolutions', revolutions, 1);
  checkInteger('days', days, 1);
  if (Math.max(revolutions, days) > MAX_REPEAT) {
    throw new TesseralError(
      'limit-exceeded',
      `The repeat ${revolutions}/${days} is above the limit of ${MAX_REPEAT} revolutions or days.`,
    );
  }
  const divisor = commonDivisor(revolutions, days);
  if (divisor === 1) return;
  throw new TesseralError(
    'invalid-argument',
    `The repeat ${revolutions}/${days} is not coprime: both numbers are divisible by ${divisor}, so the track closes ` +
      `earlier. Use ${revolutions / divisor}/${days / divisor}.`,
  );
}

function commonDivisor(first: number, second: number): number {
  return second === 0 ? first : commonDivisor(second, first % second);
}

/** Degrees a second by which the body turns under the orbit's plane, in the sense of its rotation. */
function turnRate({ body: { angularVelocity } }: Shape, nodeRate: number): number {
  return Math.sign(angularVelocity) * (angularVelocity / RADIANS_PER_DEGREE - nodeRate);
}

/** Falls as the orbit rises. Infinite where the plane keeps up with the body. */
function revolutionsPerDay(shape: Shape, semiMajorAxis: number): number {
  const { meanAnomaly, argumentOfPeriapsis, node } = ratesOf(shape, semiMajorAxis);
  return (meanAnomaly + argumentOfPeriapsis) / Math.max(0, turnRate(shape, node));
}

function lowestAxis({ body, eccentricity }: Shape): number {
  return body.radius / (1 - eccentricity);
}

function closingAxis(shape: Shape, revolutions: number, days: number): number {
  if (shape.body.angularVelocity === 0) throw cannotRepeat();
  const isTooLow = (axis: number): boolean => revolutionsPerDay(shape, axis) > revolutions / days;
  let low = lowestAxis(shape);
  if (!isTooLow(low)) {
    throw new TesseralError(
      'invalid-argument',
      `The repeat ${revolutions}/${days} needs an orbit that passes below the surface: it makes ` +
        `${(revolutions / days).toFixed(2)} revolutions a day, and one that grazes the surface makes ` +
        `${revolutionsPerDay(shape, low).toFixed(2)}. Take fewer revolutions or more days.`,
    );
  }
  let high = 2 * low;
  while (isTooLow(high)) high *= 2;
  for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (isTooLow(middle)) low = middle;
    else high = middle;
  }
  return high;
}

function checkCloses(shape: Shape, revolutions: number, days: number, semiMajorAxis: number): void {
  if (Math.abs((revolutionsPerDay(shape, semiMajorAxis) * days) / revolutions - 1) <= MAX_MISMATCH) return;
  throw new TesseralError(
    'incompatible',
    `The track of ${revolutions}/${days} at ${shape.inclination}° closes with a semi-major axis of ` +
      `${closingAxis(shape, revolutions, days).toFixed(2)} m, not ${semiMajorAxis} m. Leave semiMajorAxis out.`,
  );
}

function cannotRepeat(): TesseralError {
  return new TesseralError(
    'invalid-argument',
    "No track repeats here, because the body does not turn under the orbit's plane. Check its angularVelocity.",
  );
}
