// The geometric correction (Li et al. 2017; Ditmar 2018; Yang et al. 2022). A load σ on the surface r(θ, λ) gives
// Stokes coefficients ∝ ∫ σ (r/R)^(l+2) Y dΩ, where the usual conversion assumes r = R. With Φ for that integral of a
// series, the load's coefficients solve Φx = observed.

import { cosLatitude, sinLatitude } from '../../core/angles.js';
import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import { checkChoice, checkInstance, checkOptionNames } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_GRAVITY } from '../../core/constants.js';
import { TesseralError } from '../../core/errors.js';
import { gaussGrid } from '../../core/grids/grids.js';
import { addScaled, dot } from '../../core/numerics/vectors.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { Ellipsoid, GRS80 } from '../../geodesy/ellipsoid.js';
import { fromGrid } from '../../transform/routes/grid-transform.js';
import { synthesize } from '../../transform/synthesis.js';
import { degreeFactors, SERIES_CONVERSION_OPTIONS, type SeriesConversionOptions } from '../series/quantities.js';
import { type CoefficientSeries, checkAnomalies, checkStokes } from '../series/series.js';

/** The surface on which the load lies. */
export interface GeometryOptions extends RunOptions, SeriesConversionOptions {
  /** Default GRS80. */
  readonly ellipsoid?: Ellipsoid;
  /** Its height above the ellipsoid, geoid plus orography, as a series in metres. Default: none. */
  readonly topography?: Coefficients;
  /** With `pressure` the result converts to pressure under the local gravity. Default `mass`. */
  readonly load?: 'mass' | 'pressure';
}

type Operator = (load: Coefficients) => Promise<Coefficients>;

const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 200;

/** Heights beyond this, in metres, are radii or in another unit. */
const MAX_HEIGHT = 30_000;

/**
 * Stokes coefficients that give the right load by the spherical formulae, although it lies on the ellipsoid or on the
 * topography. Without it, loads near the poles come out too small, by 19 % at degree 60. They are no
 * longer those of the potential, so do not take a geoid or gravity from them.
 */
export async function correctGeometry(
  series: CoefficientSeries,
  options: GeometryOptions = {},
): Promise<CoefficientSeries> {
  checkOptionNames('correctGeometry', options, [
    'ellipsoid',
    'topography',
    'load',
    ...RUN_OPTIONS,
    ...SERIES_CONVERSION_OPTIONS,
  ]);
  checkStokes(series, 'The geometric correction');
  checkAnomalies(series, 'The geometric correction');
  checkRunOptions(options);
  const { ellipsoid = GRS80, topography, load = 'mass' } = options;
  checkInstance('ellipsoid', ellipsoid, Ellipsoid);
  if (topography !== undefined) checkInstance('topography', topography, Coefficients);
  checkChoice('load', load, ['mass', 'pressure']);
  const density = await degreeFactors('surface-density', series, options);
  const observe = await loadOperator(series, { ...options, ellipsoid });
  // Dividing by the middle of the range of (r/R)^(l+2) halves the number of steps.
  const middle = (ellipsoid.semiMajorAxis * (1 - ellipsoid.flattening / 2)) / series.radius;
  const gains = density.map((_, degree) => middle ** -(degree + 2));
  const sets: Coefficients[] = [];
  for (const { coefficients } of series.epochs) {
    const observed = new Coefficients(series.lmax, coefficients.values.slice());
    scaleDegrees(observed, '*', density);
    const solution = await solve(observe, gains, observed);
    scaleDegrees(solution, '/', density);
    sets.push(solution);
    options.onProgress?.(sets.length / series.length);
  }
  return series.with(`corrected for ${load} on ${ellipsoid.name}${topography ? ' with topography' : ''}`, sets);
}

/** Richardson's iteration, which converges since Φ is near the identity. */
async function solve(observe: Operator, gains: Float64Array, observed: Coefficients): Promise<Coefficients> {
  const solution = observed.copy();
  const limit = TOLERANCE ** 2 * dot(observed.values, observed.values);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const excess = await observe(solution);
    addScaled(excess.values, -1, observed.values);
    // The sine slots of order 0 may hold anything.
    for (let degree = 0; degree <= excess.lmax; degree++) excess.values[2 * degree + 1] = 0;
    if (dot(excess.values, excess.values) <= limit) return solution;
    scaleDegrees(excess, '*', gains);
    addScaled(solution.values, -1, excess.values);
  }
  throw new TesseralError(
    'ill-posed',
    `The geometric correction does not converge at degree ${observed.lmax}. Lower the degree.`,
  );
}

async function loadOperator(
  { lmax, radius }: CoefficientSeries,
  { ellipsoid, topography, load, signal, engine }: GeometryOptions & { readonly ellipsoid: Ellipsoid },
): Promise<Operator> {
  const run = { signal, engine };
  // Topography above twice the degree does not couple two degrees of the series, to first order.
  const relief = topography?.copy({ lmax: Math.min(topography.lmax, 2 * lmax) });
  const grid = gaussGrid(lmax + Math.max(relief?.lmax ?? 0, 16 + (lmax >> 4)));
  const { columns, latitudes, parallels } = grid;
  const { semiMajorAxis, flattening } = ellipsoid;
  const radii = latitudes.map(
    (latitude) => semiMajorAxis / Math.hypot(cosLatitude(latitude), sinLatitude(latitude) / (1 - flattening)),
  );
  const heights = relief ? (await synthesize(relief, grid, run)).values : new Float64Array(grid.size);
  const highest = heights.reduce((largest, height) => Math.max(largest, Math.abs(height)), 0);
  if (highest > MAX_HEIGHT) {
    const cause = `topography reaches ${Math.round(highest)} m. Give heights above the ellipsoid, in metres.`;
    throw new TesseralError('invalid-argument', cause);
  }
  const rowOf = (node: number): number => Math.floor(node / columns);
  const rowWeights = grid.weights as Float64Array;
  const weights = heights.map((height, node) => {
    const row = rowOf(node);
    const gravity = load === 'pressure' ? ellipsoid.normalGravity(latitudes[row], height) : STANDARD_GRAVITY;
    return ((rowWeights[row] / columns) * (radii[row] / radius) * STANDARD_GRAVITY) / gravity;
  });
  // The rings carry the ellipsoid. The relief's factor exp((l+2)u), u = ln(1 + h/r), is summed as a power series.
  const logarithms = heights.map((height, node) => Math.log1p(height / radii[rowOf(node)]));
  const reach = ((lmax + 2) * highest) / radius;
  let terms = 1;
  for (let next = reach; next > TOLERANCE; next *= reach / terms) terms++;
  const place = () => ({ parallels: { ...parallels, radiusRatio: radii.map((distance) => distance / radius) } });
  return async (coefficients) => {
    const { values } = await synthesize(coefficients, grid, run);
    const powers = [values.map((value, node) => value * weights[node])];
    for (let k = 1; k < terms; k++) powers.push(powers[k - 1].map((value, node) => (value * logarithms[node]) / k));
    const parts = await fromGrid({ rule: 'sample', spin: 0, grid, place }, powers, lmax, run);
    const exponents = Float64Array.from({ length: lmax + 1 }, (_, degree) => degree + 2);
    return parts.reduceRight((sum, part) => {
      scaleDegrees(sum, '*', exponents);
      addScaled(sum.values, 1, part.values);
      return sum;
    });
  };
}
