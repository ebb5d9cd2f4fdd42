// Corrections that need the observation only.
import { multiply, subtract } from '../../core/arithmetic/arithmetic.js';
import { checkFinite, checkPositive } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { regularGrid } from '../../core/grids/regular-grid.js';
import { synthesize, synthesizeAdjoint } from '../../transform/synthesis.js';
import { cellShares, coverOf } from '../basins/cells.js';
import { type Corrector, type Observation, project, restrictionTo, type Smoother } from './problem.js';

/** Wahr et al. (1998): ⟨f⟩ − Lk(g), with g the observation under a weak filter. */
export function iterative({ series, run }: Observation, weak: Smoother): Corrector {
  return async ({ basin, smooth, filtered }) => {
    const restrict = await restrictionTo(basin, series.lmax, run);
    const leakage = project(series, weak.applyAdjoint(subtract(smooth, await restrict(smooth))));
    return { values: filtered.map((value, index) => value - leakage[index]) };
  };
}

/** Chen et al. (2019): the mean of f over the cells of the basin that take at most `threshold` from outside it. */
export function bufferZone({ series, smoother, run }: Observation, threshold: number, step: number): Corrector {
  checkFinite('leakage.threshold', threshold);
  checkPositive('leakage.step', step);
  const { lmax } = series;
  const grid = regularGrid({ step, registration: 'cell' });
  const areas = cellShares(grid);
  const everywhere = Coefficients.zeros(lmax);
  everywhere.set(0, 0, 1);
  return async ({ basin, sharp }) => {
    const outside = subtract(everywhere, multiply(sharp, basin.share));
    const weights = await synthesize(smoother.apply(outside), grid, run);
    const { cells, shares } = coverOf(basin, grid, areas);
    const intake = Float64Array.from(cells, (cell) => weights.values[cell]);
    const core = shares.map((share, index) => (intake[index] <= threshold ? share : 0));
    const area = core.reduce((sum, share) => sum + share, 0);
    if (area === 0) {
      const least = intake.reduce((a, b) => Math.min(a, b));
      throw new TesseralError(
        'ill-posed',
        `The basin ${JSON.stringify(basin.name)} is too small for a buffer zone: every cell takes at least ` +
          `${least.toFixed(2)} from outside, above the threshold ${threshold}. Use a weaker filter or another method.`,
      );
    }
    const values = weights.values.fill(0);
    for (const [index, cell] of cells.entries()) values[cell] = core[index] / area;
    const kernel = await synthesizeAdjoint(new Field(grid, values), { ...run, lmax });
    return { values: project(series, smoother.applyAdjoint(kernel)) };
  };
}
