// Forward modelling (Chen et al. 2015) seeks the field g in a region S whose filtered image is f there:
//   g ← Π[g + κ(f − 𝓕g)],   where Π keeps a field in S and spreads the opposite total over a balancing region.
// Each g is Πu for a series u of the observation's degree, so the steps run on u, with no grid to blur S.
import { multiply } from '../../core/arithmetic/arithmetic.js';
import { checkInstance, checkInteger, checkPositive, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { regularGrid } from '../../core/grids/regular-grid.js';
import { addScaled, meanProduct } from '../../core/numerics/vectors.js';
import { Basin } from '../basins/basin.js';
import { basinMask, cellShares, coverOf } from '../basins/cells.js';
import { basinCoefficients } from '../basins/coefficients.js';
import { coverMean } from '../basins/means.js';
import { type Corrector, type Observation, project, restrictionTo } from './problem.js';

/** The settings of forward modelling. */
export interface ForwardOptions {
  /** Where mass changes, such as all land. Default: the basin itself, which suits a source that stands alone. */
  readonly sources?: Basin;
  /** Where the opposite total goes, such as the ocean. Default: everywhere else. */
  readonly balance?: Basin;
  /** Their number regularises the result. Default 30. */
  readonly iterations?: number;
  /** κ, below 2. Default 1. */
  readonly gain?: number;
}

export const FORWARD_OPTIONS = ['sources', 'balance', 'iterations', 'gain'];

type Operator = (coefficients: Coefficients) => Promise<Coefficients>;

/** Coastlines differ between data sets, so this share of a basin within the sources is enough. */
const LEAST_INSIDE = 0.8;

/** The result is linear in f. So its kernel follows from the transposed steps, once for any number of months. */
export async function forwardModeling(observation: Observation, options: ForwardOptions): Promise<Corrector> {
  const { series, smoother } = observation;
  const { sources } = checkForwardOptions(options);
  const shared = sources && (await imagesOf(observation, sources, options));
  const checkWithin = sources && containment(sources);
  return async ({ basin, sharp }) => {
    checkWithin?.(basin);
    const { transposed } = shared ?? (await imagesOf(observation, basin, options));
    return { values: project(series, smoother.applyAdjoint(await iterate(transposed, sharp, options))) };
  };
}

/** The map from a filtered epoch to its u, which is the restored field within the sources. */
export async function restorer(observation: Observation, options: ForwardOptions): Promise<Operator> {
  const { sources } = checkForwardOptions(options);
  checkInstance('sources', sources, Basin);
  const { direct } = await imagesOf(observation, sources, options);
  return (filtered) => iterate(direct, filtered, options);
}

function checkForwardOptions(options: ForwardOptions): ForwardOptions {
  const { sources, balance, iterations = 0, gain = 1 } = options;
  if (sources !== undefined) checkInstance('sources', sources, Basin);
  if (balance !== undefined) checkInstance('balance', balance, Basin);
  checkInteger('iterations', iterations, 0);
  checkPositive('gain', gain);
  if (gain >= 2) throw invalidArgument('gain', 'below 2, or the iteration diverges', gain);
  return options;
}

async function iterate(
  image: Operator,
  wanted: Coefficients,
  { iterations = 30, gain = 1 }: ForwardOptions,
): Promise<Coefficients> {
  const estimate = wanted.copy();
  for (let step = 0; step < iterations; step++) {
    addScaled(estimate.values, -gain, (await image(estimate)).values);
    addScaled(estimate.values, gain, wanted.values);
  }
  return estimate;
}

/** u ↦ 𝓕Πu, and its transpose. */
async function imagesOf(
  { series: { lmax }, smoother, run }: Observation,
  sources: Basin,
  { balance }: ForwardOptions,
): Promise<{ readonly direct: Operator; readonly transposed: Operator }> {
  const restrict = await restrictionTo(sources, lmax, run);
  const region = await basinCoefficients(sources, { ...run, lmax });
  const rest = balance ? await basinCoefficients(balance, { ...run, lmax }) : multiply(region, -1);
  if (!balance) rest.values[0] += 1;
  // Sources that fill the sphere leave nowhere to balance.
  const spread = multiply(rest, rest.values[0] > 1e-9 ? 1 / rest.values[0] : 0);
  const balanced = async (given: Coefficients, total: Coefficients, sink: Coefficients): Promise<Coefficients> => {
    const result = await restrict(given);
    addScaled(result.values, -meanProduct(total, given), sink.values);
    return result;
  };
  return {
    direct: async (estimate) => smoother.apply(await balanced(estimate, region, spread)),
    transposed: (kernel) => balanced(smoother.applyAdjoint(kernel), spread, region),
  };
}

function containment(sources: Basin): (basin: Basin) => void {
  const grid = regularGrid({ step: 0.5, registration: 'cell' });
  const areas = cellShares(grid);
  const touched = basinMask(sources, grid).values.map(Math.ceil);
  return (basin) => {
    const inside = coverMean(coverOf(basin, grid, areas), touched, 'fail');
    if (inside >= LEAST_INSIDE) return;
    throw new TesseralError(
      'incompatible',
      `Only ${Math.floor(100 * inside)} % of the basin ${JSON.stringify(basin.name)} lies within the sources, ` +
        'and forward modelling restores nothing outside them.',
    );
  };
}
