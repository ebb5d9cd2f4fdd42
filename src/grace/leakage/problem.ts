// What the leakage methods share. With B the basin, ⟨g⟩ its mean and 𝓕 the filter, every term of theirs is the
// integral of a field times a kernel that depends on the basin alone. So a month costs one dot product per term.
import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import type { Coefficients } from '../../core/coefficients.js';
import { Field } from '../../core/field.js';
import { gaussGrid } from '../../core/grids/grids.js';
import { meanProduct, multiplyEach } from '../../core/numerics/vectors.js';
import type { RunOptions } from '../../engine/options.js';
import { analyze } from '../../transform/analysis.js';
import { synthesize } from '../../transform/synthesis.js';
import type { Basin } from '../basins/basin.js';
import { basinCoefficients } from '../basins/coefficients.js';
import type { Filter } from '../filters/filter.js';
import type { CoefficientSeries } from '../series/series.js';

/** A linear map on coefficients of the evaluated quantity. */
export type Smoother = Pick<Filter, 'apply' | 'applyAdjoint'>;

/** What is the same for all basins. */
export interface Observation {
  /** Unfiltered, in the evaluated quantity. */
  readonly series: CoefficientSeries;
  readonly smoother: Smoother;
  readonly run: RunOptions;
}

/** A basin, with the kernels that give its means. */
export interface Target {
  readonly basin: Basin;
  /** B over its share of the sphere: gives ⟨g⟩. */
  readonly sharp: Coefficients;
  /** 𝓕ᵀ of that: gives ⟨𝓕g⟩. */
  readonly smooth: Coefficients;
  /** ⟨f⟩, the uncorrected mean of each filtered epoch. */
  readonly filtered: Float64Array;
}

/** The corrected means, and the figures that the method found on its way. */
export interface Correction {
  readonly values: Float64Array;
  /** The factor of `scaling` and `multiplicative`. */
  readonly scale?: number;
  /** The degrees by which leakage from outside lags its second filtering, for `data-driven-phase`. */
  readonly phase?: number;
}

export type Corrector = (target: Target) => Promise<Correction>;

/** The filter as it acts on a quantity whose coefficients are Stokes coefficients times `factors`. */
export function smootherOf(filter: Filter, factors: Float64Array): Smoother {
  if (!filter.mixesDegrees) return filter;
  // A degree that the quantity does not hold stays empty.
  const inverses = factors.map((factor) => (factor === 0 ? 0 : 1 / factor));
  const scaled = (coefficients: Coefficients, by: Float64Array): Coefficients => {
    const result = coefficients.copy();
    scaleDegrees(result, '*', by);
    return result;
  };
  return {
    apply: (coefficients) => scaled(filter.apply(scaled(coefficients, inverses)), factors),
    applyAdjoint: (coefficients) => scaled(filter.applyAdjoint(scaled(coefficients, factors)), inverses),
  };
}

/** The mean over the sphere of a kernel times each epoch. */
export function project({ epochs }: CoefficientSeries, kernel: Coefficients): Float64Array {
  return Float64Array.from(epochs, ({ coefficients }) => meanProduct(kernel, coefficients));
}

/**
 * The map from a series of degree L to the degrees up to L of its product with a basin. That takes the basin to degree
 * 2L only, so it is exact on a Gauss grid.
 */
export async function restrictionTo(
  basin: Basin,
  lmax: number,
  run: RunOptions,
): Promise<(coefficients: Coefficients) => Promise<Coefficients>> {
  const grid = gaussGrid(2 * lmax, { columns: 32 * Math.ceil((4 * lmax + 1) / 32) });
  const mask = (await synthesize(await basinCoefficients(basin, { ...run, lmax: 2 * lmax }), grid, run)).values;
  const output = Field.zeros(grid).values;
  return async (coefficients) => {
    const field = await synthesize(coefficients, grid, { ...run, output });
    multiplyEach(output, mask);
    return analyze(field, { ...run, lmax });
  };
}
