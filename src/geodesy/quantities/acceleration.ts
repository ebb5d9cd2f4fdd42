// The gradients of V, W and T, and what follows from their lengths and directions.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import type { NormalField } from '../ellipsoid.js';
import { turnVector } from '../evaluation/frames.js';
import type { GravityProblem } from '../evaluation/gravity-problem.js';
import type { Source } from '../evaluation/sources.js';
import type { Place } from '../place.js';
import { describeDatum, describeMass, describeMassExcess, normalFieldOf, telluroidGravityOf } from './normal.js';
import { type Definition, type Entry, lengthOf, UNITS } from './quantity.js';

type Gradient = Pick<Definition, 'needs' | 'formula' | 'isAffine'>;

function addCentrifugal(place: Place, angularVelocity: number, vector: Float64Array): void {
  const outward = angularVelocity ** 2 * place.fromAxis;
  vector[0] += outward * place.cosLongitude;
  vector[1] += outward * place.sinLongitude;
}

/** From ∇T to ∇W. */
function addNormal(place: Place, { outward, polar }: NormalField, vector: Float64Array): void {
  vector[0] += outward * place.cosLongitude;
  vector[1] += outward * place.sinLongitude;
  vector[2] += polar;
}

function length({ potential }: GravityProblem, angularVelocity: number): Gradient {
  return {
    needs: [[potential, 'gradient']],
    formula(place, sums, results) {
      addCentrifugal(place, angularVelocity, sums);
      results[0] = lengthOf(sums);
    },
  };
}

function vector({ frame }: GravityProblem, source: Source, angularVelocity: number): Gradient {
  return {
    needs: [[source, 'gradient']],
    formula(place, sums, results) {
      for (let axis = 0; axis < 3; axis++) results[axis] = sums[axis];
      addCentrifugal(place, angularVelocity, results);
      turnVector(place, frame, results);
    },
    isAffine: frame !== 'ecef',
  };
}

export const ACCELERATIONS = {
  gravitation: {
    title: 'Gravitation',
    description: 'length of grad V, without the centrifugal part',
    ...UNITS.acceleration,
    define: (problem) => ({ ...length(problem, 0), zeroDegreeTerm: describeMass(problem) }),
  },
  gravity: {
    title: 'Gravity',
    description: 'length of grad W, the sum of attraction and centrifugal acceleration',
    ...UNITS.acceleration,
    define: (problem) => ({
      ...length(problem, problem.angularVelocity),
      method: `length of grad W, rotating at ${problem.angularVelocity} rad/s`,
      zeroDegreeTerm: describeMass(problem),
    }),
  },
  'gravitation-vector': {
    title: 'Gravitation',
    description: 'grad V, which accelerates a satellite',
    ...UNITS.acceleration,
    parts: 'vector',
    define: (problem) => ({ ...vector(problem, problem.potential, 0), zeroDegreeTerm: describeMass(problem) }),
  },
  'gravity-vector': {
    title: 'Gravity',
    description: 'grad W',
    ...UNITS.acceleration,
    parts: 'vector',
    define: (problem) => ({
      ...vector(problem, problem.potential, problem.angularVelocity),
      method: `grad W, rotating at ${problem.angularVelocity} rad/s`,
      zeroDegreeTerm: describeMass(problem),
    }),
  },
  'disturbance-vector': {
    title: 'Gravity disturbance',
    description: 'grad T',
    ...UNITS.acceleration,
    parts: 'vector',
    define: (problem) => ({ ...vector(problem, problem.disturbing, 0), zeroDegreeTerm: describeMassExcess(problem) }),
  },
  'gravity-disturbance': {
    title: 'Gravity disturbance',
    description: 'gravity less normal gravity at the same point',
    ...UNITS.acceleration,
    define(problem) {
      const normalAt = normalFieldOf(problem.ellipsoid);
      return {
        needs: [[problem.disturbing, 'gradient']],
        formula(place, sums, results) {
          const normal = normalAt(place);
          addNormal(place, normal, sums);
          results[0] = lengthOf(sums) - normal.gravity;
        },
        zeroDegreeTerm: describeMassExcess(problem),
      };
    },
  },
  'gravity-anomaly': {
    title: 'Gravity anomaly',
    description: "Molodensky's: gravity less normal gravity at the height where U equals the point's W",
    ...UNITS.acceleration,
    define(problem) {
      const { disturbing, ellipsoid, excessPotential } = problem;
      const normalAt = normalFieldOf(ellipsoid);
      const telluroidGravity = telluroidGravityOf(ellipsoid);
      return {
        needs: [
          [disturbing, 'gradient'],
          [disturbing, 'value'],
        ],
        formula(place, sums, results) {
          addNormal(place, normalAt(place), sums);
          results[0] = lengthOf(sums) - telluroidGravity(place, sums[3] - excessPotential);
        },
        zeroDegreeTerm: describeDatum(problem),
      };
    },
  },
  deflection: {
    title: 'Deflection of the vertical',
    description: 'how far the zenith of gravity lies north and east of that of normal gravity',
    ...UNITS.smallAngle,
    parts: ['north', 'east', 'total'],
    define(problem) {
      const normalAt = normalFieldOf(problem.ellipsoid);
      return {
        needs: [[problem.disturbing, 'gradient']],
        formula(place, sums, results) {
          const { outward, polar, gravity } = normalAt(place);
          const away = place.cosLongitude * sums[0] + place.sinLongitude * sums[1];
          const west = place.sinLongitude * sums[0] - place.cosLongitude * sums[1];
          const south = (outward * sums[2] - polar * away) / gravity;
          const down = gravity + (outward * away + polar * sums[2]) / gravity;
          results[0] = Math.atan2(south, down) / RADIANS_PER_DEGREE;
          results[1] = Math.atan2(west, down) / RADIANS_PER_DEGREE;
          results[2] = Math.atan2(Math.sqrt(south ** 2 + west ** 2), down) / RADIANS_PER_DEGREE;
        },
        zeroDegreeTerm: describeMassExcess(problem),
      };
    },
  },
} as const satisfies Record<string, Entry<GravityProblem>>;
