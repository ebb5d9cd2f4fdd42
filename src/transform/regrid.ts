// From one grid to another through the coefficients, where degrees can be cut off or damped.

import { scaleDegrees } from '../core/arithmetic/coefficient-arithmetic.js';
import type { RealArray } from '../core/buffers.js';
import { checkFinite, checkInstance, checkObject, invalidArgument } from '../core/checks.js';
import type { AnyCoefficients } from '../core/complex-coefficients.js';
import { ComplexField } from '../core/complex-field.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import { Grid } from '../core/grid.js';
import { checkRunOptions, partOf, type RunOptions } from '../engine/options.js';
import { analysisDegree, analyze } from './analysis.js';
import { checkTransformOptions, OPTIONS } from './routes/option-names.js';
import type { FieldOptions, ValuesFor } from './routes/outputs.js';
import { operatorOf, type TermOptions } from './routes/series.js';
import { checkComponents, type Vector } from './routes/vector-transform.js';
import { synthesize } from './synthesis.js';
import { analyzeVector, synthesizeVector } from './vector.js';

/** `lmax` defaults to the highest degree that both grids resolve. A regional target sets no limit. */
export interface RegridOptions extends RunOptions, FieldOptions, TermOptions {
  /** A factor for each degree from 0 to lmax, as a list or as a function of the degree. */
  readonly smoothing?: ArrayLike<number> | ((degree: number) => number);
}

/** Such a field, or such a vector field, on another grid. */
export type Regridded<Given, Values extends RealArray> =
  Given extends Field<RealArray> ? Field<Values> : { [Name in keyof Given]: Field<Values> };

function degreeBetween(source: Grid, target: Grid, terms: TermOptions): number {
  const highest = analysisDegree(source, operatorOf('integrate', 0, terms));
  const { healpix } = target.geometry;
  return terms.lmax ?? Math.min(highest, healpix ? 3 * healpix.nside - 1 : (target.exactDegree ?? highest));
}

function readSmoothing(smoothing: NonNullable<RegridOptions['smoothing']>, lmax: number): Float64Array {
  if (typeof smoothing !== 'function') {
    if (typeof smoothing !== 'object' || !Number.isInteger(smoothing?.length)) {
      throw invalidArgument('smoothing', 'a function of the degree, or a list with a factor for each', smoothing);
    }
    if (smoothing.length <= lmax) {
      throw new TesseralError(
        'size-mismatch',
        `smoothing holds ${smoothing.length} factors, but degrees 0 to ${lmax} need one each. Add more, or lower lmax.`,
      );
    }
  }
  return Float64Array.from({ length: lmax + 1 }, (_, degree) => {
    const factor = typeof smoothing === 'function' ? smoothing(degree) : smoothing[degree];
    checkFinite(`The smoothing of degree ${degree}`, factor);
    return factor;
  });
}

/**
 * A field, or a vector field such as a wind, from a grid that `analyze` accepts to any grid, its own included.
 * Each field keeps its metadata.
 */
export async function regrid<
  Given extends Field<RealArray> | Vector<Field<RealArray>>,
  const Options extends RegridOptions,
>(given: Given, grid: Grid, options: Options = {} as Options): Promise<Regridded<Given, ValuesFor<Options>>> {
  checkTransformOptions('regrid', options, 'smoothing', OPTIONS.synthesis);
  checkInstance('grid', grid, Grid);
  checkRunOptions(options);
  const first = firstField(given);
  const { mmax, mres, output, precision, smoothing } = options;
  const terms = { lmax: degreeBetween(first.grid, grid, options), mmax, mres };
  const factors = smoothing === undefined ? undefined : readSmoothing(smoothing, terms.lmax);
  const smooth = (set: AnyCoefficients): void => factors && scaleDegrees(set, '*', factors);
  const there = { ...partOf(options, 0, 2), ...terms };
  const back = { ...partOf(options, 1, 2), ...terms, output, precision };
  const relabel = ({ values }: Field<RealArray>, { metadata }: Field<RealArray>): Field<RealArray> =>
    new Field(grid, values, { ...metadata, lmax: Math.min(terms.lmax, metadata.lmax ?? Infinity) });
  type Result = Regridded<Given, ValuesFor<Options>>;

  if (given instanceof Field) {
    const coefficients = await analyze(first, there);
    smooth(coefficients);
    return relabel(await synthesize(coefficients, grid, back), first) as Result;
  }
  const source: Vector<Field<RealArray>> = given;
  const coefficients = await analyzeVector(source, there);
  for (const set of Object.values(coefficients)) smooth(set);
  const { east, north, up } = await synthesizeVector(coefficients, grid, back);
  const horizontal = { east: relabel(east, source.east), north: relabel(north, source.north) };
  return (up && source.up ? { ...horizontal, up: relabel(up, source.up) } : horizontal) as Result;
}

function firstField(given: Field<RealArray> | Vector<Field<RealArray>>): Field<RealArray> {
  if (given instanceof Field) return given;
  checkObject('The field', given);
  if (given instanceof ComplexField || given.east instanceof ComplexField) {
    throw new TesseralError('invalid-argument', 'regrid takes real fields. Give it the two parts one after the other.');
  }
  checkComponents(given);
  checkInstance('east', given.east, Field);
  return given.east;
}
