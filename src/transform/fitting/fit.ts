// Least squares over a transform and its adjoint, with no matrix. The unknowns are 4π-normalised whatever the
// convention of the result, so that damping means the same in all of them.

import type { RealArray } from '../../core/buffers.js';
import { checkInstance, checkInteger, checkObject, checkPositive, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { convertValues } from '../../core/conversion.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { coefficientCount, pairIndex } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { checkRunOptions, partOf } from '../../engine/options.js';
import type { PointOptions, SphericalPoints } from '../points/points.js';
import { type CoefficientOptions, obtainSets } from '../routes/grid-transform.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { operatorOf, seriesOf, type TermOptions } from '../routes/series.js';
import type { SurfaceOptions } from '../routes/surface.js';
import { type Pair, pairOf, type SpinCoefficients, type SpinOptions, spinOf } from '../spin.js';
import { isDetermined, type LinearProblem, minimize } from './conjugate-gradients.js';
import {
  refuseWeight,
  type Samples,
  type Sites,
  samplesOfFields,
  samplesOfPoints,
  type WeightedValues,
  type WeightOptions,
  weigh,
} from './samples.js';

/** `lmax` defaults to 2·nside on HEALPix, and to the exact degree on grids that have one. */
export interface IterationOptions extends CoefficientOptions, TermOptions {
  /** Stop when the residual, or the part of it that coefficients could still remove, falls to this. Default 1e-10. */
  readonly tolerance?: number;
  /** Each costs a synthesis and its adjoint. Default 100 for an analysis and 1000 for a fit. */
  readonly maxIterations?: number;
}

/** The options of `fit`. */
export interface FitOptions extends IterationOptions, WeightOptions, SurfaceOptions, PointOptions {
  readonly lmax: number;
  /** The weight of each squared 4π-normalised coefficient in the sum to minimise: one number, or one per degree. */
  readonly damping?: number | ArrayLike<number>;
}

/** Values at scattered points. */
export interface ScatteredSamples<Values = ArrayLike<number>> extends SphericalPoints {
  readonly values: Values;
}

/** The series that an iteration found, and how well it did. */
export interface FitResult<Series = Coefficients> {
  readonly coefficients: Series;
  /** The weighted root mean square of what the series leaves unexplained, over that of the data. */
  readonly residual: number;
  readonly iterations: number;
  /** False if `maxIterations` came first: the coefficients may then be far off, however small the residual. */
  readonly converged: boolean;
}

const ITERATION_OPTIONS = ['tolerance', 'maxIterations', ...OPTIONS.analysis];
const ANALYSIS_ITERATIONS = 100;
const FIT_ITERATIONS = 1000;
const LEAST_TOLERANCE = 1e-15;

/**
 * The series that minimises Σ weight·(value − series)² + Σ damping·coefficient², for a field on any grid or for
 * scattered samples. Data that leave a coefficient open give the error `ill-posed`, or a result that has not converged.
 */
export async function fit(data: Field<RealArray> | ScatteredSamples, options: FitOptions): Promise<FitResult> {
  checkRunOptions(options);
  checkTransformOptions('fit', options, OPTIONS.fit, OPTIONS.surface, 'accuracy');
  checkObject('The data', data);
  if (data instanceof Field) checkTransformOptions('fit on a grid', options, OPTIONS.fit, OPTIONS.surface);
  else checkTransformOptions('fit at points', options, OPTIONS.fit, 'referenceRadius', 'accuracy');
  const samples =
    data instanceof Field ? samplesOfFields([data], 0, options) : samplesOfPoints(data, [data.values], 0, options);
  const result = await solve(samples, 0, options);
  return { ...result, coefficients: result.coefficients[0] };
}

/** As `fit`, for the two components of a field with spin. They share their weights and their mask. */
export async function fitSpin(
  data: Pair<Field<RealArray>> | ScatteredSamples<Pair<ArrayLike<number>>>,
  options: SpinOptions & Omit<FitOptions, keyof SurfaceOptions>,
): Promise<FitResult<SpinCoefficients>> {
  checkTransformOptions('fitSpin', options, 'spin', 'accuracy', OPTIONS.fit);
  const spin = spinOf(options);
  checkRunOptions(options);
  checkObject('The data', data);
  const samples =
    'lat' in data
      ? samplesOfPoints(data, pairOf('values', data.values), spin, options)
      : samplesOfFields(pairOf('fields', data), spin, {});
  const result = await solve(samples, spin, options);
  const [gradient, curl] = result.coefficients;
  return { ...result, coefficients: { gradient, curl } };
}

/** Analysis for grids without an exact rule, above all HEALPix: the fit in which each node counts by its area. */
export async function analyzeIteratively(field: Field<RealArray>, options: IterationOptions = {}): Promise<FitResult> {
  checkTransformOptions('analyzeIteratively', options, ITERATION_OPTIONS);
  return fit(field, asFit(field, options));
}

/** As `analyzeIteratively`, for the two components of a field with spin. */
export async function analyzeSpinIteratively(
  fields: Pair<Field<RealArray>>,
  options: SpinOptions & IterationOptions,
): Promise<FitResult<SpinCoefficients>> {
  checkTransformOptions('analyzeSpinIteratively', options, 'spin', ITERATION_OPTIONS);
  return fitSpin(fields, { ...asFit(pairOf('fields', fields)[0], options), spin: options.spin });
}

function asFit(field: Field<RealArray>, options: IterationOptions): FitOptions {
  checkInstance('field', field, Field);
  checkObject('The options', options);
  const { lmax = safeDegree(field.grid), maxIterations = ANALYSIS_ITERATIONS } = options;
  checkDegree('lmax', lmax);
  return { ...options, weights: 'area', lmax, maxIterations };
}

/** The degree up to which a whole grid is known to determine the coefficients. */
function safeDegree(grid: Grid): number | undefined {
  const { healpix } = grid.geometry;
  return healpix ? 2 * healpix.nside : grid.exactDegree;
}

function readDamping({ damping = 0, lmax }: FitOptions): Float64Array {
  const isList = typeof damping === 'object' && damping !== null;
  if (isList && !(damping.length > lmax)) {
    throw new TesseralError(
      'size-mismatch',
      `damping holds ${damping.length} numbers, but the degrees 0 to ${lmax} need ${lmax + 1}.`,
    );
  }
  return Float64Array.from({ length: lmax + 1 }, (_, degree) => {
    const value = isList ? damping[degree] : damping;
    if (!(Number.isFinite(value) && value >= 0)) refuseWeight(isList ? `damping[${degree}]` : 'damping', value);
    return value;
  });
}

/** A number for each stored coefficient from one for each degree; zero for the terms that the fit leaves out. */
function spread(byDegree: Float64Array, spin: number, { mmax = Infinity, mres = 1 }: TermOptions): Float64Array {
  const lmax = byDegree.length - 1;
  const count = coefficientCount(lmax);
  const values = new Float64Array(spin ? 2 * count : count);
  for (let order = 0; order <= Math.min(lmax, mmax); order += mres) {
    for (let degree = Math.max(order, spin); degree <= lmax; degree++) {
      const index = pairIndex(lmax, degree, order);
      values[index] = byDegree[degree];
      if (order > 0) values[index + 1] = byDegree[degree];
    }
  }
  return values.copyWithin(count, 0);
}

/** One array as its one or two components. */
function split(values: Float64Array, spin: number): Float64Array[] {
  return spin ? [values.subarray(0, values.length / 2), values.subarray(values.length / 2)] : [values];
}

/** The problem for the degrees that `damping` lists. Infinite damping holds a degree at zero. */
function problemOf(
  sites: Sites,
  { weights, weightSum }: WeightedValues,
  damping: Float64Array,
  spin: number,
  { mmax, mres, signal, engine, maxOutputBytes }: FitOptions,
): LinearProblem {
  const lmax = damping.length - 1;
  const run = { lmax, mmax, mres, signal, engine, maxOutputBytes };
  const ratio = sites.radiusRatio?.reduce((largest, value) => Math.max(largest, value)) ?? 1;
  // A 4π harmonic has the mean square 1.
  const preconditioner = damping.map((value, degree) => 1 / (weightSum * ratio ** (2 * degree + 2) + value));
  if (preconditioner.some((value, degree) => value === Infinity || (value === 0 && damping[degree] < Infinity))) {
    throw new TesseralError(
      'not-representable',
      `(R/r)^${lmax + 1} leaves the range of float64 at these radii. Check that they are in the unit of referenceRadius.`,
    );
  }
  return {
    forward: (unknowns, output) =>
      sites.forward(
        split(unknowns, spin).map((values) => new Coefficients(lmax, values)),
        { ...run, output },
      ),
    transpose: (values, output) => sites.transpose(split(values, spin), { ...run, output }),
    weights,
    damping: spread(
      damping.map((value) => (value < Infinity ? value : 0)),
      spin,
      run,
    ),
    preconditioner: spread(preconditioner, spin, run),
    signal,
  };
}

/** The part of the problem that may be ill-posed, if any: damping settles the degrees that have some. */
function doubtfulPart(
  sites: Sites,
  data: WeightedValues,
  damping: Float64Array,
  spin: number,
  options: FitOptions,
): LinearProblem | undefined {
  const lmax = damping.lastIndexOf(0);
  const isWhole = options.mask === undefined && typeof options.weights !== 'object';
  if (lmax < spin || (sites.grid && isWhole && spin <= 2 && lmax <= (safeDegree(sites.grid) ?? -1))) return undefined;
  const held = damping.slice(0, lmax + 1).map((value) => (value > 0 ? Infinity : 0));
  const problem = problemOf(sites, data, held, spin, options);
  const unknowns = problem.preconditioner.reduce((count, value) => count + Number(value > 0), 0);
  if (unknowns > data.used) {
    throw new TesseralError(
      'ill-posed',
      `${data.used} values cannot determine ${unknowns} coefficients. Lower lmax, or fit with damping.`,
    );
  }
  return problem;
}

async function solve(samples: Samples, spin: number, options: FitOptions): Promise<FitResult<Coefficients[]>> {
  const { lmax, tolerance = 1e-10, maxIterations = FIT_ITERATIONS } = options;
  checkDegree('lmax', lmax);
  checkPositive('tolerance', tolerance);
  if (tolerance < LEAST_TOLERANCE || tolerance >= 1) {
    throw invalidArgument('tolerance', `from ${LEAST_TOLERANCE} to below 1`, tolerance);
  }
  checkInteger('maxIterations', maxIterations, 1);
  const givenDamping = readDamping(options);
  const inputs = samples.components.map((values) => (ArrayBuffer.isView(values) ? values : new Float64Array(0)));
  const sets = obtainSets(lmax, inputs as RealArray[], options);
  seriesOf(operatorOf('sample', spin, options), sets); // refuses terms that do not exist
  const data = await weigh(samples, options);
  const damping = givenDamping.map((value) => value / data.weightUnit);
  const doubtful = doubtfulPart(samples.sites, data, damping, spin, options);

  const problem = problemOf(samples.sites, data, damping, spin, options);
  const { onProgress } = partOf(options, 0, doubtful ? 2 : 1);
  const { unknowns, ...report } = await minimize(problem, data.values, tolerance, { maxIterations, onProgress });
  const limits = { ...partOf(options, 1, 2), maxIterations: Math.max(2 * maxIterations, ANALYSIS_ITERATIONS) };
  if (report.converged && doubtful && !(await isDetermined(doubtful, limits))) {
    throw new TesseralError(
      'ill-posed',
      `The samples do not determine all coefficients up to degree ${lmax}: very different series fit them almost ` +
        'equally well. Lower lmax or fit with damping; if the gaps in the data are small, raise maxIterations.',
    );
  }
  split(unknowns, spin).forEach((values, index) => {
    for (let term = 0; term < values.length; term++) values[term] *= data.valueUnit;
    convertValues(lmax, values, STANDARD_CONVENTION, sets[index].values.fill(0), sets[index]);
  });
  options.onProgress?.(1);
  return { coefficients: sets, ...report };
}
