// Many points at once: a synthesis on an oversampled grid, sharpened beforehand, and then a window around each point
// (Reinecke, Belkner and Carron 2023). That costs lmax³ + points in place of lmax² × points.

import { allocateValues } from '../../core/buffers.js';
import type { Coefficients } from '../../core/coefficients.js';
import { fejerGrid } from '../../core/grids/grids.js';
import { DEFAULT_MAX_OUTPUT_BYTES } from '../../core/limits.js';
import { withoutFactors } from '../../core/numerics/factors.js';
import { inSlices } from '../../engine/breathe.js';
import type { CallJob, KernelCall } from '../../engine/calls.js';
import { legendreCost, pointsCost } from '../../engine/jobs.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { allOrders, cut, type Series, type Span } from '../../engine/series.js';
import { execute } from '../routes/execute.js';
import { jobsOf } from '../routes/grid-transform.js';
import { ringsOf } from '../routes/rings.js';
import type { Operator } from '../routes/series.js';
import { MAX_WIDTH, type Window, widthFor } from './window.js';

/** Degrees. */
export interface Places {
  readonly latitudes: Float64Array;
  readonly longitudes: Float64Array;
}

/** Points that lie in one band of rows, and the rows that their windows reach. */
interface Batch {
  readonly points: Uint32Array;
  readonly rows: Span;
}

/** Rounding in the oversampled grid allows no better. */
export const BEST_ACCURACY = 1e-13;

const BAND_ROWS = 64;
const BUCKET_COLUMNS = 64;
const BATCH_POINTS = 2 ** 15;
const SLICE = 2 ** 16;

const windowCost = (width: number): number => 1e-4 + 1e-6 * width * width;

/** The smallest multiple of 4 from `minimum` on that is a product of 2, 3 and 5. */
function smoothLength(minimum: number): number {
  for (let length = 4 * Math.ceil(minimum / 4); ; length += 4) {
    if (withoutFactors(length, [2, 3, 5]) === 1) return length;
  }
}

/** What direct sums cost. They are exact, and so have a head start. */
export function directCost(series: Series, pointCount: number): number {
  return (legendreCost(series, pointCount, allOrders(series)) + pointsCost(series, pointCount)) / 1.5;
}

type WindowShape = Pick<Window, 'length' | 'width'> & { readonly cost: number };

/** The cheapest window that reaches `accuracy`, unless the grids of `setCount` sets would be too large. */
export function cheapestWindow(
  series: Series,
  setCount: number,
  pointCount: number,
  accuracy: number,
  maxBytes: number = DEFAULT_MAX_OUTPUT_BYTES,
): WindowShape | undefined {
  if (accuracy < BEST_ACCURACY) return undefined;
  const { lmax, components } = series;
  let best: WindowShape | undefined;
  for (const oversampling of [1.5, 2]) {
    const length = smoothLength(Math.max(oversampling * (2 * lmax + 1), 4 * MAX_WIDTH));
    const width = widthFor(accuracy, Math.min(2, length / (2 * lmax + 1)));
    const size = length ** 2 / 2;
    const cost =
      1 +
      legendreCost(series, lmax / 2, allOrders(series)) +
      components * (2e-5 * size + pointCount * windowCost(width));
    const fits = width <= MAX_WIDTH && 8 * size * setCount <= maxBytes;
    if (fits && cost < (best?.cost ?? Infinity)) best = { cost, length, width };
  }
  return best;
}

const rowOf = (latitude: number, length: number): number => ((90 - latitude) * length) / 360 - 0.5;

function columnOf(longitude: number, length: number): number {
  const turns = (Math.abs(longitude) < 360 ? longitude : longitude % 360) / 360;
  return (turns < 0 ? turns + 1 : turns) * length;
}

