import type { RealArray } from '../core/buffers.js';
import { checkInstance } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import { Grid, periodOf } from '../core/grid.js';
import { MAX_DEGREE } from '../core/limits.js';
import { checkRunOptions, type RunOptions } from '../engine/options.js';
import { type CoefficientOptions, checkField, fromGrid, toGrid } from './routes/grid-transform.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import type { FieldOptions, ValuesFor } from './routes/outputs.js';
import { countedColumns } from './routes/rings.js';
import { checkCoefficients, operatorOf, type TermOptions } from './routes/series.js';

/** `lmax` defaults to the highest degree that the grid resolves. */
export interface AnalysisOptions extends CoefficientOptions, TermOptions {}

/** The options of the adjoint of an analysis, whose degree is that of the input. */
export interface AnalysisAdjointOptions extends RunOptions, FieldOptions, Omit<TermOptions, 'lmax'> {}

/**
 * The coefficients of a field on a global grid: exact if the field has no degree above the grid's `exactDegree`.
 * Latitudes count as spherical. A list of fields on one grid gives a list of coefficient sets.
 */
export function analyze(field: Field<RealArray>, options?: AnalysisOptions): Promise<Coefficients>;
export function analyze(batch: readonly Field<RealArray>[], options?: AnalysisOptions): Promise<Coefficients[]>;
export async function analyze(
  given: Field<RealArray> | readonly Field<RealArray>[],
  options: AnalysisOptions = {},
): Promise<Coefficients | Coefficients[]> {
  checkTransformOptions('analyze', options, OPTIONS.analysis);
  const sets = await analyzeFields(Array.isArray(given) ? given : [given], 0, options);
  return Array.isArray(given) ? sets : sets[0];
}

/** The transpose of `analyze` on the stored numbers, for an analysis to the degree and convention of the input. */
export async function analyzeAdjoint<const Options extends AnalysisAdjointOptions>(
  coefficients: Coefficients,
  grid: Grid,
  options?: Options,
): Promise<Field<ValuesFor<Options>>> {
  checkTransformOptions('analyzeAdjoint', beyondInput(options, coefficients), OPTIONS.analysisAdjoint);
  const [field] = await spreadSets([coefficients], grid, 0, options ?? {});
  return field as Field<ValuesFor<Options>>;
}

/** Analysis of any spin, with the components in one list. */
export async function analyzeFields(
  fields: readonly Field<RealArray>[],
  spin: number,
  options: AnalysisOptions,
): Promise<Coefficients[]> {
  checkRunOptions(options);
  const operator = operatorOf('integrate', spin, options);
  for (const field of fields) checkField(field, fields[0]?.grid);
  if (fields.length === 0) return [];
  const { grid } = fields[0];
  return fromGrid(
    { ...operator, grid },
    fields.map(({ values }) => values),
    analysisDegree(grid, options),
    options,
  );
}

/** Its adjoint. */
export async function spreadSets(
  sets: readonly Coefficients[],
  grid: Grid,
  spin: number,
  options: AnalysisAdjointOptions,
): Promise<Field<RealArray>[]> {
  sets.forEach(checkCoefficients);
  checkInstance('grid', grid, Grid);
  checkRunOptions(options);
  const operator = operatorOf('integrate', spin, { ...options, lmax: sets[0].lmax });
  analysisDegree(grid, operator);
  return (await toGrid({ ...operator, grid }, sets, options)).map((values) => new Field(grid, values));
}

/** The degree that was asked for, or else the highest, if the grid resolves those terms. */
export function analysisDegree(grid: Grid, { lmax: wanted, mmax, mres = 1 }: TermOptions): number {
  const { latitudeDegree, columns, geometry } = grid;
  if (geometry.healpix && wanted !== 0) {
    throw new TesseralError('grid-unsuitable', 'HEALPix has no exact rule beyond degree 0. Use analyzeIteratively.');
  }
  const counted = countedColumns(columns, geometry.longitudeStep, mres);
  if (latitudeDegree === undefined || counted === 0) {
    throw new TesseralError(
      'grid-unsuitable',
      `Exact analysis needs Gauss or equally spaced rows over the whole sphere, which ${grid} does not have. ` +
        'Use fit, which solves by least squares.',
    );
  }
  const repeat = periodOf(geometry.longitudeStep * mres);
  const highestOrder = repeat ? (Math.floor((repeat - 1) / 2) + 1) * mres - 1 : Math.floor((counted - 1) / 2);
  const highest = Math.min(latitudeDegree, mmax !== undefined && mmax <= highestOrder ? Infinity : highestOrder);
  const lmax = wanted ?? Math.min(highest, MAX_DEGREE);
  if (lmax > highest) {
    throw new TesseralError(
      'grid-unsuitable',
      `lmax is ${lmax}, but ${grid} resolves degrees up to ${highest}. Lower lmax, or use gaussGrid(${lmax}).`,
    );
  }
  return lmax;
}
