// What the engine is asked to do, how much it costs, and how it is cut up. The cuts that change rounding (passes,
// blocks of orders, batches of points) depend on the job alone, so any number of workers gives the same bits.
import type { Parallels } from '../core/parallels.js';
import type { CallJob } from './calls.js';
import { FLAG_RADIAL } from './kernels.js';
import { CELL_LENGTH, countGroups, countPairs, groupsOf } from './ring-pairs.js';

/** How the kernels read or write a set of coefficients. */
export interface Series {
  readonly lmax: number;
  readonly flags: number;
  /** A factor for each degree. */
  readonly degreeFactors: Float64Array;
}

/** A synthesis writes `values`, an analysis `coefficients`. */
export interface GridJob {
  readonly kind: 'synthesis' | 'analysis';
  readonly series: Series;
  readonly coefficients: Float64Array;
  readonly pairs: Float64Array;
  readonly values: Float64Array;
}

export interface PointJob {
  readonly kind: 'points';
  readonly series: Series;
  readonly coefficients: Float64Array;
  readonly parallels: Parallels;
  /** Degrees. */
  readonly longitudes: Float64Array;
  readonly values: Float64Array;
}

export type Job = GridJob | PointJob | CallJob;

/** From `first` up to, but without, `end`. */
export interface Span {
  readonly first: number;
  readonly end: number;
}

/** Orders in one call of the Legendre stage. */
export const ORDER_BLOCK = 32;

/** Cuts a span into pieces of `size`, and a rest. */
export function cut({ first, end }: Span, size: number): Span[] {
  const pieces: Span[] = [];
  for (let start = first; start < end; start += size) pieces.push({ first: start, end: Math.min(end, start + size) });
  return pieces;
}

/** Cuts 0 … count into the fewest equal pieces of at most `limit`. */
function cutEvenly(count: number, limit: number): Span[] {
  return cut({ first: 0, end: count }, Math.ceil(count / Math.ceil(count / Math.max(1, Math.floor(limit)))));
}

export function allOrders({ lmax }: Series): Span {
  return { first: 0, end: lmax + 1 };
}

/**
 * The ring pairs of each pass. A pass holds the amplitudes of all orders between the two stages. Every pass sets up
 * the recurrences anew, so passes are as large as keeps that memory well below the size of input and output.
 */
export function passesOf({ series, pairs, coefficients, values }: GridJob, maxHeapBytes: number): Float64Array[] {
  const wanted = Math.max(2 ** 20, 0.7 * (coefficients.byteLength + values.byteLength));
  const groupBytes = (series.lmax + 1) * CELL_LENGTH * Float64Array.BYTES_PER_ELEMENT;
  const groups = Math.min(Math.min(wanted, maxHeapBytes / 2) / groupBytes, 96);
  return cutEvenly(countGroups(pairs), groups).map(({ first, end }) => groupsOf(pairs, first, end));
}

/** The points of each batch: enough to outweigh setting up the recurrences, few enough to finish soon. */
export function batchesOf({ series, longitudes }: PointJob): Span[] {
  return cutEvenly(longitudes.length, Math.max(64, Math.min(1024, 2 ** 30 / (series.lmax + 1) ** 2)));
}

// Costs are rough milliseconds on one core. They steer scheduling and progress, never results.

export function legendreCost({ lmax, flags }: Series, pairCount: number, { first, end }: Span): number {
  const coefficients = (end - first) * (lmax + 1 - (first + end - 1) / 2);
  return pairCount * ((flags & FLAG_RADIAL ? 4.5e-7 : 3e-7) * coefficients + 5e-6 * (end - first));
}

export function fourierCost({ lmax }: Series, pairCount: number, valueCount: number): number {
  return 5e-6 * (valueCount + pairCount * lmax);
}

export function pointsCost({ lmax }: Series, pointCount: number): number {
  return pointCount * (3e-4 + 5e-6 * lmax);
}

export function costOf(job: Job): number {
  if (job.kind === 'calls') return job.costs.reduce((sum, cost) => sum + cost, 0);
  const { series, values } = job;
  const orders = allOrders(series);
  if (job.kind === 'points') return legendreCost(series, values.length, orders) + pointsCost(series, values.length);
  const pairCount = countPairs(job.pairs);
  return legendreCost(series, pairCount, orders) + fourierCost(series, pairCount, values.length);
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
    values: job.values.subarray(first, end),
  };
}
