// What a mission is, and its checks.
import { checkInteger, checkObject, checkOptionNames, checkPositive, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkTerm } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { bodyOf, EARTH } from '../../geodesy/bodies.js';
import { slotOf, type Terms } from '../covariance/block-matrix.js';
import { type GpsObservation, type Observation, type Sensor, sensorsOf } from '../observation/sensor.js';
import type { RepeatOrbit } from '../orbit/repeat-orbit.js';
import { LOWEST_DEGREE } from './kite.js';

/** K in Kaula's rule for the Earth. */
const EARTH_KAULA = 1e-5;

/** What is known of one coefficient beforehand. */
export interface Constraint {
  readonly degree: number;
  /** Negative for the sine term. */
  readonly order: number;
  /** Its standard deviation. */
  readonly sigma: number;
}

/** Observations, and the solution that is made from them. */
export interface Mission {
  /** The unknowns are the coefficients from degree 2 to this. */
  readonly lmax: number;
  /** With independent errors, on orbits of one repeat about one body. */
  readonly observations: readonly (Observation | GpsObservation)[];
  /** The span of the data, in seconds. Default: one repeat. */
  readonly duration?: number;
  /** Regularises by Kaula's rule, σ = K/l²: K, or true for the Earth's 1e-5. Default false. */
  readonly kaula?: number | boolean;
  readonly constraints?: readonly Constraint[];
}

/** @internal */
export interface CheckedMission {
  readonly lmax: number;
  readonly sensors: readonly Sensor[];
  readonly duration?: number;
  /** What regularisation and constraints add to the diagonal of the normal matrix. */
  priorOf(terms: Terms): Float64Array;
}

/** @internal */
export function checkMission(mission: Mission): CheckedMission {
  checkObject('mission', mission);
  checkOptionNames('A mission', mission, ['lmax', 'observations', 'duration', 'kaula', 'constraints']);
  const { lmax, observations, duration, kaula = false, constraints = [] } = mission;
  checkInteger('lmax', lmax, LOWEST_DEGREE);
  checkDegree('lmax', lmax);
  if (duration !== undefined) checkPositive('duration', duration);
  if (typeof kaula !== 'boolean') checkPositive('kaula', kaula);
  if (!Array.isArray(observations) || observations.length === 0) {
    throw invalidArgument('observations', 'a list of one or more', observations);
  }
  const sensors = observations.map((observation, index) => sensorsOf(`observations[${index}]`, observation));
  for (const [index, [{ orbit }]] of sensors.entries()) checkCombines(sensors[0][0].orbit, orbit, index);
  if (kaula === true && bodyOf(sensors[0][0].orbit.body) !== EARTH) {
    throw invalidArgument('kaula', "this body's own K in σ = K/l², since true stands for the Earth's", kaula);
  }
  const weights = weightsOf(constraints, lmax);
  const constant = kaula === true ? EARTH_KAULA : kaula || Infinity;
  const priorOf = ({ degrees, orders }: Terms): Float64Array =>
    Float64Array.from(
      degrees,
      (degree, row) => (degree ** 2 / constant) ** 2 + (weights.get(slotOf(lmax, degree, orders[row])) ?? 0),
    );
  return { lmax, sensors: sensors.flat(), duration, priorOf };
}

function checkCombines(first: RepeatOrbit, other: RepeatOrbit, index: number): void {
  if (first.revolutions !== other.revolutions || first.days !== other.days) {
    throw new TesseralError(
      'incompatible',
      `observations[${index}] repeats in ${other.revolutions}/${other.days}, but observations[0] in ` +
        `${first.revolutions}/${first.days}. A combination needs one repeat: give all the same revolutions and days.`,
    );
  }
  if ((['gm', 'radius', 'j2', 'angularVelocity'] as const).some((key) => first.body[key] !== other.body[key])) {
    throw new TesseralError(
      'incompatible',
      `observations[${index}] and observations[0] orbit bodies with different constants. Give all the same body.`,
    );
  }
}

function weightsOf(constraints: readonly Constraint[], lmax: number): Map<number, number> {
  if (!Array.isArray(constraints)) throw invalidArgument('constraints', 'a list', constraints);
  const weights = new Map<number, number>();
  for (const [index, constraint] of constraints.entries()) {
    checkObject(`constraints[${index}]`, constraint);
    const { degree, order, sigma } = constraints[index];
    checkInteger(`constraints[${index}].degree`, degree, LOWEST_DEGREE);
    checkTerm(lmax, degree, order);
    checkPositive(`constraints[${index}].sigma`, sigma);
    const slot = slotOf(lmax, degree, order);
    weights.set(slot, (weights.get(slot) ?? 0) + sigma ** -2);
  }
  return weights;
}
