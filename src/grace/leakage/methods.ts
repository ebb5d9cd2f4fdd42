import { checkChoice, checkInstance, checkObject, checkOptionNames } from '../../core/checks.js';
import type { FieldSeries } from '../../core/field-series.js';
import { Filter } from '../filters/filter.js';
import { gaussianFilter } from '../filters/smoothing.js';
import { dataDriven } from './data-driven.js';
import { FORWARD_OPTIONS, type ForwardOptions, forwardModeling } from './forward.js';
import { additive, type GridScalingBasis, gridScaling, matchModel, multiplicative, scaling } from './model-driven.js';
import { bufferZone, iterative } from './model-free.js';
import { LEAKAGE_METHODS } from './names.js';
import { type Corrector, type Observation, smootherOf } from './problem.js';

/**
 * A leakage correction with its settings. A `model` holds monthly grids of water height, surface density or pressure.
 * The settings of other methods are passed over, so that one object can serve to compare several.
 */
export type Leakage =
  | { readonly method: 'additive' | 'multiplicative' | 'scaling'; readonly model: FieldSeries }
  | {
      readonly method: 'grid-scaling';
      readonly model: FieldSeries;
      /** For `grid-scaling`. Default `least-squares`. */
      readonly basis?: GridScalingBasis;
    }
  | {
      readonly method: 'iterative';
      /** For `iterative`: under which the observation stands for the truth. Default: a Gaussian of 50 km. */
      readonly weakFilter?: Filter;
    }
  | {
      readonly method: 'buffer-zone';
      /** For `buffer-zone`: the most that a cell may take from outside the basin. Default 0.1. */
      readonly threshold?: number;
      /** For `buffer-zone`: the size of the cells, in degrees. Default 0.5. */
      readonly step?: number;
    }
  | ({ readonly method: 'forward-modeling' } & ForwardOptions)
  | { readonly method: 'data-driven' | 'data-driven-phase' };

/** Does what is common to all basins. `factors` take Stokes coefficients to the observation's quantity. */
export async function prepareLeakage(
  observation: Observation,
  leakage: Leakage,
  factors: Float64Array,
  waterDensity: number | undefined,
): Promise<Corrector> {
  checkObject('leakage', leakage);
  checkOptionNames('leakage', leakage, [
    'method',
    'model',
    'basis',
    'weakFilter',
    'threshold',
    'step',
    ...FORWARD_OPTIONS,
  ]);
  checkChoice('leakage.method', leakage.method as string, LEAKAGE_METHODS as readonly string[]);
  switch (leakage.method) {
    case 'iterative': {
      const { weakFilter = gaussianFilter(50e3) } = leakage;
      checkInstance('leakage.weakFilter', weakFilter, Filter);
      return iterative(observation, smootherOf(weakFilter, factors));
    }
    case 'buffer-zone':
      return bufferZone(observation, leakage.threshold ?? 0.1, leakage.step ?? 0.5);
    case 'forward-modeling':
      return forwardModeling(observation, leakage);
    case 'data-driven':
    case 'data-driven-phase':
      return dataDriven(observation, leakage.method === 'data-driven-phase');
    default: {
      const model = await matchModel(observation, leakage.model, waterDensity);
      if (leakage.method === 'grid-scaling') return gridScaling(observation, model, leakage.basis ?? 'least-squares');
      if (leakage.method === 'multiplicative') return multiplicative(observation, model);
      return leakage.method === 'additive' ? additive(model) : scaling(model);
    }
  }
}
