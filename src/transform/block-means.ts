// Means over the cells of a grid (Colombo 1981). Across a cell of width Δλ, order m is damped by sinc(mΔλ/2); along
// the meridian the mean is a sum over rings, which the ring engine supplies.

import { cosLatitude, RADIANS_PER_DEGREE } from '../core/angles.js';
import { allocateValues, type RealArray } from '../core/buffers.js';
import { Coefficients } from '../core/coefficients.js';
import { STANDARD_CONVENTION } from '../core/conventions.js';
import { convertValues } from '../core/conversion.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { orderOffset } from '../core/layout.js';
import { checkDegree, MAX_DEGREE } from '../core/limits.js';
import { addScaled } from '../core/numerics/vectors.js';
import { inSlices } from '../engine/breathe.js';
import { checkRunOptions, partOf, type RunOptions } from '../engine/options.js';
import type { AnalysisAdjointOptions, AnalysisOptions } from './analysis.js';
import { cellHeight, slabsOf } from './bands.js';
import { checkField, checkRange, obtainSets } from './routes/grid-transform.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import { type FieldOptions, obtainReals, type ValuesFor } from './routes/outputs.js';
import { checkCoefficients, operatorOf, type TermOptions } from './routes/series.js';
import { type AdjointOptions, synthesize, synthesizeAdjoint } from './synthesis.js';

/** The options of `synthesizeBlockMeans`. */
export interface BlockMeanOptions extends RunOptions, FieldOptions, TermOptions {}

/** The exact mean of a series over each cell of a cell-registered grid, global or regional, on the unit sphere. */
export async function synthesizeBlockMeans<const Options extends BlockMeanOptions>(
  coefficients: Coefficients,
  grid: Grid,
  options?: Options,
): Promise<Field<ValuesFor<Options>>> {
  checkTransformOptions('synthesizeBlockMeans', beyondInput(options, coefficients), OPTIONS.synthesis);
  checkCoefficients(coefficients);
  cellHeight(grid);
  return (await average(coefficients, grid, () => 1, options ?? {})) as Field<ValuesFor<Options>>;
}

/** The transpose of `synthesizeBlockMeans` on the stored numbers. */
export async function synthesizeBlockMeansAdjoint(
  field: Field<RealArray>,
  options: AdjointOptions,
): Promise<Coefficients> {
  checkTransformOptions('synthesizeBlockMeansAdjoint', options, OPTIONS.analysis);
  checkField(field, field?.grid);
  cellHeight(field.grid);
  checkRunOptions(options);
  checkDegree('lmax', options.lmax);
  const [result] = obtainSets(options.lmax, [field.values], options);
  await project(field, () => 1, result, options);
  return result;
}

/**
 * The coefficients of the field that is constant in each cell of a global grid. That damps high degrees, so this does
 * not invert `synthesizeBlockMeans`. Any `lmax` is valid; the default is the grid's `exactDegree`.
 */
export async function analyzeBlockMeans(field: Field<RealArray>, options: AnalysisOptions = {}): Promise<Coefficients> {
  checkTransformOptions('analyzeBlockMeans', options, OPTIONS.analysis);
  checkField(field, field?.grid);
  const areas = cellAreas(field.grid);
  checkRunOptions(options);
  const { lmax = Math.min(field.grid.exactDegree ?? 0, MAX_DEGREE) } = options;
  checkDegree('lmax', lmax);
  const [result] = obtainSets(lmax, [field.values], options);
  await project(field, areas, new Coefficients(lmax, result.values), options);
  convertValues(lmax, result.values, STANDARD_CONVENTION, result.values, result);
  return result;
}

/** The transpose of `analyzeBlockMeans` on the stored numbers, to the degree and in the convention of the input. */
export async function analyzeBlockMeansAdjoint<const Options extends AnalysisAdjointOptions>(
  coefficients: Coefficients,
  grid: Grid,
  options?: Options,
): Promise<Field<ValuesFor<Options>>> {
  checkTransformOptions('analyzeBlockMeansAdjoint', beyondInput(options, coefficients), OPTIONS.analysisAdjoint);
  checkCoefficients(coefficients);
  const areas = cellAreas(grid);
  // The analysis ends with a conversion from 4π, which is diagonal and so its own transpose.
  const { lmax, values } = new Coefficients(coefficients.lmax, coefficients.values).convert(coefficients);
  return (await average(new Coefficients(lmax, values), grid, areas, options ?? {})) as Field<ValuesFor<Options>>;
}

