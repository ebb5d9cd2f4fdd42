import type { RealArray } from '../core/buffers.js';
import { checkInstance } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { Field } from '../core/field.js';
import { Grid } from '../core/grid.js';
import type { Parallels } from '../core/grids/parallels.js';
import { checkDegree } from '../core/limits.js';
import { checkRunOptions, type RunOptions } from '../engine/options.js';
import { type CoefficientOptions, checkField, fromGrid, toGrid, writeValues } from './routes/grid-transform.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import { type FieldOptions, obtainValues, type ValuesFor } from './routes/outputs.js';
import type { Surface } from './routes/rings.js';
import {
  type ArithmeticOptions,
  arithmeticOf,
  checkCoefficients,
  operatorOf,
  type TermOptions,
} from './routes/series.js';
import { describeSurface, factorsOnSphere, placeOn, type SurfaceOptions } from './routes/surface.js';

/** The options of `synthesize`. */
export interface SynthesisOptions extends RunOptions, FieldOptions, TermOptions, SurfaceOptions, ArithmeticOptions {}

/** The options of an adjoint of a synthesis: the degree and the convention are those of the result. */
export interface AdjointOptions extends CoefficientOptions, TermOptions {
  readonly lmax: number;
}

/**
 * The values of a series at the nodes of a grid. Any grid will do: one too coarse for the degree gets the exact
 * values at its nodes. A list of coefficient sets gives a list of fields, and shares recurrences among them.
 */
export function synthesize<const Options extends SynthesisOptions>(
  coefficients: Coefficients,
  grid: Grid,
  options?: Options,
): Promise<Field<ValuesFor<Options>>>;
export function synthesize<const Options extends SynthesisOptions>(
  batch: readonly Coefficients[],
  grid: Grid,
  options?: Options,
): Promise<Field<ValuesFor<Options>>[]>;
export async function synthesize(
  given: Coefficients | readonly Coefficients[],
  grid: Grid,
  options: SynthesisOptions = {},
): Promise<Field<RealArray> | Field<RealArray>[]> {
  checkTransformOptions('synthesize', beyondInput(options, given), OPTIONS.synthesis, OPTIONS.surface, 'arithmetic');
  const fields = await synthesizeSets(Array.isArray(given) ? given : [given], grid, 0, options);
  return Array.isArray(given) ? fields : fields[0];
}

/**
 * The transpose of `synthesize` on the stored numbers: each coefficient is the plain sum over the nodes of the field
 * times its harmonic. It is the gradient that fits need, and works on any grid.
 */
export function synthesizeAdjoint(
  field: Field<RealArray>,
  options: AdjointOptions & SurfaceOptions,
): Promise<Coefficients>;
export function synthesizeAdjoint(
  batch: readonly Field<RealArray>[],
  options: AdjointOptions & SurfaceOptions,
): Promise<Coefficients[]>;
export async function synthesizeAdjoint(
  given: Field<RealArray> | readonly Field<RealArray>[],
  options: AdjointOptions & SurfaceOptions,
): Promise<Coefficients | Coefficients[]> {
  checkTransformOptions('synthesizeAdjoint', options, OPTIONS.analysis, OPTIONS.surface);
  const sets = await projectFields(Array.isArray(given) ? given : [given], 0, options);
  return Array.isArray(given) ? sets : sets[0];
}

/** Synthesis of any spin, with the components in one list. */
export async function synthesizeSets(
  sets: readonly Coefficients[],
  grid: Grid,
  spin: number,
  options: SynthesisOptions,
): Promise<Field<RealArray>[]> {
  sets.forEach(checkCoefficients);
  checkInstance('grid', grid, Grid);
  checkRunOptions(options);
  const surface = describeSurface(options);
  const outputs = await toGrid(
    { ...operatorOf('sample', spin, options), ...arithmeticOf(options), grid, place: () => placeOn(grid, options) },
    sets,
    options,
  );
  return outputs.map(
    (values, index) =>
      new Field(grid, values, { lmax: Math.min(sets[index].lmax, options.lmax ?? Infinity), ...surface }),
  );
}

/** Its adjoint. */
export async function projectFields(
  fields: readonly Field<RealArray>[],
  spin: number,
  options: AdjointOptions & SurfaceOptions,
): Promise<Coefficients[]> {
  checkRunOptions(options);
  checkDegree('lmax', options.lmax);
  describeSurface(options);
  for (const field of fields) checkField(field, fields[0]?.grid);
  if (fields.length === 0) return [];
  const { grid } = fields[0];
  const operator = { ...operatorOf('sample', spin, options), grid, place: () => placeOn(grid, options) };
  return fromGrid(
    operator,
    fields.map(({ values }) => values),
    options.lmax,
    options,
  );
}

/** Synthesis with the rows of the grid on the given parallels, one for each, which may lie on `surface`. */
export async function synthesizeOnParallels(
  sets: readonly Coefficients[],
  grid: Grid,
  parallels: Parallels,
  options: RunOptions,
  surface?: Surface,
): Promise<Float64Array[]> {
  const outputs = sets.flatMap(() => obtainValues(1, grid.size, [], options));
  const degreeFactors = factorsOnSphere(grid, parallels, Math.max(...sets.map(({ lmax }) => lmax)));
  const place = degreeFactors ? undefined : () => ({ parallels, surface });
  await writeValues({ rule: 'sample', spin: 0, grid, place, degreeFactors }, sets, outputs, options);
  return outputs;
}
