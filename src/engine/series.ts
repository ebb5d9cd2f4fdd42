// Which coefficients a job reads or writes, and how they are packed for the kernels.
import { pairIndex } from '../core/layout.js';

export const FLAG_RADIAL = 1;
export const FLAG_CONDON_SHORTLEY = 2;
export const FLAG_FLOAT32 = 4;

/** Real fields in one job. Without radial weights, several orders of each share a recurrence already. */
export function maxComponents(isRadial?: boolean): number {
  return isRadial ? 16 : 4;
}

/** The orders firstOrder + i·orderStep for i < orderCount, each up to degree lmax. */
export interface Series {
  readonly lmax: number;
  /** The degree of the arrays that hold the coefficients: lmax or more. */
  readonly storedLmax: number;
  readonly firstOrder: number;
  readonly orderStep: number;
  readonly orderCount: number;
  readonly spin: number;
  /** How many sets there are. With spin they come in pairs, gradient and curl. */
  readonly components: number;
  readonly flags: number;
  /** A factor for each degree. */
  readonly degreeFactors: Float64Array;
}

/** From `first` up to, but without, `end`. Spans of orders count the i of a series. */
export interface Span {
  readonly first: number;
  readonly end: number;
}

/** Cuts a span into pieces of `size`, and a rest. */
export function cut({ first, end }: Span, size: number): Span[] {
  const pieces: Span[] = [];
  for (let start = first; start < end; start += size) pieces.push({ first: start, end: Math.min(end, start + size) });
  return pieces;
}

/** Whether several orders share a recurrence (native/legendre/lowering.h). */
export function hasFamilies({ spin, orderStep, flags }: Series): boolean {
  return spin <= 2 && orderStep === 1 && !(flags & FLAG_RADIAL);
}

/**
 * Orders in one call of the Legendre stage: fewer at high degree, so that a call stays near ten milliseconds, but whole
 * families.
 */
export function blockSize(series: Series): number {
  const { lmax, spin, flags, components, orderCount } = series;
  const halvings = Math.ceil(Math.log2(((lmax + 1) / 1100) ** 2 * components * (spin > 2 ? 2 : 1)));
  const mostHalvings = flags & FLAG_FLOAT32 ? 0 : hasFamilies(series) ? 1 : 3;
  return Math.min(orderCount, 32 / 2 ** Math.max(0, Math.min(mostHalvings, halvings)));
}

export function allOrders({ orderCount }: Series): Span {
  return { first: 0, end: orderCount };
}

/** How many numbers a span of orders has in one component. */
export function packedLength({ lmax, firstOrder, orderStep }: Series, { first, end }: Span): number {
  return (end - first) * (2 * (lmax + 1 - firstOrder) - (first + end - 1) * orderStep);
}

/** Calls `visit` with views of the stored and the packed numbers of each unbroken run in a block of orders. */
function forEachRun(
  series: Series,
  block: Span,
  sets: readonly Float64Array[],
  packed: Float64Array,
  visit: (stored: Float64Array, packed: Float64Array) => void,
): void {
  const { lmax, storedLmax, firstOrder, orderStep } = series;
  const runs = lmax === storedLmax && orderStep === 1 ? [block] : cut(block, 1);
  let offset = 0;
  for (const set of sets) {
    for (const run of runs) {
      const order = firstOrder + run.first * orderStep;
      const start = pairIndex(storedLmax, order, order);
      const length = packedLength(series, run);
      visit(set.subarray(start, start + length), packed.subarray(offset, offset + length));
      offset += length;
    }
  }
}

export function packOrders(series: Series, block: Span, sets: readonly Float64Array[], packed: Float64Array): void {
  forEachRun(series, block, sets, packed, (stored, part) => part.set(stored));
}

/** Stores the result of an analysis pass: the first pass overwrites, later ones add. */
export function unpackOrders(
  series: Series,
  block: Span,
  packed: Float64Array,
  sets: readonly Float64Array[],
  isFirstPass: boolean,
): void {
  forEachRun(series, block, sets, packed, (stored, part) => {
    if (isFirstPass) stored.set(part);
    else for (let index = 0; index < part.length; index++) stored[index] += part[index];
  });
}
