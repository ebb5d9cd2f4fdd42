import { checkFinite, checkObject, checkPositive, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { type Parallels, sphericalParallels } from '../../core/grids/parallels.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import { inSlices } from '../../engine/breathe.js';
import type { Job } from '../../engine/jobs.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { PAIR, PAIR_LENGTH, pairsOfPoints, sortFromEquator } from '../../engine/ring-pairs.js';
import { execute } from '../routes/execute.js';
import { jobsOf, obtainSets } from '../routes/grid-transform.js';
import { beyondInput, checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { type OutputOptions, obtainValues } from '../routes/outputs.js';
import {
  checkCoefficients,
  finishWriting,
  type Operator,
  operatorOf,
  seriesOf,
  sharingRuns,
  type TermOptions,
  valuesToRead,
} from '../routes/series.js';
import type { AdjointOptions } from '../synthesis.js';
import { BEST_ACCURACY, cheapestWindow, directCost, type Places, transformThroughGrid } from './interpolation.js';
import { addThroughShells, chooseShells, LAST_DIRECT_DEGREE } from './shells.js';
import { createWindow, type Window } from './window.js';

/** Points in spherical coordinates. */
export interface SphericalPoints {
  /** Degrees north, from −90 to 90. */
  readonly lat: Coordinate;
  /** Degrees east. */
  readonly lon: Coordinate;
  /** The distance r from the centre. Needs the option `referenceRadius`. */
  readonly radius?: Coordinate;
}

/** How a series is summed at points. */
export interface PointOptions {
  /** R, in the unit of the radii: degree l is weighted by (R/r)^(l+1). */
  readonly referenceRadius?: number;
  /**
   * The error that is allowed, as a root mean square relative to that of the field. Many points on the unit sphere
   * are then interpolated from a grid, if that is faster. Default 1e-13; below that, every point is summed directly.
   * Rounding of the coordinates adds about lmax·2e-16 either way.
   */
  readonly accuracy?: number;
}

/** The options of `evaluate`. */
export interface EvaluationOptions extends RunOptions, OutputOptions, TermOptions, PointOptions {}

/** The values of a series at scattered points. A list of coefficient sets gives a list of arrays. */
export function evaluate(
  coefficients: Coefficients,
  points: SphericalPoints,
  options?: EvaluationOptions,
): Promise<Float64Array>;
export function evaluate(
  batch: readonly Coefficients[],
  points: SphericalPoints,
  options?: EvaluationOptions,
): Promise<Float64Array[]>;
export async function evaluate(
  given: Coefficients | readonly Coefficients[],
  points: SphericalPoints,
  options: EvaluationOptions = {},
): Promise<Float64Array | Float64Array[]> {
  checkTransformOptions('evaluate', beyondInput(options, given), 'referenceRadius', OPTIONS.evaluation);
  const values = await evaluateSets(Array.isArray(given) ? given : [given], points, 0, options);
  return Array.isArray(given) ? values : values[0];
}

/** The transpose of `evaluate` on the stored numbers: each coefficient is the sum of the values times its harmonic. */
export async function evaluateAdjoint(
  values: ArrayLike<number>,
  points: SphericalPoints,
  options: AdjointOptions & PointOptions,
): Promise<Coefficients> {
  checkTransformOptions('evaluateAdjoint', options, 'referenceRadius', OPTIONS.evaluationAdjoint);
  return (await projectPoints([values], points, 0, options))[0];
}

/** Evaluation of any spin, with the components in one list. */
export async function evaluateSets(
  sets: readonly Coefficients[],
  points: SphericalPoints,
  spin: number,
  options: EvaluationOptions,
): Promise<Float64Array[]> {
  sets.forEach(checkCoefficients);
  checkRunOptions(options);
  const operator = operatorOf('sample', spin, options);
  const located = readPoints(points, options);
  const outputs = obtainValues(
    sets.length,
    located.longitudes.length,
    sets.map(({ values }) => values),
    options,
  );
  const window = windowFor(operator, sets, located, options);
  if (window) await transformThroughGrid('synthesis', operator, window, sets, located, outputs, options);
  else
    await sumAtPoints(operator, sets, await parallelsOf(located, options.signal), located.longitudes, outputs, options);
  return outputs;
}

/** Its adjoint. */
export async function projectPoints(
  given: readonly ArrayLike<number>[],
  points: SphericalPoints,
  spin: number,
  options: AdjointOptions & PointOptions,
): Promise<Coefficients[]> {
  checkRunOptions(options);
  checkDegree('lmax', options.lmax);
  const located = readPoints(points, options);
  const { longitudes, radiusRatio } = located;
  const operator = { ...operatorOf('sample', spin, options), isRadial: radiusRatio !== undefined };
  const inputs = given.map((values) =>
    readCoordinate('values', values, countPoints({ 'The list of points': longitudes, values })),
  );
  const sets = obtainSets(options.lmax, inputs, options);
  const window = windowFor(operator, sets, located, options);
  if (window) {
    await transformThroughGrid('analysis', operator, window, sets, located, inputs, options);
  } else if (longitudes.length > 0) {
    const parallels = await parallelsOf(located, options.signal);
    const pairs = pairsOfPoints(parallels, longitudes, sortFromEquator(parallels.cosine, parallels.sine));
    // The Fourier stage counts orders in multiples of mres.
    for (let index = PAIR.origin; index < pairs.length; index += PAIR_LENGTH)
      pairs[index] = (pairs[index] % 360) * (operator.mres ?? 1);
    await execute(
      jobsOf('analysis', operator, sets, inputs, () => ({ pairs })),
      options,
    );
  } else {
    for (const { values } of sets) values.fill(0);
  }
  for (const set of sets) finishWriting(set, 'sample');
  return sets;
}

/** The window to interpolate with, if that is the faster way. A transform and its adjoint choose alike. */
function windowFor(
  operator: Operator,
  sets: readonly Coefficients[],
  { longitudes, radiusRatio }: LocatedPoints,
  options: PointOptions & RunOptions,
): Window | undefined {
  const { accuracy = BEST_ACCURACY, maxOutputBytes } = options;
  checkFinite('accuracy', accuracy);
  if (accuracy < 0 || accuracy > 0.1) throw invalidArgument('accuracy', 'from 0 to 0.1', accuracy);
  if (radiusRatio || sets.length === 0) return undefined;
  const largest = sets.reduce((best, set) => (set.lmax > best.lmax ? set : best));
  const series = seriesOf(operator, operator.spin ? [largest, largest] : [largest]);
  const shape = cheapestWindow(series, sets.length, longitudes.length, accuracy, maxOutputBytes);
  const isFaster = shape && shape.cost < directCost(series, longitudes.length);
  return isFaster ? createWindow(series.lmax, shape.length, shape.width) : undefined;
}

/** Evaluation at points that are given by a parallel and a longitude in degrees each. */
export async function evaluateOnParallels(
  sets: readonly Coefficients[],
  parallels: Parallels,
  longitudes: Float64Array,
  options: RunOptions,
): Promise<Float64Array[]> {
  const outputs = sets.flatMap(() => obtainValues(1, longitudes.length, [], options));
  const shells = chooseShells(sets, parallels, options.maxOutputBytes);
  const operator = { rule: 'sample', spin: 0, lmax: shells && LAST_DIRECT_DEGREE } as const;
  await sumAtPoints(
    operator,
    sets,
    parallels,
    longitudes,
    outputs,
    shells ? { ...options, onProgress: undefined } : options,
  );
  if (shells) await addThroughShells(shells, sets, parallels, longitudes, outputs, options);
  return outputs;
}

function sumAtPoints(
  operator: Operator,
  sets: readonly Coefficients[],
  parallels: Parallels,
  longitudes: Float64Array,
  outputs: readonly Float64Array[],
  options: RunOptions,
): Promise<void> {
  const isRadial = parallels.radiusRatio !== undefined;
  const jobs = sharingRuns(sets, isRadial).map(({ first, end }): Job => {
    const own = sets.slice(first, end);
    const coefficients = own.map((set) => valuesToRead(set, 'sample'));
    return {
      kind: 'points',
      series: seriesOf({ ...operator, isRadial }, own),
      coefficients,
      parallels,
      longitudes,
      values: outputs.slice(first, end),
    };
  });
  return execute(jobs, options);
}

interface LocatedPoints extends Places {
  readonly radiusRatio?: Float64Array;
}

function readPoints(
  points: SphericalPoints,
  { referenceRadius, maxOutputBytes }: PointOptions & RunOptions,
): LocatedPoints {
  checkObject('points', points);
  const { lat, lon, radius } = points;
  if ((radius === undefined) !== (referenceRadius === undefined) || 'height' in points) {
    throw new TesseralError(
      'invalid-argument',
      'Points are { lat, lon } on the unit sphere, or { lat, lon, radius } with the option referenceRadius. ' +
        'For heights above an ellipsoid use gravityAt.',
    );
  }
  const count = countPoints(radius === undefined ? { lat, lon } : { lat, lon, radius });
  checkOutputSize(count, maxOutputBytes);
  const located = { latitudes: readLatitudes('lat', lat, count), longitudes: readCoordinate('lon', lon, count) };
  if (radius === undefined) return located;
  checkPositive('referenceRadius', referenceRadius);
  const radiusRatio = readCoordinate('radius', radius, count).map((value, index) => {
    if (value <= 0) checkPositive(`radius[${index}]`, value);
    return referenceRadius / value;
  });
  return { ...located, radiusRatio };
}

async function parallelsOf({ latitudes, radiusRatio }: LocatedPoints, signal?: AbortSignal): Promise<Parallels> {
  const parallels = {
    cosine: new Float64Array(latitudes.length),
    sine: new Float64Array(latitudes.length),
    radiusRatio,
  };
  await inSlices(latitudes.length, 2 ** 15, signal, (first, end) => {
    const { cosine, sine } = sphericalParallels(latitudes.subarray(first, end));
    parallels.cosine.set(cosine, first);
    parallels.sine.set(sine, first);
  });
  return parallels;
}
