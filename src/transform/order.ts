// The two stages on their own: one order without an FFT, and the Fourier amplitudes of a field's rows.

import type { RealArray } from '../core/buffers.js';
import { checkInstance, checkInteger, checkObject, invalidArgument } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import { type Convention, resolveConvention } from '../core/conventions.js';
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
import { explain } from './routes/execute.js';
import { checkField } from './routes/grid-transform.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import { type Rule, ringsOf } from './routes/rings.js';
import type { Route } from './routes/route.js';
import { checkCoefficients, finishWriting, operatorOf, seriesOf, valuesToRead } from './routes/series.js';

/** The factors of cos mλ and of sin mλ on each row of a grid. */
export interface Amplitudes {
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
}

/** Which order a transform of one order treats, and to which degree. */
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

/** A route whose arrays hold the amplitudes of one order: the cosines of all rows, then the sines. */
export function orderRoute(grid: Grid, rule: Rule, options: OrderOptions): Route<Amplitudes> {
  checkRunOptions(options);
  const { order } = options;
  checkInteger('order', order, 0);
  const rows = rowsOf(grid);
  const operator = operatorOf(rule, 0, { lmax: options.lmax, mmax: 0 });
  return {
    rule,
    size: 2 * rows.size,
    degree: () => analysisDegree(rows, operator),
    cosines: () => Float64Array.from([...rows.parallels.sine, ...rows.parallels.sine]),
    wrap: (values) => ({
      cosine: values.subarray(0, rows.size) as Float64Array,
      sine: values.subarray(rows.size) as Float64Array,
    }),
    unwrap(name, amplitudes) {
      checkObject(name, amplitudes);
      const { cosine, sine } = amplitudes;
      const count = countPoints({ "The grid's list of rows": rows.latitudes, cosine, sine });
      return Float64Array.from([...readCoordinate('cosine', cosine, count), ...readCoordinate('sine', sine, count)]);
    },
    async run(kind, harmonics, sets, values, runOptions) {
      const series = { ...seriesOf({ ...operator, ...harmonics }, sets), firstOrder: order };
      if (order > series.lmax) throw invalidArgument('order', `at most lmax, ${series.lmax}`, order);
      const rings = ringsOf(rows, rule, series);
      if (kind === 'synthesis') await sumOrder(stageOf(series, { pairs: rings.pairs }), sets, values, runOptions);
      else await integrateOrder(stageOf(series, rings), sets, values, runOptions);
    },
  };
}

/** Calls `visit` with each component's array of amplitudes, and with its part of the tile. */
function forEachComponent(
  { tiles: [tile] }: Stage,
  arrays: readonly RealArray[],
  visit: (amplitudes: RealArray, cells: Float64Array) => void,
): void {
  const length = tile.values.length / arrays.length;
  for (const [index, amplitudes] of arrays.entries()) visit(amplitudes, tile.values.subarray(index * length));
}

async function sumOrder(
  stage: Stage,
  sets: readonly Coefficients[],
  outputs: readonly RealArray[],
  options: RunOptions,
): Promise<void> {
  const coefficients = sets.map((set) => valuesToRead(set, 'sample'));
  const job: GridJob = { kind: 'synthesis', ...stage, coefficients, values: [] };
  await run(job, (kernels) => synthesizeOrders(kernels, stage, coefficients), options);
  forEachComponent(stage, outputs, (amplitudes, cells) =>
    forEachRow(stage, (row, place) => {
      amplitudes[row] = cells[place];
      amplitudes[amplitudes.length / 2 + row] = cells[place + 1];
    }),
  );
}

async function integrateOrder(
  stage: Stage,
  sets: readonly Coefficients[],
  inputs: readonly RealArray[],
  options: RunOptions,
): Promise<void> {
  const { series } = stage;
  const meanSquare = series.firstOrder === 0 ? 1 : 0.5; // of cos mλ
  forEachComponent(stage, inputs, (amplitudes, cells) =>
    forEachRow(stage, (row, place, weight) => {
      cells[place] = meanSquare * weight * amplitudes[row];
      cells[place + 1] = series.firstOrder === 0 ? 0 : meanSquare * weight * amplitudes[amplitudes.length / 2 + row];
    }),
  );
  const results = sets.map(({ values }) => values.fill(0));
  const work = (kernels: Kernels): Steps =>
    analyzeOrders(kernels, stage, (block, packed) => unpackOrders(series, block, packed, results, true));
  await run({ kind: 'analysis', ...stage, coefficients: [], values: inputs }, work, options);
  for (const set of sets) finishWriting(set, 'integrate');
}

/** The part of a series that has one order, on the rows of a grid, whose columns do not matter. */
export async function synthesizeOrder(
  coefficients: Coefficients,
  grid: Grid,
  options: OrderOptions,
): Promise<Amplitudes> {
  checkTransformOptions('synthesizeOrder', beyondInput(options, coefficients), OPTIONS.order);
  checkCoefficients(coefficients);
  const route = orderRoute(grid, 'sample', options);
  const values = new Float64Array(route.size);
  await route.run('synthesis', { spin: 0 }, [coefficients], [values], options);
  return route.wrap(values, coefficients.lmax);
}

/** The inverse of `synthesizeOrder` on a grid that `analyze` accepts. The other orders of the result are zero. */
export async function analyzeOrder(
  amplitudes: Amplitudes,
  grid: Grid,
  options: OrderOptions & Partial<Convention>,
): Promise<Coefficients> {
  checkTransformOptions('analyzeOrder', options, OPTIONS.order, OPTIONS.convention);
  const route = orderRoute(grid, 'integrate', options);
  const result = Coefficients.zeros(route.degree(), resolveConvention(options));
  await route.run('analysis', { spin: 0 }, [result], [route.unwrap('amplitudes', amplitudes)], options);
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
