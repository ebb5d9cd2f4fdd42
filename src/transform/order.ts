// The two stages on their own: one order without an FFT, and the Fourier amplitudes of a field's rows.
import type { RealArray } from '../core/buffers.js';
import { checkInstance, checkInteger, invalidArgument } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import type { Convention } from '../core/conventions.js';
import { countPoints, readCoordinate } from '../core/coordinates.js';
import type { Field } from '../core/field.js';
import { Grid } from '../core/grid.js';
import { checkOutputSize } from '../core/limits.js';
import { resolveEngine } from '../engine/engine.js';
import type { GridJob } from '../engine/jobs.js';
import type { Kernels } from '../engine/kernels.js';
import { checkRunOptions, type RunOptions } from '../engine/options.js';
import {
  ABSENT,
  CELL_LENGTH,
  countGroups,
  forEachRing,
  GROUP_SIZE,
  PAIR,
  PAIR_LENGTH,
  type Rings,
} from '../engine/ring-pairs.js';
import { allOrders, type Series, unpackOrders } from '../engine/series.js';
import { analyzeOrders, type Stage, synthesizeOrders, tileLength, transformRings } from '../engine/stages.js';
import type { Steps } from '../engine/workspace.js';
import { analysisDegree } from './analysis.js';
import { explain } from './execute.js';
import { checkField } from './grid-transform.js';
import { ringsOf } from './rings.js';
import { checkCoefficients, finishWriting, operatorOf, seriesOf, valuesToRead } from './series.js';

/** The factors of cos mλ and of sin mλ on each row of a grid. */
export interface Amplitudes {
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
}

export interface OrderOptions extends RunOptions {
  readonly order: number;
  /** The highest degree. Default: that of the coefficients, or the highest that the rows resolve. */
  readonly lmax?: number;
}

/** The same rows with one column, so that a ring's offset is its row and its weight is the row's. */
function rowsOf(grid: Grid): Grid {
  checkInstance('grid', grid, Grid);
  const geometry = { ...grid.geometry, columns: 1, west: 0, longitudeStep: 360 };
  return new Grid(
    grid.isRectangular
      ? geometry
      : { ...geometry, kind: 'latitudes', latitudes: [...grid.latitudes], healpix: undefined },
  );
}

function stageOf(series: Series, rings: Rings): Stage {
  const tile = { groups: { first: 0, end: countGroups(rings.pairs) }, orders: allOrders(series) };
  return { series, rings, tiles: [{ ...tile, values: new Float64Array(tileLength(series, tile)) }] };
}

/** Calls `visit` with each row of a rectangular grid, the place of its first cosine in the tile, and its weight. */
function forEachRow(
  { series, rings: { pairs } }: Stage,
  visit: (row: number, place: number, weight: number) => void,
): void {
  let ring = 0;
  forEachRing(pairs, (offset, _, columns) => {
    const pair = ring >> 1;
    const place = Math.floor(pair / GROUP_SIZE) * series.orderCount * CELL_LENGTH + 2 * (ring++ % (2 * GROUP_SIZE));
    if (offset !== ABSENT) visit(offset / columns, place, pairs[pair * PAIR_LENGTH + PAIR.weight]);
  });
}

async function run(job: GridJob, work: (kernels: Kernels) => Steps, options: RunOptions): Promise<void> {
  const engine = await resolveEngine(options.engine);
  await engine.runHere(work, options.signal).catch((error) => {
    throw explain(error, [job]);
  });
  options.onProgress?.(1);
}

function oneOrder(series: Series, order: number): Series {
  checkInteger('order', order, 0);
  if (order > series.lmax) throw invalidArgument('order', `at most lmax, ${series.lmax}`, order);
  return { ...series, firstOrder: order, orderCount: 1 };
}

