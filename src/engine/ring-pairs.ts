// The layouts that native/tesseral.h defines.
import type { RealArray } from '../core/buffers.js';
import type { Parallels } from '../core/grids/parallels.js';

/** A grid as the kernels see it. */
export interface Rings {
  /** A list of RingPair. */
  readonly pairs: Float64Array;
  /** A Meridian, if the Legendre stage is to run on rings of its own. */
  readonly meridian?: Float64Array;
}

/** The fields of a RingPair, as indices into its numbers. */
export const PAIR = {
  cosine: 0,
  sine: 1,
  radiusRatio: 2,
  weight: 3,
  columns: 4,
  counted: 5,
  period: 6,
  origin: 7,
  step: 8,
  north: 9,
  south: 10,
} as const;

/** Numbers in a RingPair. */
export const PAIR_LENGTH = 11;

/** The offset of a ring that the grid lacks. */
export const ABSENT = -1;

/** Ring pairs whose amplitudes are stored together. */
export const GROUP_SIZE = 8;

/** Numbers in the amplitudes of one group and one order. */
export const CELL_LENGTH = 4 * GROUP_SIZE;

export function countPairs(pairs: Float64Array): number {
  return pairs.length / PAIR_LENGTH;
}

export function countGroups(pairs: Float64Array): number {
  return Math.ceil(countPairs(pairs) / GROUP_SIZE);
}

/** A view of the pairs in the groups from `first` up to `end`. */
export function groupsOf(pairs: Float64Array, first: number, end: number): Float64Array {
  return pairs.subarray(first * GROUP_SIZE * PAIR_LENGTH, end * GROUP_SIZE * PAIR_LENGTH);
}

/**
 * Calls `visit` for both rings of each pair, with its offset in the field (or ABSENT), its offset in the packed rows
 * that the Fourier stage uses, and its length. Returns the length of the packed rows.
 */
export function forEachRing(
  pairs: Float64Array,
  visit?: (offset: number, packedOffset: number, columns: number) => void,
): number {
  let packedOffset = 0;
  for (let start = 0; start < pairs.length; start += PAIR_LENGTH) {
    const columns = pairs[start + PAIR.columns];
    visit?.(pairs[start + PAIR.north], packedOffset, columns);
    visit?.(pairs[start + PAIR.south], packedOffset + columns, columns);
    packedOffset += 2 * columns;
  }
  return packedOffset;
}

/** Copies rings from a field into packed rows. An absent ring becomes zeros. */
export function packRows(pairs: Float64Array, values: RealArray, rows: Float64Array): Float64Array {
  forEachRing(pairs, (offset, packedOffset, columns) => {
    if (offset === ABSENT) rows.fill(0, packedOffset, packedOffset + columns);
    else rows.set(values.subarray(offset, offset + columns), packedOffset);
  });
  return rows;
}

/** Copies packed rows to their places in a field. */
export function unpackRows(pairs: Float64Array, rows: Float64Array, values: RealArray): void {
  forEachRing(pairs, (offset, packedOffset, columns) => {
    if (offset !== ABSENT) values.set(rows.subarray(packedOffset, packedOffset + columns), offset);
  });
}

/** The same pairs, for a field that consists of just their packed rows. */
export function rebasePairs(pairs: Float64Array): Float64Array {
  const rebased = pairs.slice();
  for (let start = 0, offset = 0; start < pairs.length; start += PAIR_LENGTH) {
    const columns = pairs[start + PAIR.columns];
    rebased[start + PAIR.north] = offset;
    rebased[start + PAIR.south] = offset + columns;
    offset += 2 * columns;
  }
  return rebased;
}

/** The indices of parallels in the sequence that the kernels need: from the equator to the poles. */
export function sortFromEquator(cosine: Float64Array, sine: Float64Array): Uint32Array {
  return Uint32Array.from(sine.keys()).sort(
    (left, right) => sine[right] - sine[left] || Math.abs(cosine[left]) - Math.abs(cosine[right]),
  );
}

/** Points in the sequence `sorted`, each as a ring of one value, whose offset is its index. */
export function pairsOfPoints(
  { cosine, sine, radiusRatio }: Parallels,
  longitudes: Float64Array,
  sorted: Uint32Array,
): Float64Array {
  const pairs = new Float64Array(sorted.length * PAIR_LENGTH);
  sorted.forEach((point, rank) => {
    const start = rank * PAIR_LENGTH;
    pairs[start + PAIR.cosine] = Math.abs(cosine[point]);
    pairs[start + PAIR.sine] = sine[point];
    pairs[start + PAIR.radiusRatio] = radiusRatio?.[point] ?? 1;
    pairs[start + PAIR.weight] =
      pairs[start + PAIR.columns] =
      pairs[start + PAIR.counted] =
      pairs[start + PAIR.period] =
        1;
    pairs[start + PAIR.origin] = longitudes[point];
    pairs[start + PAIR.step] = 360;
    pairs[start + PAIR.north] = cosine[point] < 0 ? ABSENT : point;
    pairs[start + PAIR.south] = cosine[point] < 0 ? point : ABSENT;
  });
  return pairs;
}
