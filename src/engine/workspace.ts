import { orderOffset } from '../core/layout.js';
import { ORDER_BLOCK, type Series, type Span } from './jobs.js';
import { checkStatus, type HeapArray, type Kernels } from './kernels.js';
import {
  CELL_LENGTH,
  countGroups,
  countPairs,
  forEachRing,
  GROUP_SIZE,
  groupsOf,
  PAIR_LENGTH,
  packRows,
  unpackRows,
} from './ring-pairs.js';

/** The part of a set of coefficients that holds a span of orders. */
export function ordersOf(coefficients: Float64Array, lmax: number, { first, end }: Span): Float64Array {
  return coefficients.subarray(orderOffset(lmax, first), orderOffset(lmax, end));
}

/** Stores the result of an analysis pass: the first pass overwrites, later ones add. */
export function mergePass(target: Float64Array, result: Float64Array, isFirstPass: boolean): void {
  if (isFirstPass) target.set(result);
  else for (let index = 0; index < result.length; index++) target[index] += result[index];
}

/** How many groups and orders of amplitudes a workspace holds at once. */
export interface Room {
  readonly groups: number;
  readonly orders: number;
}

/**
 * The heap memory for both stages on a list of ring pairs. Coefficients and values stay outside the heap and pass
 * through in blocks. Group g and order m have the cell (g mod groups, m mod orders) of the amplitudes.
 */
export class Workspace {
  readonly amplitudes: HeapArray;
  readonly #kernels: Kernels;
  readonly #series: Series;
  readonly #pairs: Float64Array;
  readonly #room: Room;
  readonly #heapPairs: HeapArray;
  readonly #factors: HeapArray;
  readonly #block: HeapArray;
  readonly #rows: HeapArray;

  constructor(kernels: Kernels, series: Series, pairs: Float64Array, room: Room) {
    let rowsLength = 0;
    for (let group = countGroups(pairs) - 1; group >= 0; group--) {
      rowsLength = Math.max(rowsLength, forEachRing(groupsOf(pairs, group, group + 1)));
    }
    [this.#heapPairs, this.#factors, this.#block, this.#rows, this.amplitudes] = kernels.allocate(
      pairs.length,
      series.lmax + 1,
      orderOffset(series.lmax, Math.min(series.lmax + 1, ORDER_BLOCK)),
      rowsLength,
      room.groups * room.orders * CELL_LENGTH,
    );
    this.#heapPairs.view().set(pairs);
    this.#factors.view().set(series.degreeFactors);
    this.#kernels = kernels;
    this.#series = series;
    this.#pairs = pairs;
    this.#room = room;
  }

  release(): void {
    this.#kernels.release(this.#heapPairs);
  }

  /** The amplitudes of one group for a span of orders. Valid until the next call of a kernel. */
  cells(group: number, { first, end }: Span): Float64Array {
    const start = this.#cellIndex(group, first);
    return this.amplitudes.view(start, start + (end - first) * CELL_LENGTH);
  }

  /** Legendre stage from the `coefficients` of a block of orders to amplitudes. */
  synthesizeOrders(block: Span, coefficients: Float64Array): void {
    this.#block.view().set(coefficients);
    this.#runLegendre('legendre_synthesize', block);
  }

  /** Legendre stage from amplitudes to the `coefficients` of a block of orders. */
  analyzeOrders(block: Span, coefficients: Float64Array, isFirstPass: boolean): void {
    this.#runLegendre('legendre_analyze', block);
    mergePass(coefficients, this.#block.view(0, coefficients.length), isFirstPass);
  }

  /** Fourier stage from the amplitudes of a group to its rings in `values`. */
  synthesizeGroup(group: number, values: Float64Array): void {
    this.#runFourier('fourier_synthesize', group);
    unpackRows(groupsOf(this.#pairs, group, group + 1), this.#rows.view(), values);
  }

  /** Fourier stage from the rings of a group in `values` to its amplitudes. */
  analyzeGroup(group: number, values: Float64Array): void {
    packRows(groupsOf(this.#pairs, group, group + 1), values, this.#rows.view());
    this.#runFourier('fourier_analyze', group);
  }

  /** Fourier stage for points: adds a block of orders to `sums`. */
  addOrders({ first, end }: Span, sums: HeapArray): void {
    const count = countPairs(this.#pairs);
    const { amplitudes } = this;
    this.#kernels.exports.points_add_orders(
      this.#heapPairs.pointer,
      count,
      first,
      end,
      amplitudes.pointer,
      this.#room.orders,
      sums.pointer,
    );
  }

  #cellIndex(group: number, order: number): number {
    const { groups, orders } = this.#room;
    return ((group % groups) * orders + (order % orders)) * CELL_LENGTH;
  }

  #runLegendre(name: 'legendre_synthesize' | 'legendre_analyze', { first, end }: Span): void {
    const { lmax, flags } = this.#series;
    const status = this.#kernels.exports[name](
      this.#heapPairs.pointer,
      countPairs(this.#pairs),
      lmax,
      first,
      end,
      flags,
      this.#factors.pointer,
      this.#block.pointer,
      this.amplitudes.at(this.#cellIndex(0, first)),
      this.#room.orders,
    );
    checkStatus(status);
  }

  #runFourier(name: 'fourier_synthesize' | 'fourier_analyze', group: number): void {
    const status = this.#kernels.exports[name](
      this.#heapPairs.at(group * GROUP_SIZE * PAIR_LENGTH),
      Math.min(GROUP_SIZE, countPairs(this.#pairs) - group * GROUP_SIZE),
      this.#series.lmax,
      this.amplitudes.at(this.#cellIndex(group, 0)),
      this.#rows.pointer,
    );
    checkStatus(status);
  }
}
