import { checkInstance, checkValues } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import { type Convention, resolveConvention } from '../core/conventions.js';
import { convertValues } from '../core/conversion.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { coefficientCount } from '../core/layout.js';
import { checkDegree, MAX_DEGREE } from '../core/limits.js';
import type { Job } from '../engine/jobs.js';
import { checkRunOptions, type RunOptions } from '../engine/options.js';
import { execute, type OutputOptions, obtainOutputs } from './execute.js';
import { pairRings } from './rings.js';
import { seriesToWrite } from './series.js';

export interface AnalysisOptions extends RunOptions, OutputOptions, Partial<Convention> {
  /** Default: the grid's `exactDegree`. */
  readonly lmax?: number;
}

/**
 * The coefficients of a field on a global grid, by quadrature: exact if the field has no degree above the grid's
 * `exactDegree`. Latitudes count as spherical. A list of fields on one grid gives a list of coefficient sets.
 */
export function analyze(field: Field, options?: AnalysisOptions): Promise<Coefficients>;
export function analyze(batch: readonly Field[], options?: AnalysisOptions): Promise<Coefficients[]>;
export async function analyze(
  given: Field | readonly Field[],
  options: AnalysisOptions = {},
): Promise<Coefficients | Coefficients[]> {
  const batch: readonly Field[] = Array.isArray(given) ? given : [given];
  checkRunOptions(options);
  const convention = resolveConvention(options);
  for (const field of batch) checkField(field, batch[0]?.grid);
  if (batch.length === 0) return [];
  const { grid } = batch[0];
  const { lmax = Math.min(grid.exactDegree ?? 0, MAX_DEGREE) } = options;
  checkAnalyzable(grid, lmax);
  const inputs = batch.map(({ values }) => values);
  const outputs = obtainOutputs(inputs, coefficientCount(lmax), options);
  const series = seriesToWrite(lmax, convention);
  const pairs = pairRings(grid, grid.parallels, grid.weights);
  const jobs = inputs.map(
    (values, index): Job => ({ kind: 'analysis', series, coefficients: outputs[index], pairs, values }),
  );
  await execute(jobs, options);
  const results = outputs.map((values) => finishAnalysis(new Coefficients(lmax, values, convention)));
  return Array.isArray(given) ? results : results[0];
}

/** Checks that `field` is one, and that it has the nodes of `grid`. */
export function checkField(field: unknown, grid: Grid): asserts field is Field {
  checkInstance('field', field, Field);
  checkValues('field.values', field.values, field.grid.size, 'its grid');
  if (!field.grid.equals(grid)) {
    throw new TesseralError('size-mismatch', `The field lies on ${field.grid}, but this call works on ${grid}.`);
  }
}

export function checkAnalyzable(grid: Grid, lmax: number): void {
  checkDegree('lmax', lmax);
  const { exactDegree } = grid;
  if (exactDegree === undefined) {
    throw new TesseralError(
      'grid-unsuitable',
      `Analysis needs the whole sphere, which ${grid} does not cover. Put the values on a global grid.`,
    );
  }
  if (lmax > exactDegree) {
    throw new TesseralError(
      'grid-unsuitable',
      `lmax is ${lmax}, but ${grid} resolves degrees up to ${exactDegree}. Lower lmax, or use gaussGrid(${lmax}).`,
    );
  }
}

/** Applies the part of the normalisation that the kernels leave out. */
export function finishAnalysis(coefficients: Coefficients): Coefficients {
  const { lmax, values, normalization, condonShortley } = coefficients;
  if (normalization === 'unnormalized') {
    convertValues(lmax, values, { normalization: 'schmidt', condonShortley }, values, coefficients);
  }
  return coefficients;
}
