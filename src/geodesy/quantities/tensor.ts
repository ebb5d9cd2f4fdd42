// Second derivatives of a potential, with their invariants (Pedersen and Rasmussen 1990) and eigenvalues.
import { symmetricEigenvalues } from '../../core/numerics/eigenvalues.js';
import { type Frame, turnTensor } from '../evaluation/frames.js';
import type { GravityProblem } from '../evaluation/gravity-problem.js';
import type { Source } from '../evaluation/sources.js';
import { describeMass, describeMassExcess } from './normal.js';
import { type Definition, type Entry, UNITS } from './quantity.js';

/** Derives results from the tensor as a 3 × 3 matrix, which it may overwrite. */
type OfMatrix = (matrix: Float64Array, results: Float64Array) => void;

/** A quantity of the Hessian of a source in a frame. */
export function ofTensor(source: Source, frame: Frame, derive: OfMatrix): Pick<Definition, 'needs' | 'formula'> {
  const matrix = new Float64Array(9);
  return {
    needs: [[source, 'hessian']],
    formula(place, sums, results) {
      turnTensor(place, frame, sums, matrix);
      derive(matrix, results);
    },
  };
}

export const upperTriangle: OfMatrix = (matrix, results) => {
  for (let row = 0, index = 0; row < 3; row++) {
    for (let column = row; column < 3; column++) results[index++] = matrix[3 * row + column];
  }
};

export const EIGENVALUES = ['largest', 'middle', 'smallest'] as const;

/** The sum of the principal minors, which for zero trace is −½ Σ T_ij². */
function minorSum(matrix: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < 9; index++) sum -= matrix[index] ** 2 / 2;
  return sum;
}

function determinant(m: Float64Array): number {
  return m[0] * (m[4] * m[8] - m[5] * m[5]) - m[1] * (m[1] * m[8] - m[5] * m[2]) + m[2] * (m[1] * m[5] - m[4] * m[2]);
}

function ofGradientTensor(frame: Frame | undefined, derive: OfMatrix): Entry<GravityProblem>['define'] {
  return (problem) => ({
    ...ofTensor(problem.potential, frame ?? problem.frame, derive),
    zeroDegreeTerm: describeMass(problem),
  });
}

export const TENSORS = {
  'gradient-tensor': {
    title: 'Gravity gradients',
    description: 'second derivatives of V',
    ...UNITS.gradient,
    parts: 'tensor',
    define: ofGradientTensor(undefined, upperTriangle),
  },
  'disturbance-tensor': {
    title: 'Disturbing gravity gradients',
    description: 'second derivatives of T',
    ...UNITS.gradient,
    parts: 'tensor',
    define: (problem) => ({
      ...ofTensor(problem.disturbing, problem.frame, upperTriangle),
      zeroDegreeTerm: describeMassExcess(problem),
    }),
  },
  'tensor-eigenvalues': {
    title: 'Eigenvalues of the gravity gradients',
    description: 'eigenvalues of the gradient tensor',
    ...UNITS.gradient,
    parts: EIGENVALUES,
    define: ofGradientTensor('ecef', symmetricEigenvalues),
  },
  'horizontal-eigenvalues': {
    title: 'Eigenvalues of the horizontal gravity gradients',
    description: 'eigenvalues of the part of the gradient tensor that is perpendicular to the radius',
    ...UNITS.gradient,
    parts: ['largest', 'smallest'],
    define: ofGradientTensor('spherical', (matrix, results) => {
      const mean = (matrix[4] + matrix[8]) / 2;
      const spread = Math.sqrt((matrix[4] - mean) ** 2 + matrix[5] ** 2);
      results[0] = mean + spread;
      results[1] = mean - spread;
    }),
  },
  'tensor-invariant-1': {
    title: 'Invariant I1',
    description: 'sum of the principal minors of the gradient tensor',
    ...UNITS.gradientSquared,
    define: ofGradientTensor('ecef', (matrix, results) => {
      results[0] = minorSum(matrix);
    }),
  },
  'tensor-invariant-2': {
    title: 'Invariant I2',
    description: 'determinant of the gradient tensor',
    ...UNITS.gradientCubed,
    define: ofGradientTensor('ecef', (matrix, results) => {
      results[0] = determinant(matrix);
    }),
  },
  'tensor-invariant-ratio': {
    title: 'Ratio of invariants',
    description: '-(I2/2)^2 / (I1/3)^3: 0 for a source that is a line, 1 for a point',
    ...UNITS.none,
    define: ofGradientTensor('ecef', (matrix, results) => {
      results[0] = -((determinant(matrix) / 2) ** 2) / (minorSum(matrix) / 3) ** 3;
    }),
  },
} as const satisfies Record<string, Entry<GravityProblem>>;
