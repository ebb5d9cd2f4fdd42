import { checkFinite, checkInstance, checkObject, checkPositive, invalidArgument } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import { Grid } from '../core/grid.js';
import type { Metadata } from '../core/metadata.js';
import { type EllipsoidShape, ellipsoidalParallels, type Parallels } from '../core/parallels.js';
import type { Job } from '../engine/jobs.js';
import { checkRunOptions, type RunOptions } from '../engine/options.js';
import { execute, type OutputOptions, obtainOutputs } from './execute.js';
import { pairRings } from './rings.js';
import { checkCoefficients, type SeriesOptions, seriesToRead } from './series.js';

/** Where the rows of a grid lie. Without an ellipsoid they lie on the unit sphere. */
export interface SurfaceOptions {
  /** Makes latitudes geodetic, and weights degree l by (R/r)^(l+1), where r is the distance from the centre. */
  readonly ellipsoid?: EllipsoidShape & { readonly name?: string };
  /** Above the ellipsoid, in metres. Default 0. */
  readonly height?: number;
  /** R, in metres. Default: the semimajor axis. */
  readonly referenceRadius?: number;
}

export interface SynthesisOptions extends RunOptions, OutputOptions, SurfaceOptions {}

/**
 * The values of a series at the nodes of a grid. Any grid will do: one too coarse for the degree gets the exact
 * values at its nodes. A list of coefficient sets gives a list of fields.
 */
export function synthesize(coefficients: Coefficients, grid: Grid, options?: SynthesisOptions): Promise<Field>;
export function synthesize(batch: readonly Coefficients[], grid: Grid, options?: SynthesisOptions): Promise<Field[]>;
export async function synthesize(
  given: Coefficients | readonly Coefficients[],
  grid: Grid,
  options: SynthesisOptions = {},
): Promise<Field | Field[]> {
  const batch: readonly Coefficients[] = Array.isArray(given) ? given : [given];
  batch.forEach(checkCoefficients);
  checkInstance('grid', grid, Grid);
  checkRunOptions(options);
  const surface = describeSurface(options);
  const outputs = await synthesizeAll(batch, grid, () => parallelsOf(grid, options), options);
  const fields = outputs.map((values, index) => new Field(grid, values, { lmax: batch[index].lmax, ...surface }));
  return Array.isArray(given) ? fields : fields[0];
}

/** Synthesis with the rows of the grid on the given parallels, one for each. */
export async function synthesizeOnParallels(
  coefficients: Coefficients,
  grid: Grid,
  parallels: Parallels,
  options: RunOptions & OutputOptions & SeriesOptions,
): Promise<Float64Array> {
  return (await synthesizeAll([coefficients], grid, () => parallels, options, options.degreeFactors))[0];
}

async function synthesizeAll(
  batch: readonly Coefficients[],
  grid: Grid,
  findParallels: () => Parallels,
  options: RunOptions & OutputOptions,
  degreeFactors?: Float64Array,
): Promise<Float64Array[]> {
  const inputs = batch.map(({ values }) => values);
  const outputs = obtainOutputs(inputs, grid.size, options);
  const parallels = findParallels();
  const pairs = pairRings(grid, parallels);
  const jobs = batch.map(
    (coefficients, index): Job => ({
      kind: 'synthesis',
      ...seriesToRead(coefficients, parallels.radiusRatio !== undefined, degreeFactors),
      pairs,
      values: outputs[index],
    }),
  );
  await execute(jobs, options);
  return outputs;
}

/** Validates the options, and returns what a field records of them. */
export function describeSurface({ ellipsoid, height, referenceRadius }: SurfaceOptions): Metadata {
  if (ellipsoid === undefined) {
    if (height === undefined && referenceRadius === undefined) return {};
    throw new TesseralError(
      'invalid-argument',
      'height and referenceRadius need an ellipsoid; a sphere has flattening 0.',
    );
  }
  checkObject('ellipsoid', ellipsoid);
  const { name = 'custom', semimajorAxis, flattening } = ellipsoid;
  checkPositive('ellipsoid.semimajorAxis', semimajorAxis);
  checkFinite('ellipsoid.flattening', flattening);
  if (flattening < 0 || flattening >= 1) throw invalidArgument('ellipsoid.flattening', 'from 0 to below 1', flattening);
  if (height !== undefined) checkFinite('height', height);
  if (referenceRadius !== undefined) checkPositive('referenceRadius', referenceRadius);
  return { ellipsoid: { name, semimajorAxis, flattening }, height: height ?? 0 };
}

export function parallelsOf(grid: Grid, { ellipsoid, height = 0, referenceRadius }: SurfaceOptions): Parallels {
  if (!ellipsoid) return grid.parallels;
  return ellipsoidalParallels(grid.latitudes, height, ellipsoid, referenceRadius ?? ellipsoid.semimajorAxis);
}
