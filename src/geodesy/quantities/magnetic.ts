// The field B = −∇V, and its elements on the ellipsoid's horizon. X, Y and Z point north, east and down.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { symmetricEigenvalues } from '../../core/numerics/eigenvalues.js';
import { turnVector } from '../evaluation/frames.js';
import type { MagneticProblem } from '../evaluation/magnetic-problem.js';
import { weighted } from '../evaluation/sources.js';
import { asItIs, type Entry, lengthOf, UNITS } from './quantity.js';
import { EIGENVALUES, ofTensor, upperTriangle } from './tensor.js';

type Define = Entry<MagneticProblem>['define'];

/** Writes an element, given X Y Z and, for a rate, then Ẋ Ẏ Ż. */
type Element = (field: Float64Array, results: Float64Array) => void;

function vector(source: 'potential' | 'rate'): Define {
  return (problem) => ({
    needs: [[problem[source], 'gradient']],
    formula(place, sums, results) {
      for (let axis = 0; axis < 3; axis++) results[axis] = -sums[axis];
      turnVector(place, problem.frame, results);
    },
    isAffine: problem.frame !== 'ecef',
  });
}

function element(sources: readonly ('potential' | 'rate')[], derive: Element): Define {
  return (problem) => ({
    needs: sources.map((source) => [problem[source], 'gradient']),
    formula(place, sums, results) {
      for (let index = 0; index < sums.length; index++) sums[index] = -sums[index];
      for (let offset = 0; offset < sums.length; offset += 3) turnVector(place, 'ned', sums, offset);
      derive(sums, results);
    },
  });
}

const ofField = (derive: Element): Define => element(['potential'], derive);
const ofRates = (derive: Element): Define => element(['potential', 'rate'], derive);
const horizontal = (field: Float64Array): number => Math.sqrt(field[0] ** 2 + field[1] ** 2);
const horizontalRate = (field: Float64Array): number => (field[0] * field[3] + field[1] * field[4]) / horizontal(field);

export const MAGNETIC = {
  'magnetic-potential': {
    title: 'Magnetic potential',
    description: 'V, the scalar potential',
    ...UNITS.magneticPotential,
    define: ({ potential }) => ({ needs: [[potential, 'value']], formula: asItIs }),
  },
  'magnetic-vector': {
    title: 'Magnetic field',
    description: 'B = -grad V',
    ...UNITS.magnetic,
    parts: 'vector',
    define: vector('potential'),
  },
  intensity: {
    title: 'Total intensity',
    description: 'F, the length of B',
    ...UNITS.magnetic,
    define: ofField((field, results) => {
      results[0] = lengthOf(field);
    }),
  },
  'horizontal-intensity': {
    title: 'Horizontal intensity',
    description: 'H, the length of the horizontal part of B',
    ...UNITS.magnetic,
    define: ofField((field, results) => {
      results[0] = horizontal(field);
    }),
  },
  declination: {
    title: 'Declination',
    description: 'D, the angle from true north to the horizontal part of B, positive to the east',
    ...UNITS.angle,
    define: ofField((field, results) => {
      results[0] = Math.atan2(field[1], field[0]) / RADIANS_PER_DEGREE;
    }),
  },
  inclination: {
    title: 'Inclination',
    description: 'I, the angle from the horizon to B, positive downward',
    ...UNITS.angle,
    define: ofField((field, results) => {
      results[0] = Math.atan2(field[2], horizontal(field)) / RADIANS_PER_DEGREE;
    }),
  },
  'magnetic-vector-rate': {
    title: 'Secular variation',
    description: 'dB/dt',
    ...UNITS.magneticRate,
    parts: 'vector',
    define: vector('rate'),
  },
  'intensity-rate': {
    title: 'Rate of the total intensity',
    description: 'dF/dt',
    ...UNITS.magneticRate,
    define: ofRates((field, results) => {
      results[0] = (field[0] * field[3] + field[1] * field[4] + field[2] * field[5]) / lengthOf(field);
    }),
  },
  'horizontal-intensity-rate': {
    title: 'Rate of the horizontal intensity',
    description: 'dH/dt',
    ...UNITS.magneticRate,
    define: ofRates((field, results) => {
      results[0] = horizontalRate(field);
    }),
  },
  'declination-rate': {
    title: 'Rate of the declination',
    description: 'dD/dt',
    ...UNITS.angleRate,
    define: ofRates((field, results) => {
      results[0] = (field[0] * field[4] - field[1] * field[3]) / horizontal(field) ** 2 / RADIANS_PER_DEGREE;
    }),
  },
  'inclination-rate': {
    title: 'Rate of the inclination',
    description: 'dI/dt',
    ...UNITS.angleRate,
    define: ofRates((field, results) => {
      const turn = horizontal(field) * field[5] - field[2] * horizontalRate(field);
      results[0] = turn / lengthOf(field) ** 2 / RADIANS_PER_DEGREE;
    }),
  },
  'magnetic-tensor': {
    title: 'Magnetic gradients',
    description: 'first derivatives of B',
    ...UNITS.magneticGradient,
    parts: 'tensor',
    define: ({ potential, frame }) =>
      ofTensor(
        weighted(potential, () => -1),
        frame,
        upperTriangle,
      ),
  },
  'magnetic-tensor-eigenvalues': {
    title: 'Eigenvalues of the magnetic gradients',
    description: 'eigenvalues of the magnetic tensor',
    ...UNITS.magneticGradient,
    parts: EIGENVALUES,
    define: ({ potential }) =>
      ofTensor(
        weighted(potential, () => -1),
        'ecef',
        symmetricEigenvalues,
      ),
  },
} as const satisfies Record<string, Entry<MagneticProblem>>;
