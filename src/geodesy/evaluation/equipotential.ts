// The height of a level surface. Along the normal of the ellipsoid the potential is so smooth that a few syntheses, at
// Chebyshev heights that span the surface, give it as a polynomial in the height. Each site then needs only its root.
import { TesseralError } from '../../core/errors.js';
import { inSlices } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { spectrum } from '../../transform/spectra/spectra.js';
import type { Definition } from '../quantities/quantity.js';
import type { Problem } from './problem.js';
import { findRoots, MAX_TERMS } from './roots.js';
import { atHeight, SITES_PER_SLICE, type Sites } from './sites.js';
import type { BuiltSeries, SeriesGroup } from './sources.js';
import { sweep } from './sweep.js';

/** The bound on the error of the height, in metres. */
export const TOLERANCE = 1e-6;
/** The surface lies within this multiple of Bruns' estimate as long as gravity is within 20% of normal gravity. */
const MARGIN = 1.25;
/** The share of the progress that goes to the first level, before the number of levels is known. */
const FIRST_SHARE = 1 / 3;

/** The height above the ellipsoid, in metres, at which the formula of `definition` vanishes. */
export async function levelHeights(
  problem: Problem,
  definition: Definition,
  series: BuiltSeries,
  sites: Sites,
  run: RunOptions,
): Promise<Float64Array> {
  const sample = async (height: number, own: RunOptions): Promise<Float64Array> =>
    (await sweep([definition], series, atHeight(sites, height), problem.shape, own))[0][0];

  const values = await sample(0, partOf(run, 0, 1 / FIRST_SHARE));
  const reach = Math.max(1, MARGIN * (await largestMagnitude(values, run.signal)));

  const heights = chebyshevHeights(countLevels(problem, series.groups[0], reach), reach);
  const levels = [values];
  const { onProgress } = run;
  const rest = { ...run, onProgress: onProgress && ((done: number) => onProgress(1 - (1 - FIRST_SHARE) * (1 - done))) };
  for (let level = 1; level < heights.length; level++) {
    levels.push(await sample(heights[level], partOf(rest, level - 1, heights.length - 1)));
  }

  const roots = await findRoots({ terms: levels, nodes: heights }, TOLERANCE, { ...run, onProgress: undefined });
  if (!((await largestMagnitude(roots, run.signal)) <= reach)) throw noLevelSurface(problem);
  return roots;
}

/** NaN if there is one. */
async function largestMagnitude(values: Float64Array, signal?: AbortSignal): Promise<number> {
  let largest = 0;
  await inSlices(values.length, 16 * SITES_PER_SLICE, signal, (first, end) => {
    let own = largest;
    for (let site = first; site < end; site++) own = Math.max(own, Math.abs(values[site]));
    largest = own;
  });
  return largest;
}

/**
 * The fewest levels that meet the tolerance; an odd number, so that height 0 is one of them. Degree l is at most
 * A = (R/r)^(l+1) √((2l+1) Σ c²), its n-th derivative in any direction at most A (l+1)…(l+n)/rⁿ, and n Chebyshev nodes
 * on ±H leave 2 (H/2)ⁿ/n! times that. The normal field counts as twice its degree 0.
 */
function countLevels(problem: Problem, { sets }: SeriesGroup, reach: number): number {
  const { model, ellipsoid } = problem;
  const lowest = ellipsoid.semiMinorAxis - reach;
  if (!(lowest > 0)) throw noLevelSurface(problem);
  const gravity = ellipsoid.normalGravity(0);
  const errors = spectrum(sets[0]).map(
    (power, degree) =>
      power && (2 * (model.radius / lowest) ** (degree + 1) * Math.sqrt((2 * degree + 1) * power)) / gravity,
  );
  errors[0] += (4 * ellipsoid.gm) / lowest / gravity;
  for (let count = 1; count <= MAX_TERMS; count++) {
    let total = 0;
    for (let degree = 0; degree < errors.length; degree++) {
      errors[degree] *= ((degree + count) * reach) / (2 * count * lowest);
      total += errors[degree];
    }
    if (count >= 3 && count % 2 === 1 && total <= TOLERANCE) return count;
  }
  throw noLevelSurface(problem);
}

/** An odd `count` of Chebyshev nodes on ±reach: 0 first, then outward in pairs. */
function chebyshevHeights(count: number, reach: number): Float64Array {
  return Float64Array.from(
    { length: count },
    (_, level) => (level % 2 ? -reach : reach) * Math.sin((Math.ceil(level / 2) * Math.PI) / count),
  );
}

export function noLevelSurface({ model, ellipsoid }: Problem): TesseralError {
  return new TesseralError(
    'invalid-argument',
    `The model ${model.name} has no level surface W = W0 near the ellipsoid ${ellipsoid.name}. A geoid needs an ` +
      'ellipsoid and a W0 that fit the body, and an lmax at which the series converges there.',
  );
}
