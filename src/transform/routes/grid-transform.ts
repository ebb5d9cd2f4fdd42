// Every transform between coefficients and a grid: scalar or with spin, synthesis, analysis or the adjoint of either.
import { allocateValues, type RealArray } from '../../core/buffers.js';
import { checkInstance, checkReals } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { type Convention, resolveConvention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { nestedToRing } from '../../core/grids/healpix.js';
import { coefficientCount } from '../../core/layout.js';
import { inSlices } from '../../engine/breathe.js';
import type { GridJob } from '../../engine/jobs.js';
import type { RunOptions } from '../../engine/options.js';
import type { Rings } from '../../engine/ring-pairs.js';
import type { Series } from '../../engine/series.js';
import { describeBadValue, execute } from './execute.js';
import { type FieldOptions, type OutputOptions, obtainReals, obtainValues } from './outputs.js';
import { type RingOptions, ringsOf } from './rings.js';
import { finishWriting, type Operator, seriesOf, sharingRuns, valuesToRead } from './series.js';

/** An operator on a grid. `place` is called only once the size of the result has been accepted. */
export interface GridOperator extends Operator {
  readonly grid: Grid;
  readonly place?: () => RingOptions;
}

const SLICE = 2 ** 17;

/** Checks that `field` is one, and that it has the nodes of `grid`. */
export function checkField(field: unknown, grid: Grid): asserts field is Field<RealArray> {
  checkInstance('field', field, Field);
  checkReals('field.values', field.values, field.grid.size, 'its grid');
  if (field.grid !== grid && !field.grid.equals(grid)) {
    throw new TesseralError('size-mismatch', `The field lies on ${field.grid}, but this call works on ${grid}.`);
  }
}

/** The jobs between each set and its values. For an analysis this clears the terms that they will not write. */
export function jobsOf(
  kind: GridJob['kind'],
  operator: Operator,
  sets: readonly Coefficients[],
  values: readonly RealArray[],
  findRings: (series: Series) => Rings,
): GridJob[] {
  return sharingRuns(sets, operator.isRadial).map(({ first, end }) => {
    const own = sets.slice(first, end);
    const series = seriesOf(operator, own);
    if (kind === 'analysis' && series.orderCount <= series.storedLmax) for (const set of own) set.values.fill(0);
    const coefficients = own.map((set) => (kind === 'synthesis' ? valuesToRead(set, operator.rule) : set.values));
    return { kind, series, rings: findRings(series), coefficients, values: values.slice(first, end) };
  });
}

function gridJobs(
  kind: GridJob['kind'],
  operator: GridOperator,
  sets: readonly Coefficients[],
  values: readonly RealArray[],
): GridJob[] {
  const place = operator.place?.();
  const isRadial = place?.parallels?.radiusRatio !== undefined;
  return jobsOf(kind, { ...operator, isRadial }, sets, values, (series) =>
    ringsOf(operator.grid, operator.rule, series, place),
  );
}

/** Moves the pixels from `first` up to `end` between nested and ring ordering. */
export function reorder(
  nside: number,
  nested: RealArray,
  ring: RealArray,
  isToRing: boolean,
  first = 0,
  end: number = nested.length,
): void {
  for (let pixel = first; pixel < end; pixel++) {
    const index = nestedToRing(nside, pixel);
    if (!isToRing) nested[pixel] = ring[index];
    else if (Number.isFinite(nested[pixel])) ring[index] = nested[pixel];
    else throw new TesseralError('not-finite', describeBadValue(nested, pixel));
  }
}

/** The nside of a grid whose values are not in the sequence of its rings. */
export function nestedSide({ geometry: { healpix } }: Grid): number | undefined {
  return healpix?.ordering === 'nested' ? healpix.nside : undefined;
}

/** The kernels have checked the float64 values, but float32 has a smaller range. */
export function checkRange(values: RealArray): void {
  if (values.BYTES_PER_ELEMENT === 8 || !(values.includes(Infinity) || values.includes(-Infinity))) return;
  throw new TesseralError(
    'not-representable',
    'The result overflows float32. Ask for float64, or scale the input down.',
  );
}

/** From each set of coefficients to values on the grid. */
export async function toGrid(
  operator: GridOperator,
  sets: readonly Coefficients[],
  options: RunOptions & FieldOptions,
): Promise<RealArray[]> {
  const inputs = sets.map(({ values }) => values);
  const outputs = obtainReals(sets.length, operator.grid.size, inputs, options);
  await writeValues(operator, sets, outputs, options);
  return outputs;
}

/** The same, into arrays that exist. */
export async function writeValues(
  operator: GridOperator,
  sets: readonly Coefficients[],
  outputs: readonly RealArray[],
  options: RunOptions,
): Promise<void> {
  const { size } = operator.grid;
  const nside = nestedSide(operator.grid);
  const targets = nside ? outputs.map(() => allocateValues(size)) : outputs;
  await execute(gridJobs('synthesis', operator, sets, targets), options);
  for (const [index, values] of outputs.entries()) {
    if (!nside && values.BYTES_PER_ELEMENT === 8) continue;
    await inSlices(size, SLICE, options.signal, (first, end) => {
      if (nside) reorder(nside, values, targets[index], false, first, end);
      checkRange(values.subarray(first, end));
    });
  }
}

export type CoefficientOptions = RunOptions & OutputOptions & Partial<Convention>;

/** Sets of degree `lmax` for the results of a call, over new memory or the caller's. */
export function obtainSets(lmax: number, inputs: readonly RealArray[], options: CoefficientOptions): Coefficients[] {
  const convention = resolveConvention(options);
  return obtainValues(inputs.length, coefficientCount(lmax), inputs, options).map(
    (values) => new Coefficients(lmax, values, convention),
  );
}

/** From each array of values on the grid to coefficients of degree `lmax`. */
export async function fromGrid(
  operator: GridOperator,
  inputs: readonly RealArray[],
  lmax: number,
  options: CoefficientOptions,
): Promise<Coefficients[]> {
  const sets = obtainSets(lmax, inputs, options);
  await writeSets(operator, sets, inputs, options);
  return sets;
}

/** The same, into sets that exist. */
export async function writeSets(
  operator: GridOperator,
  sets: readonly Coefficients[],
  inputs: readonly RealArray[],
  options: RunOptions,
): Promise<void> {
  const nside = nestedSide(operator.grid);
  const sources = nside ? inputs.map(({ length }) => allocateValues(length)) : inputs;
  for (const [index, values] of inputs.entries()) {
    if (nside)
      await inSlices(values.length, SLICE, options.signal, (first, end) =>
        reorder(nside, values, sources[index], true, first, end),
      );
  }
  await execute(gridJobs('analysis', operator, sets, sources), options);
  for (const set of sets) finishWriting(set, operator.rule);
}