type RowFactor = (row: number) => number;

const VALUES_PER_SLICE = 2 ** 18;

/** The share of the sphere of one cell in each row. */
function cellAreas(grid: Grid): RowFactor {
  const height = cellHeight(grid);
  if (grid.weights === undefined || grid.period !== grid.columns) {
    throw new TesseralError(
      'grid-unsuitable',
      `Block-mean analysis needs cells over the whole sphere, which ${grid} does not cover. ` +
        'Put the values on a global grid, with zeros elsewhere.',
    );
  }
  const share = Math.sin((height / 2) * RADIANS_PER_DEGREE) / grid.columns;
  return (row) => share * cosLatitude(grid.latitudes[row]);
}

function dampOrders({ lmax, values }: Coefficients, { geometry }: Grid): void {
  for (let order = 1; order <= lmax; order++) {
    const phase = (order * geometry.longitudeStep * RADIANS_PER_DEGREE) / 2;
    const factor = Math.sin(phase) / phase;
    const end = orderOffset(lmax, order + 1);
    for (let index = orderOffset(lmax, order); index < end; index++) values[index] *= factor;
  }
}

function rowOf<Values extends RealArray>(values: Values, row: number, { columns }: Grid): Values {
  return values.subarray(row * columns, (row + 1) * columns) as Values;
}

function forEachRing(slab: Grid, signal: AbortSignal | undefined, visit: (ring: number) => void): Promise<void> {
  return inSlices(slab.rows, Math.ceil(VALUES_PER_SLICE / slab.columns), signal, (first, end) => {
    for (let ring = first; ring < end; ring++) visit(ring);
  });
}

async function average(
  given: Coefficients,
  grid: Grid,
  factorOf: RowFactor,
  options: BlockMeanOptions,
): Promise<Field<RealArray>> {
  checkRunOptions(options);
  const { lmax: wanted = given.lmax, mmax, mres } = operatorOf('sample', 0, options);
  const lmax = Math.min(wanted, given.lmax);
  const [result] = obtainReals(1, grid.size, [given.values], options);
  const damped = given.copy({ lmax });
  dampOrders(damped, grid);
  const slabs = slabsOf(grid, lmax);
  const sums = result.BYTES_PER_ELEMENT === 8 ? (result as Float64Array).fill(0) : allocateValues(grid.size);
  const buffer = allocateValues(slabs[0].grid.size);
  for (const [index, slab] of slabs.entries()) {
    const output = buffer.subarray(0, slab.grid.size);
    await synthesize(damped, slab.grid, { ...partOf(options, index, slabs.length), mmax, mres, output });
    await forEachRing(slab.grid, options.signal, (ring) => {
      const row = ring % grid.rows;
      addScaled(rowOf(sums, row, grid), slab.shares[ring] * factorOf(row), rowOf(output, ring, grid));
    });
  }
  if (sums !== result) result.set(sums);
  checkRange(result);
  return new Field(grid, result, { lmax });
}

/** The transpose of `average`, written to `result` in its convention. */
async function project(
  { grid, values }: Field<RealArray>,
  factorOf: RowFactor,
  result: Coefficients,
  options: RunOptions & TermOptions,
): Promise<void> {
  const { lmax, normalization, condonShortley } = result;
  const terms = { lmax, mmax: options.mmax, mres: options.mres, normalization, condonShortley };
  const slabs = slabsOf(grid, lmax);
  const buffer = allocateValues(slabs[0].grid.size);
  const part = slabs.length > 1 ? allocateValues(result.values.length) : result.values;
  for (const [index, slab] of slabs.entries()) {
    const spread = new Field(slab.grid, buffer.subarray(0, slab.grid.size));
    await forEachRing(slab.grid, options.signal, (ring) => {
      const row = ring % grid.rows;
      addScaled(rowOf(buffer, ring, grid).fill(0), slab.shares[ring] * factorOf(row), rowOf(values, row, grid));
    });
    const output = index === 0 ? result.values : part;
    await synthesizeAdjoint(spread, { ...partOf(options, index, slabs.length), ...terms, output });
    if (index > 0) addScaled(result.values, 1, part);
  }
  dampOrders(result, grid);
}
