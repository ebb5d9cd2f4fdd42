// The disturbing potential, read as that of a thin load on a sphere of the model's radius.

import { pickOptions } from '../../core/checks.js';
import { bodyOf, EARTH } from '../bodies.js';
import { turnVector } from '../evaluation/frames.js';
import type { GravityProblem } from '../evaluation/gravity-problem.js';
import type { Source } from '../evaluation/sources.js';
import { bodyConstants, SURFACE_LOAD_OPTIONS, type SurfaceLoadQuantity, surfaceLoadFactors } from '../load.js';
import { describeMassExcess } from './normal.js';
import { asItIs, type Entry, UNITS } from './quantity.js';

function loadSource(problem: GravityProblem, quantity: SurfaceLoadQuantity): Source {
  const { model, options, disturbingLmin: lmin, lmax } = problem;
  const factors = surfaceLoadFactors(quantity, {
    ...pickOptions(options, SURFACE_LOAD_OPTIONS),
    ...(bodyOf(model) !== EARTH && bodyConstants(model, options)),
    radius: model.radius,
    lmin,
    lmax,
  });
  return { ...problem.disturbing, factors, isSurface: true };
}

function describe(problem: GravityProblem): { method: string; zeroDegreeTerm: string } {
  const method = `thin load on a sphere, with the Love numbers ${problem.options.loveNumbers?.name}`;
  return { method, zeroDegreeTerm: describeMassExcess(problem) };
}

function load(quantity: SurfaceLoadQuantity): Pick<Entry<GravityProblem>, 'dependsOnHeight' | 'define'> {
  return {
    dependsOnHeight: false,
    define: (problem) => ({ needs: [[loadSource(problem, quantity), 'value']], formula: asItIs, ...describe(problem) }),
  };
}

export const LOADS = {
  'water-height': {
    title: 'Equivalent water height',
    description: 'thickness of the layer of water that would cause T',
    ...UNITS.length,
    ...load('water-height'),
  },
  'surface-density': {
    title: 'Surface density',
    description: 'mass per area of that layer',
    ...UNITS.surfaceDensity,
    ...load('surface-density'),
  },
  'bottom-pressure': {
    title: 'Bottom pressure',
    description: 'weight per area of that layer',
    ...UNITS.pressure,
    ...load('bottom-pressure'),
  },
  'vertical-displacement': {
    title: 'Vertical displacement',
    description: 'elastic uplift of the ground under that layer',
    ...UNITS.length,
    ...load('vertical-displacement'),
  },
  'horizontal-displacement': {
    title: 'Horizontal displacement',
    description: 'elastic shift of the ground under that layer',
    ...UNITS.length,
    dependsOnHeight: false,
    parts: ['north', 'east'],
    define(problem) {
      const { radius } = problem.model;
      return {
        needs: [[loadSource(problem, 'horizontal-displacement'), 'gradient']],
        formula(place, sums, results) {
          turnVector(place, 'spherical', sums);
          results[0] = -radius * sums[1];
          results[1] = radius * sums[2];
        },
        ...describe(problem),
      };
    },
  },
} as const satisfies Record<string, Entry<GravityProblem>>;
