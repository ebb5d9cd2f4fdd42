// What the engine is asked to do, how much it costs, and how it is cut up. The cuts that change rounding (passes,
// blocks of orders, batches of points) depend on the job alone, so any number of workers gives the same bits.
import type { RealArray } from '../core/buffers.js';
import type { Parallels } from '../core/grids/parallels.js';
import type { CallJob } from './calls.js';
import { CELL_LENGTH, countGroups, countPairs, forEachRing, groupsOf, type Rings } from './ring-pairs.js';
import { allOrders, cut, FLAG_RADIAL, packedLength, type Series, type Span } from './series.js';

/** A synthesis writes `values`; an analysis, its transpose, writes `coefficients`. Each has an array per component. */
export interface GridJob {
  readonly kind: 'synthesis' | 'analysis';
  readonly series: Series;
  readonly rings: Rings;
  readonly coefficients: readonly Float64Array[];
  readonly values: readonly RealArray[];
}

export interface PointJob {
  readonly kind: 'points';
  readonly series: Series;
  readonly coefficients: readonly Float64Array[];
  readonly parallels: Parallels;
  /** Degrees. */
  readonly longitudes: Float64Array;
  readonly values: readonly Float64Array[];
}

export type Job = GridJob | PointJob | CallJob;

/** Cuts 0 … count into the fewest equal pieces of at most `limit`. */
function cutEvenly(count: number, limit: number): Span[] {
  return cut({ first: 0, end: count }, Math.ceil(count / Math.ceil(count / Math.max(1, Math.floor(limit)))));
}

/** So many amplitudes always go in one pass. */
export const SMALL_AMPLITUDE_COUNT = 2 ** 17;

/** How many numbers the amplitudes of all orders on these rings take. */
export function amplitudeCount({ components, orderCount }: Series, { pairs }: Rings): number {
  return components * countGroups(pairs) * orderCount * CELL_LENGTH;
}

/**
 * The rings of each pass. A pass holds the amplitudes of all orders between the two stages. Every pass sets up the
 * recurrences anew, so passes are as large as keeps that memory well below the size of input and output.
 */
export function passesOf({ series, rings, coefficients, values }: GridJob, maxHeapBytes: number): Rings[] {
  if (rings.meridian) return [rings];
  const data = series.components * (coefficients[0].length + values[0].length);
  const wanted = Math.min(Math.max(SMALL_AMPLITUDE_COUNT, 0.7 * data), maxHeapBytes / 16);
  const groupCount = countGroups(rings.pairs);
  const groups = Math.min((wanted * groupCount) / amplitudeCount(series, rings), 144);
  return cutEvenly(groupCount, groups).map(({ first, end }) => ({ pairs: groupsOf(rings.pairs, first, end) }));
}

/** The points of each batch: enough to outweigh setting up the recurrences, few enough to finish soon. */
export function batchesOf({ series, longitudes }: PointJob): Span[] {
  return cutEvenly(longitudes.length, Math.max(64, Math.min(1024, 2 ** 30 / (series.lmax + 1) ** 2)));
}

// Costs are rough milliseconds on one core. They steer scheduling and progress.

export function legendreCost(series: Series, pairCount: number, orders: Span): number {
  const { spin, components, flags } = series;
  const work = spin > 2 ? 2 + 1.4 * components : (flags & FLAG_RADIAL ? 1 : 0.1) + 0.7 * components;
  return pairCount * (1.5e-7 * work * packedLength(series, orders) + 5e-6 * components * (orders.end - orders.first));
}

/** The Legendre stage of a grid, with its resampling. */
export function ordersCost(series: Series, { pairs, meridian }: Rings, orders: Span): number {
  if (!meridian) return legendreCost(series, countPairs(pairs), orders);
  const resampling = 3e-5 * series.components * (orders.end - orders.first) * countPairs(pairs);
  return legendreCost(series, series.lmax / 2, orders) + resampling;
}

/** The Fourier stage of one group, on average. */
export function groupCost({ components, orderCount }: Series, { pairs }: Rings): number {
  return (5e-6 * components * (forEachRing(pairs) + countPairs(pairs) * orderCount)) / countGroups(pairs);
}

export function pointsCost({ components, orderCount }: Series, pointCount: number): number {
  return pointCount * (3e-4 + 5e-6 * components * orderCount);
}

export function costOf(job: Job): number {
  if (job.kind === 'calls') return job.costs.reduce((sum, cost) => sum + cost, 0);
  const { series } = job;
  if (job.kind === 'points') {
    return legendreCost(series, job.longitudes.length, allOrders(series)) + pointsCost(series, job.longitudes.length);
  }
  return ordersCost(series, job.rings, allOrders(series)) + groupCost(series, job.rings) * countGroups(job.rings.pairs);
}

/** The job for a span of the points. Its coordinates are copies, so that a message carries no more than these. */
export function slicePoints(job: PointJob, { first, end }: Span): PointJob {
  const { cosine, sine, radiusRatio } = job.parallels;
  return {
    ...job,
    parallels: {
      cosine: cosine.slice(first, end),
      sine: sine.slice(first, end),
      radiusRatio: radiusRatio?.slice(first, end),
    },
    longitudes: job.longitudes.slice(first, end),
    values: job.values.map((values) => values.subarray(first, end)),
  };
}
