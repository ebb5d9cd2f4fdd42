import { checkObject, checkPositive } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../core/coordinates.js';
import { TesseralError } from '../core/errors.js';
import { checkOutputSize } from '../core/limits.js';
import { type Parallels, sphericalParallels } from '../core/parallels.js';
import { inSlices } from '../engine/breathe.js';
import { checkRunOptions, type RunOptions } from '../engine/options.js';
import { execute, type OutputOptions, obtainOutputs } from './execute.js';
import { checkCoefficients, type SeriesOptions, seriesToRead } from './series.js';

/** Points in spherical coordinates. */
export interface SphericalPoints {
  /** Degrees north, from −90 to 90. */
  readonly lat: Coordinate;
  /** Degrees east. */
  readonly lon: Coordinate;
  /** The distance r from the centre. Needs the option `referenceRadius`. */
  readonly radius?: Coordinate;
}

export interface EvaluationOptions extends RunOptions, OutputOptions {
  /** R, in the unit of the radii: degree l is weighted by (R/r)^(l+1). */
  readonly referenceRadius?: number;
}

/** The values of a series at scattered points. */
export async function evaluate(
  coefficients: Coefficients,
  points: SphericalPoints,
  options: EvaluationOptions = {},
): Promise<Float64Array> {
  checkCoefficients(coefficients);
  checkObject('points', points);
  checkRunOptions(options);
  const { lat, lon, radius } = points;
  const { referenceRadius } = options;
  if ((radius === undefined) !== (referenceRadius === undefined) || 'height' in points) {
    throw new TesseralError(
      'invalid-argument',
      'Points are { lat, lon } on the unit sphere, or { lat, lon, radius } with the option referenceRadius. ' +
        'For heights above an ellipsoid use gravityAt.',
    );
  }
  const count = countPoints(radius === undefined ? { lat, lon } : { lat, lon, radius });
  if (options.output === undefined) checkOutputSize(count, options.maxOutputBytes);
  const latitudes = readLatitudes('lat', lat, count);
  const longitudes = readCoordinate('lon', lon, count);
  const radiusRatio =
    radius === undefined ? undefined : radiusRatios(readCoordinate('radius', radius, count), referenceRadius);
  const parallels = { cosine: latitudes, sine: new Float64Array(count), radiusRatio };
  await inSlices(count, 2 ** 15, options.signal, (first, end) => {
    const { cosine, sine } = sphericalParallels(latitudes.subarray(first, end));
    parallels.cosine.set(cosine, first);
    parallels.sine.set(sine, first);
  });
  return evaluateOnParallels(coefficients, parallels, longitudes, { ...options, degreeFactors: undefined });
}

function radiusRatios(radii: Float64Array, referenceRadius: unknown): Float64Array {
  checkPositive('referenceRadius', referenceRadius);
  return radii.map((radius, index) => {
    if (radius <= 0) checkPositive(`radius[${index}]`, radius);
    return referenceRadius / radius;
  });
}

/** Evaluation at points that are given by a parallel and a longitude in degrees each. */
export async function evaluateOnParallels(
  coefficients: Coefficients,
  parallels: Parallels,
  longitudes: Float64Array,
  options: RunOptions & OutputOptions & SeriesOptions,
): Promise<Float64Array> {
  const [values] = obtainOutputs([coefficients.values], longitudes.length, options);
  const input = seriesToRead(coefficients, parallels.radiusRatio !== undefined, options.degreeFactors);
  await execute([{ kind: 'points', ...input, parallels, longitudes, values }], options);
  return values;
}
