// Potentials, and the radial derivatives of T, each of which is one series.
import type { GravityProblem } from '../evaluation/gravity-problem.js';
import { weighted } from '../evaluation/sources.js';
import { describeDatum, describeMass, describeMassExcess, normalFieldOf } from './normal.js';
import { asItIs, type Entry, UNITS } from './quantity.js';

/** Σ factor(l) T_l / r^power. */
function radial(power: 1 | 2, factor: (degree: number) => number): Entry<GravityProblem>['define'] {
  return (problem) => ({
    needs: [[weighted(problem.disturbing, factor), 'value']],
    formula({ radius }, sums, results) {
      results[0] = sums[0] / (power === 1 ? radius : radius * radius);
    },
    isAffine: true,
    zeroDegreeTerm: describeMassExcess(problem),
  });
}

export const POTENTIALS = {
  potential: {
    title: 'Gravitational potential',
    description: 'V, the potential of the attraction, without the centrifugal part',
    ...UNITS.potential,
    define: (problem) => ({
      needs: [[problem.potential, 'value']],
      formula: asItIs,
      zeroDegreeTerm: describeMass(problem),
    }),
  },
  'gravity-potential': {
    title: 'Gravity potential',
    description: 'W, the sum of V and the centrifugal potential',
    ...UNITS.potential,
    define(problem) {
      const { angularVelocity } = problem;
      return {
        needs: [[problem.potential, 'value']],
        formula({ fromAxis }, sums, results) {
          results[0] = sums[0] + (angularVelocity * fromAxis) ** 2 / 2;
        },
        isAffine: true,
        method: `W = V + centrifugal potential, rotating at ${angularVelocity} rad/s`,
        zeroDegreeTerm: describeMass(problem),
      };
    },
  },
  'disturbing-potential': {
    title: 'Disturbing potential',
    description: 'T = W - U, with the normal potential U',
    ...UNITS.potential,
    define: (problem) => ({
      needs: [[problem.disturbing, 'value']],
      formula: asItIs,
      zeroDegreeTerm: describeMassExcess(problem),
    }),
  },
  'height-anomaly': {
    title: 'Height anomaly',
    description: "Bruns' formula T / gamma, with normal gravity gamma at the same height",
    ...UNITS.length,
    define(problem) {
      const { excessPotential } = problem;
      const normalAt = normalFieldOf(problem.ellipsoid);
      return {
        needs: [[problem.disturbing, 'value']],
        formula(place, sums, results) {
          results[0] = (sums[0] - excessPotential) / normalAt(place).gravity;
        },
        isAffine: true,
        zeroDegreeTerm: describeDatum(problem),
      };
    },
  },
  'radial-derivative': {
    title: 'Radial derivative',
    description: 'dT/dr',
    ...UNITS.acceleration,
    define: radial(1, (degree) => -(degree + 1)),
  },
  'second-radial-derivative': {
    title: 'Second radial derivative',
    description: 'd2T/dr2',
    ...UNITS.gradient,
    define: radial(2, (degree) => (degree + 1) * (degree + 2)),
  },
  'gravity-disturbance-spherical': {
    title: 'Gravity disturbance (spherical approximation)',
    description: '-dT/dr',
    ...UNITS.acceleration,
    define: radial(1, (degree) => degree + 1),
  },
  'gravity-anomaly-spherical': {
    title: 'Gravity anomaly (spherical approximation)',
    description: '-dT/dr - 2T/r',
    ...UNITS.acceleration,
    define: radial(1, (degree) => degree - 1),
  },
} as const satisfies Record<string, Entry<GravityProblem>>;