/** The part of a series that has one order, on the rows of a grid, whose columns do not matter. */
export async function synthesizeOrder(
  coefficients: Coefficients,
  grid: Grid,
  options: OrderOptions,
): Promise<Amplitudes> {
  checkCoefficients(coefficients);
  checkRunOptions(options);
  const series = oneOrder(seriesOf(operatorOf('sample', 0, { lmax: options.lmax }), [coefficients]), options.order);
  const stage = stageOf(series, { pairs: ringsOf(rowsOf(grid), 'sample', series).pairs });
  const sets = [valuesToRead(coefficients, 'sample')];
  await run(
    { kind: 'synthesis', ...stage, coefficients: sets, values: [] },
    (kernels) => synthesizeOrders(kernels, stage, sets),
    options,
  );
  const result = { cosine: new Float64Array(grid.rows), sine: new Float64Array(grid.rows) };
  const [{ values }] = stage.tiles;
  forEachRow(stage, (row, place) => {
    result.cosine[row] = values[place];
    result.sine[row] = values[place + 1];
  });
  return result;
}

/** The inverse of `synthesizeOrder` on a grid that `analyze` accepts. The other orders of the result are zero. */
export async function analyzeOrder(
  amplitudes: Amplitudes,
  grid: Grid,
  options: OrderOptions & Partial<Convention>,
): Promise<Coefficients> {
  checkRunOptions(options);
  const rows = rowsOf(grid);
  const operator = operatorOf('integrate', 0, { lmax: options.lmax, mmax: 0 });
  const result = Coefficients.zeros(analysisDegree(rows, operator), options);
  const series = oneOrder(seriesOf(operator, [result]), options.order);
  const stage = stageOf(series, ringsOf(rows, 'integrate', series));
  const count = countPoints({
    "The grid's list of rows": rows.latitudes,
    cosine: amplitudes?.cosine,
    sine: amplitudes?.sine,
  });
  const [cosine, sine] = (['cosine', 'sine'] as const).map((name) => readCoordinate(name, amplitudes[name], count));
  const [{ values }] = stage.tiles;
  const meanSquare = options.order === 0 ? 1 : 0.5; // of cos mλ
  forEachRow(stage, (row, place, weight) => {
    values[place] = meanSquare * weight * cosine[row];
    values[place + 1] = meanSquare * weight * sine[row];
  });
  const work = (kernels: Kernels): Steps =>
    analyzeOrders(kernels, stage, (block, packed) => unpackOrders(series, block, packed, [result.values], true));
  await run({ kind: 'analysis', ...stage, coefficients: [], values: [cosine] }, work, options);
  finishWriting(result, 'integrate');
  return result;
}

/** The plain sums Σ f cos mλ and Σ f sin mλ over each row of a rectangular grid, as [order][row][cosine, sine]. */
export async function fourierAmplitudes(
  field: Field<RealArray>,
  mmax: number,
  options: RunOptions = {},
): Promise<Float64Array> {
  checkField(field, field?.grid);
  const { grid } = field;
  checkOutputSize(2 * (mmax + 1) * grid.rows, options.maxOutputBytes);
  const shape = { lmax: mmax, storedLmax: mmax, firstOrder: 0, orderStep: 1, orderCount: mmax + 1 };
  const series = { ...shape, spin: 0, components: 1, flags: 0, degreeFactors: new Float64Array(mmax + 1) };
  const stage = stageOf(series, { pairs: ringsOf(grid, 'sample', series).pairs });
  const job: GridJob = { kind: 'analysis', ...stage, coefficients: [], values: [field.values] };
  await run(job, (kernels) => transformRings(kernels, stage, job.values, true), options);
  const sums = new Float64Array(2 * (mmax + 1) * grid.rows);
  const [{ values }] = stage.tiles;
  forEachRow(stage, (row, place) => {
    for (let order = 0; order <= mmax; order++) {
      sums[2 * (order * grid.rows + row)] = values[place + order * CELL_LENGTH];
      sums[2 * (order * grid.rows + row) + 1] = values[place + order * CELL_LENGTH + 1];
    }
  });
  return sums;
}
