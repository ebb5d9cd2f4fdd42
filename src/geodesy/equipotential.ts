// The surface W = U₀. Along the normal of the ellipsoid W is so smooth that a few syntheses, at Chebyshev heights that
// span the surface, give it as a polynomial in the height. Each site then needs only the root of its polynomial.
import { TesseralError } from '../core/errors.js';
import { partOf, type RunOptions } from '../engine/options.js';
import { type Problem, type Solution, sumOutside } from './problem.js';
import { forEachRow } from './sites.js';

/** The bound on the error of interpolation, in metres. */
const TOLERANCE = 1e-6;
const MAX_LEVELS = 25;
const MAX_ITERATIONS = 20;
/** The surface lies within this multiple of Bruns' estimate as long as gravity is within 20% of normal gravity. */
const MARGIN = 1.25;
/** The share of the progress that goes to the first level, before the number of levels is known. */
const FIRST_SHARE = 1 / 3;

/** The height above the ellipsoid, in metres, at which the gravity potential W equals the ellipsoid's U₀. */
export async function equipotentialHeight(problem: Problem): Promise<Solution> {
  const { sites, run } = problem;
  const values = await excessPotential(problem, 0, partOf(run, 0, 1 / FIRST_SHARE));
  let reach = 1;
  await forEachRow(sites, run.signal, (start, end) => {
    let largest = 0;
    for (let site = start; site < end; site++) largest = Math.max(largest, Math.abs(values[site]));
    reach = Math.max(reach, MARGIN * largest);
  });

  const heights = chebyshevHeights(countLevels(problem, reach), reach);
  const levels = [values];
  const { onProgress } = run;
  const rest = { ...run, onProgress: onProgress && ((done: number) => onProgress(1 - (1 - FIRST_SHARE) * (1 - done))) };
  for (let level = 1; level < heights.length; level++) {
    levels.push(await excessPotential(problem, heights[level], partOf(rest, level - 1, heights.length - 1)));
  }

  const samples = new Float64Array(heights.length);
  await forEachRow(sites, run.signal, (start, end) => {
    for (let site = start; site < end; site++) {
      for (let level = 0; level < samples.length; level++) samples[level] = levels[level][site];
      values[site] = interpolatedRoot(heights, samples);
      if (!(Math.abs(values[site]) <= reach)) throw tooFar(problem);
    }
  });
  return {
    values,
    method: 'equipotential: height of the surface W = U0 above the ellipsoid, without a correction for topography',
    zeroDegreeTerm: `included: the model's GM, and W0 = U0 = ${problem.ellipsoid.surfacePotential.toFixed(4)} m^2/s^2`,
  };
}

/** (W − U₀)/γ₀ at one height, in metres. At height 0 it is Bruns' estimate. */
async function excessPotential(problem: Problem, height: number, run: RunOptions): Promise<Float64Array> {
  const { model, ellipsoid, sites } = problem;
  const values = await sumOutside({ ...problem, sites: { ...sites, heights: height }, run });
  const scale = model.gm / model.radius;
  await forEachRow(sites, run.signal, (start, end, latitude) => {
    const target = ellipsoid.surfacePotential - ellipsoid.centrifugalPotential(latitude, height);
    const gravity = ellipsoid.normalGravity(latitude);
    for (let site = start; site < end; site++) values[site] = (scale * values[site] - target) / gravity;
  });
  return values;
}

/**
 * The fewest levels that meet the tolerance; an odd number, so that height 0 is one of them. Degree l is at most
 * A = (GM/r)(R/r)^l √((2l+1) Σ c²), its n-th derivative in any direction at most A (l+1)…(l+n)/rⁿ, and n Chebyshev
 * nodes on ±H leave 2 (H/2)ⁿ/n! times that. The centrifugal part is quadratic, so three levels hold it exactly.
 */
function countLevels(problem: Problem, reach: number): number {
  const { model, series, ellipsoid } = problem;
  const lowest = ellipsoid.semiminorAxis - reach;
  if (!(lowest > 0)) throw tooFar(problem);
  const { lmax, values } = series;
  const power = new Float64Array(lmax + 1);
  for (let order = 0, index = 0; order <= lmax; order++) {
    for (let degree = order; degree <= lmax; degree++, index += 2) {
      power[degree] += values[index] ** 2 + (order > 0 ? values[index + 1] ** 2 : 0);
    }
  }
  const metres = model.gm / lowest / ellipsoid.normalGravity(0);
  const errors = power.map(
    (sum, degree) => sum && 2 * metres * (model.radius / lowest) ** degree * Math.sqrt((2 * degree + 1) * sum),
  );
  for (let count = 1; count <= MAX_LEVELS; count++) {
    let total = 0;
    for (let degree = 0; degree <= lmax; degree++) {
      errors[degree] *= ((degree + count) * reach) / (2 * count * lowest);
      total += errors[degree];
    }
    if (count >= 3 && count % 2 === 1 && total <= TOLERANCE) return count;
  }
  throw tooFar(problem);
}

/** An odd `count` of Chebyshev nodes on ±reach: 0 first, then outward in pairs. */
function chebyshevHeights(count: number, reach: number): Float64Array {
  return Float64Array.from(
    { length: count },
    (_, level) => (level % 2 ? -reach : reach) * Math.sin((Math.ceil(level / 2) * Math.PI) / count),
  );
}

/** Newton's method on the polynomial through `samples`, which become its divided differences. NaN if it fails. */
function interpolatedRoot(heights: Float64Array, samples: Float64Array): number {
  const last = samples.length - 1;
  for (let span = 1; span <= last; span++) {
    for (let level = last; level >= span; level--) {
      samples[level] = (samples[level] - samples[level - 1]) / (heights[level] - heights[level - span]);
    }
  }
  let root = samples[0];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let value = samples[last];
    let slope = 0;
    for (let level = last - 1; level >= 0; level--) {
      slope = slope * (root - heights[level]) + value;
      value = value * (root - heights[level]) + samples[level];
    }
    const step = value / slope;
    root -= step;
    if (Math.abs(step) < TOLERANCE) return root;
  }
  return Number.NaN;
}

function tooFar({ model, series, ellipsoid }: Problem): TesseralError {
  return new TesseralError(
    'invalid-argument',
    `The model ${model.name} has no level surface W = U0 near the ellipsoid ${ellipsoid.name}. A geoid needs the ` +
      `whole field (C00 is ${series.get(0, 0)}, and 1 is usual), an ellipsoid that fits the body, and an lmax at ` +
      'which the series converges there.',
  );
}
