// The potential of relief of finite amplitude (Wieczorek and Phillips 1998). With h = r − D about the mean radius D,
//
//   C_lm = 4πD³/(M (2l+1)(l+3)) Σ_n binomial(l+3, n) (ρ (h/D)ⁿ)_lm,
//
// which is exact with n up to l + 3, and holds above the highest point.

import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import {
  checkFinite,
  checkInstance,
  checkInteger,
  checkObject,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { GRAVITATIONAL_CONSTANT } from '../../core/constants.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { Field } from '../../core/field.js';
import { gaussGrid } from '../../core/grids/grids.js';
import { checkDegree } from '../../core/limits.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { inSlices } from '../../engine/breathe.js';
import { checkRunOptions, partOf, type RunOptions } from '../../engine/options.js';
import { analyze } from '../../transform/analysis.js';
import { checkTransformOptions, OPTIONS } from '../../transform/routes/option-names.js';
import { synthesize } from '../../transform/synthesis.js';

/** The options of `reliefModel`. */
export interface ReliefOptions extends RunOptions {
  /** The density of the relief, or the contrast across an interface, in kg/m³: one number or a series. */
  readonly density: number | Coefficients;
  /** That of the body, in m³/s². */
  readonly gm: number;
  /** The highest degree of the result. Default: that of the shape. */
  readonly lmax?: number;
  /** The highest power of the relief; 1 is a mass sheet. Default 7. */
  readonly taylorOrder?: number;
  /** The degree of the Gauss grid on which powers are formed. Default: the lowest that is free of aliasing. */
  readonly gridDegree?: number;
}

const MAX_ORDER = 50;

/**
 * The potential of the masses between a surface and the sphere of its mean radius, as a residual model of that radius.
 * `shape` is the distance from the centre, in metres. A model less this one gives Bouguer anomalies.
 */
export async function reliefModel(shape: Coefficients, options: ReliefOptions): Promise<GravityModel> {
  checkTransformOptions('reliefModel', options, 'density', 'gm', 'lmax', 'taylorOrder', 'gridDegree', OPTIONS.run);
  checkInstance('shape', shape, Coefficients);
  checkObject('The options', options);
  checkRunOptions(options);
  const { density, gm, lmax = shape.lmax, taylorOrder = 7 } = options;
  if (!(density instanceof Coefficients)) checkFinite('density', density);
  checkPositive('gm', gm);
  checkDegree('lmax', lmax);
  checkInteger('taylorOrder', taylorOrder, 1);
  if (taylorOrder > MAX_ORDER) throw invalidArgument('taylorOrder', `at most ${MAX_ORDER}`, taylorOrder);
  const bandwidth = taylorOrder * shape.lmax + (typeof density === 'number' ? 0 : density.lmax);
  const { gridDegree = Math.max(lmax, Math.ceil((bandwidth + lmax) / 2)) } = options;
  checkDegree('gridDegree, which by default is (taylorOrder · shape.lmax + lmax)/2,', gridDegree);

  const grid = gaussGrid(gridDegree);
  const radius = shape.copy({ lmax: 0 }).convert(STANDARD_CONVENTION).get(0, 0);
  const sets = typeof density === 'number' ? [shape] : [shape, density];
  const [{ values: radii }, densities] = await synthesize(sets, grid, partOf(options, 0, taylorOrder + 1));
  const lowest = radii.reduce((least, value) => Math.min(least, value));
  if (!(lowest > 0)) {
    throw invalidArgument('The lowest value of shape', 'above zero: a radius in metres, not a height', lowest);
  }
  const power = densities ?? new Field(grid, new Float64Array(grid.size).fill(density as number));

  const coefficients = Coefficients.zeros(lmax);
  const mass = gm / GRAVITATIONAL_CONSTANT;
  let factors = new Float64Array(lmax + 1).map((_, l) => (4 * Math.PI * radius ** 3) / (mass * (2 * l + 1) * (l + 3)));
  for (let exponent = 1; exponent <= taylorOrder; exponent++) {
    await inSlices(grid.size, 2 ** 17, options.signal, (first, end) => {
      for (let node = first; node < end; node++) power.values[node] *= (radii[node] - radius) / radius;
    });
    factors = factors.map((factor, degree) => (factor * (degree + 4 - exponent)) / exponent);
    const term = await analyze(power, { ...partOf(options, exponent, taylorOrder + 1), lmax });
    scaleDegrees(term, '*', factors);
    for (let index = 0; index < term.values.length; index++) coefficients.values[index] += term.values[index];
  }
  return new GravityModel({ name: 'relief', gm, radius, coefficients });
}
