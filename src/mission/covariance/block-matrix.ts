import { checkOptionNames } from '../../core/checks.js';
import { checkTerm, coefficientCount, pairIndex } from '../../core/layout.js';
import type { RunOptions } from '../../engine/options.js';
import { checkMatrixSize, matrixOf } from '../linalg/matrix.js';

/** A list of coefficients. A negative order names the sine term. */
export interface Terms {
  readonly degrees: Int32Array;
  readonly orders: Int32Array;
}

/** A symmetric matrix between some coefficients. */
export interface Block extends Terms {
  /** n² numbers, row by row; or just the n of the diagonal. */
  readonly values: Float64Array;
}

/** A symmetric matrix over coefficients that is zero outside its blocks. Treat the arrays as read-only. */
export class BlockMatrix {
  /** The highest degree. */
  readonly lmax: number;
  /** No coefficient is in two of them. */
  readonly blocks: readonly Block[];
  #places?: { readonly block: Int32Array; readonly row: Int32Array };

  /** @internal */
  constructor(lmax: number, blocks: readonly Block[]) {
    this.lmax = lmax;
    this.blocks = blocks;
  }

  /** The number of coefficients in the blocks. */
  get size(): number {
    return this.blocks.reduce((sum, { degrees }) => sum + degrees.length, 0);
  }

  /** The entry between two coefficients, or with one, on the diagonal. */
  get(degree: number, order: number, otherDegree = degree, otherOrder = order): number {
    checkTerm(this.lmax, degree, order);
    checkTerm(this.lmax, otherDegree, otherOrder);
    const { block, row } = this.#findPlaces();
    const [first, second] = [slotOf(this.lmax, degree, order), slotOf(this.lmax, otherDegree, otherOrder)];
    return block[first] < 0 || block[first] !== block[second]
      ? 0
      : entryOf(this.blocks[block[first]], row[first], row[second]);
  }

  /** The full matrix, by order, then cosine before sine, then by degree. Refused above `maxOutputBytes`, 2 GiB unless told. */
  toDense(options: Pick<RunOptions, 'maxOutputBytes'> = {}): Block {
    checkOptionNames('toDense', options, ['maxOutputBytes']);
    const { maxOutputBytes } = options;
    const { size } = this;
    checkMatrixSize(`A dense matrix of ${size} coefficients`, size * size, maxOutputBytes);
    const { terms, ranks } = mergeTerms(this.blocks);
    const { values } = matrixOf(size, size);
    for (const [index, block] of this.blocks.entries()) scatter(block, ranks[index], values, size);
    return { ...terms, values };
  }

  #findPlaces(): { readonly block: Int32Array; readonly row: Int32Array } {
    if (this.#places) return this.#places;
    const block = new Int32Array(coefficientCount(this.lmax)).fill(-1);
    const row = new Int32Array(block.length);
    for (const [index, terms] of this.blocks.entries()) {
      slotsOf(this.lmax, terms).forEach((slot, rank) => {
        block[slot] = index;
        row[slot] = rank;
      });
    }
    this.#places = { block, row };
    return this.#places;
  }
}

/** @internal */
export function isDiagonal({ degrees, values }: Block): boolean {
  return values.length === degrees.length;
}

/** @internal */
export function entryOf(block: Block, row: number, column: number): number {
  if (!isDiagonal(block)) return block.values[row * block.degrees.length + column];
  return row === column ? block.values[row] : 0;
}

/** @internal Where a coefficient is in the values of `Coefficients`. */
export function slotOf(lmax: number, degree: number, order: number): number {
  return pairIndex(lmax, degree, Math.abs(order)) + (order < 0 ? 1 : 0);
}

/** @internal */
export function slotsOf(lmax: number, { degrees, orders }: Terms): Int32Array {
  return degrees.map((degree, index) => slotOf(lmax, degree, orders[index]));
}

/** @internal Every coefficient from `lmin` to `lmax`: by order, then cosine before sine, then by degree. */
export function allTerms(lmin: number, lmax: number): Terms {
  const count = (lmax + 1) ** 2 - lmin ** 2;
  const [degrees, orders] = [new Int32Array(count), new Int32Array(count)];
  for (let order = 0, index = 0; order <= lmax; order++) {
    for (const signed of order === 0 ? [0] : [order, -order]) {
      for (let degree = Math.max(lmin, order); degree <= lmax; degree++, index++) {
        degrees[index] = degree;
        orders[index] = signed;
      }
    }
  }
  return { degrees, orders };
}

/** @internal */
export function selectTerms({ degrees, orders }: Terms, indices: ArrayLike<number>): Terms {
  const chosen = Int32Array.from(indices);
  return { degrees: chosen.map((index) => degrees[index]), orders: chosen.map((index) => orders[index]) };
}

/** @internal The indices of the terms that share a key, for each key as it first appears. */
export function groupTerms({ degrees, orders }: Terms, keyOf: (degree: number, order: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  degrees.forEach((degree, index) => {
    const key = keyOf(degree, orders[index]);
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  });
  return [...groups.values()];
}

/** @internal The terms of several lists in the sequence of `allTerms`, and where those of each list went. */
export function mergeTerms(lists: readonly Terms[]): { readonly terms: Terms; readonly ranks: Int32Array[] } {
  const ranks = lists.map(({ degrees }) => new Int32Array(degrees.length));
  const entries = lists.flatMap(({ degrees, orders }, list) =>
    Array.from(degrees, (degree, index) => ({ degree, order: orders[index], list, index })),
  );
  entries.sort((a, b) => Math.abs(a.order) - Math.abs(b.order) || b.order - a.order || a.degree - b.degree);
  for (const [rank, { list, index }] of entries.entries()) ranks[list][index] = rank;
  const degrees = Int32Array.from(entries, ({ degree }) => degree);
  return { terms: { degrees, orders: Int32Array.from(entries, ({ order }) => order) }, ranks };
}

/** @internal Writes a block into a larger square matrix, in which its terms have these ranks. */
export function scatter(block: Block, ranks: Int32Array, target: Float64Array, size: number): void {
  const { values } = block;
  const count = ranks.length;
  for (let row = 0; row < count; row++) {
    const start = ranks[row] * size;
    if (isDiagonal(block)) target[start + ranks[row]] = values[row];
    else for (let column = 0; column < count; column++) target[start + ranks[column]] = values[row * count + column];
  }
}