/** A counting sort by band of rows and then by columns, so that neighbouring windows find their nodes in the cache. */
async function sortIntoBatches(
  { length, width }: Window,
  { latitudes, longitudes }: Places,
  signal?: AbortSignal,
): Promise<Batch[]> {
  const bands = cut({ first: 0, end: length / 2 }, BAND_ROWS);
  const buckets = Math.floor(length / BUCKET_COLUMNS) + 1;
  const keys = new Uint32Array(latitudes.length);
  const starts = new Uint32Array(bands.length * buckets + 1);
  await inSlices(keys.length, SLICE, signal, (first, end) => {
    for (let point = first; point < end; point++) {
      const band = Math.floor(Math.max(0, rowOf(latitudes[point], length)) / BAND_ROWS);
      keys[point] = band * buckets + Math.floor(columnOf(longitudes[point], length) / BUCKET_COLUMNS);
      starts[keys[point] + 1]++;
    }
  });
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const sorted = new Uint32Array(keys.length);
  const batches = bands.flatMap((band, index) => {
    const rows = { first: Math.max(0, band.first - width / 2), end: Math.min(length / 2, band.end + width / 2) };
    const members = { first: starts[index * buckets], end: starts[(index + 1) * buckets] };
    return cut(members, BATCH_POINTS).map(({ first, end }) => ({ points: sorted.subarray(first, end), rows }));
  });
  await inSlices(keys.length, SLICE, signal, (first, end) => {
    for (let point = first; point < end; point++) sorted[starts[keys[point]]++] = point;
  });
  return batches;
}

/** The arguments that both kernels begin with. */
function describe(
  window: Window,
  spin: number,
  { latitudes, longitudes }: Places,
  { points, rows }: Batch,
): KernelCall['arguments'] {
  const { length, width, terms, polynomials } = window;
  const positions = new Float64Array(2 * points.length);
  for (let rank = 0; rank < points.length; rank++) {
    positions[2 * rank] = rowOf(latitudes[points[rank]], length);
    positions[2 * rank + 1] = columnOf(longitudes[points[rank]], length);
  }
  return [
    length,
    rows.first,
    spin % 2 ? -1 : 1,
    width,
    terms,
    { input: polynomials },
    points.length,
    { input: positions },
  ];
}

/** Between one oversampled grid and the values at the points. */
function windowJob(
  isForward: boolean,
  window: Window,
  spin: number,
  places: Places,
  batches: readonly Batch[],
  grid: Float64Array,
  values: Float64Array,
): CallJob {
  const rowsOf = ({ rows }: Batch): Float64Array => grid.subarray(rows.first * window.length, rows.end * window.length);
  const costs = batches.map((batch) => batch.points.length * windowCost(window.width) + 1e-6 * rowsOf(batch).length);
  const waiting = new Map<number, Float64Array>();
  let next = 0;
  return {
    kind: 'calls',
    costs,
    prepare(index) {
      const batch = batches[index];
      const common = describe(window, spin, places, batch);
      if (isForward)
        return {
          name: 'points_interpolate',
          arguments: [...common, { input: rowsOf(batch) }, { output: batch.points.length }],
        };
      const input = new Float64Array(batch.points.length).map((_, rank) => values[batch.points[rank]]);
      return { name: 'points_spread', arguments: [...common, { input }, { output: rowsOf(batch).length }] };
    },
    finish(index, [result]) {
      const { points } = batches[index];
      if (isForward) for (let rank = 0; rank < points.length; rank++) values[points[rank]] = result[rank];
      else waiting.set(index, result);
      // Bands overlap. They are added in sequence, so that rounding does not depend on which worker was faster.
      for (let part = waiting.get(next); part; part = waiting.get(++next)) {
        const rows = rowsOf(batches[next]);
        for (let node = 0; node < part.length; node++) rows[node] += part[node];
        waiting.delete(next);
      }
    },
  };
}

/** From the sets to the values at the points (`synthesis`), or the transpose. All sets have the window's degree or less. */
export async function transformThroughGrid(
  kind: 'synthesis' | 'analysis',
  operator: Operator,
  window: Window,
  sets: readonly Coefficients[],
  places: Places,
  values: readonly Float64Array[],
  options: RunOptions,
): Promise<void> {
  const grid = fejerGrid({ rows: window.length / 2, columns: window.length });
  const fields = sets.map(() => allocateValues(grid.size));
  const batches = await sortIntoBatches(window, places, options.signal);
  const stages = [
    jobsOf(kind, operator, sets, fields, (series) => ringsOf(grid, 'sample', series, { filter: window.filter })),
    fields.map((field, index) =>
      windowJob(kind === 'synthesis', window, operator.spin, places, batches, field, values[index]),
    ),
  ];
  if (kind === 'analysis') stages.reverse();
  for (const [index, jobs] of stages.entries()) await execute(jobs, partOf(options, index, 2));
}
