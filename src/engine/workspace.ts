import type { RealArray } from '../core/buffers.js';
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
  type Rings,
  unpackRows,
} from './ring-pairs.js';
import { blockSize, packedLength, packOrders, type Series, type Span } from './series.js';

/** How many groups and orders of amplitudes a workspace holds at once. */
export interface Room {
  readonly groups: number;
  readonly orders: number;
}

/** Room for the nine 32-bit integers of a Block. */
export const BLOCK_LENGTH = 5;

/** The Block for a span of orders. */
export function describeBlock(series: Series, { first, end }: Span, { groups, orders }: Room): number[] {
  const { lmax, spin, flags, components, firstOrder, orderStep } = series;
  return [
    lmax,
    spin,
    flags,
    components,
    firstOrder + first * orderStep,
    orderStep,
    end - first,
    orders,
    groups * orders,
  ];
}

/**
 * The heap memory for both stages on a list of ring pairs. Coefficients and values stay outside the heap and pass
 * through in blocks. Group g and order i have the cell (g mod groups, i mod orders) of a component's amplitudes.
 */
export class Workspace {
  readonly #kernels: Kernels;
  readonly #series: Series;
  readonly #pairs: Float64Array;
  readonly #room: Room;
  readonly #heap: Record<'block' | 'pairs' | 'meridian' | 'factors' | 'packed' | 'rows' | 'amplitudes', HeapArray>;

  constructor(kernels: Kernels, series: Series, { pairs: given, meridian: circle }: Rings, room: Room) {
    let rowsLength = 0;
    for (let group = countGroups(given) - 1; group >= 0; group--) {
      rowsLength = Math.max(rowsLength, forEachRing(groupsOf(given, group, group + 1)));
    }
    const [block, pairs, meridian, factors, packed, rows, amplitudes] = kernels.allocate(
      BLOCK_LENGTH,
      given.length,
      circle?.length ?? 0,
      series.lmax + 1,
      series.components * packedLength(series, { first: 0, end: blockSize(series) }),
      rowsLength,
      series.components * room.groups * room.orders * CELL_LENGTH,
    );
    pairs.view().set(given);
    meridian.view().set(circle ?? []);
    factors.view().set(series.degreeFactors);
    this.#heap = { block, pairs, meridian, factors, packed, rows, amplitudes };
    this.#kernels = kernels;
    this.#series = series;
    this.#pairs = given;
    this.#room = room;
  }

  release(): void {
    this.#kernels.release(this.#heap.block);
  }

  /** The amplitudes of one component and group for a span of orders. Valid until the next call of a kernel. */
  cells(component: number, group: number, { first, end }: Span): Float64Array {
    const start = this.#cellIndex(component, group, first);
    return this.#heap.amplitudes.view(start, start + (end - first) * CELL_LENGTH);
  }

  /** Legendre stage from the coefficients to the amplitudes of a block of orders. */
  synthesizeOrders(block: Span, coefficients: readonly Float64Array[]): void {
    packOrders(this.#series, block, coefficients, this.#heap.packed.view());
    this.#runLegendre('synthesize', block);
  }

  /** Legendre stage from amplitudes to packed coefficients, which are valid until the next call of a kernel. */
  analyzeOrders(block: Span): Float64Array {
    this.#runLegendre('analyze', block);
    return this.#heap.packed.view(0, this.#series.components * packedLength(this.#series, block));
  }

  /** Fourier stage from the amplitudes of a group to its rings in each of `fields`. */
  synthesizeGroup(group: number, fields: readonly RealArray[]): void {
    fields.forEach((values, component) => {
      this.#runFourier('synthesize', component, group);
      unpackRows(groupsOf(this.#pairs, group, group + 1), this.#heap.rows.view(), values);
    });
  }

  /** Fourier stage from the rings of a group in each of `fields` to its amplitudes. */
  analyzeGroup(group: number, fields: readonly RealArray[]): void {
    fields.forEach((values, component) => {
      packRows(groupsOf(this.#pairs, group, group + 1), values, this.#heap.rows.view());
      this.#runFourier('analyze', component, group);
    });
  }

  /** Fourier stage for points: adds a block of orders to `sums`. */
  addOrders(block: Span, sums: HeapArray): void {
    const { pairs, amplitudes } = this.#heap;
    const count = countPairs(this.#pairs);
    this.#kernels.exports.points_add_orders(
      this.#describe(block),
      pairs.pointer,
      count,
      amplitudes.pointer,
      sums.pointer,
    );
  }

  #cellIndex(component: number, group: number, order: number): number {
    const { groups, orders } = this.#room;
    return ((component * groups + (group % groups)) * orders + (order % orders)) * CELL_LENGTH;
  }

  /** Writes the Block for a span of orders, and returns its address. */
  #describe(block: Span): number {
    const fields = describeBlock(this.#series, block, this.#room);
    const { pointer } = this.#heap.block;
    new Int32Array(this.#kernels.exports.memory.buffer, pointer, fields.length).set(fields);
    return pointer;
  }

  #runLegendre(direction: 'synthesize' | 'analyze', block: Span): void {
    const { pairs, meridian, factors, packed, amplitudes } = this.#heap;
    const stage = this.#kernels.exports[`${meridian.length > 0 ? 'meridian' : 'legendre'}_${direction}`];
    const cells = amplitudes.at(this.#cellIndex(0, 0, block.first));
    checkStatus(
      stage(
        this.#describe(block),
        pairs.pointer,
        countPairs(this.#pairs),
        factors.pointer,
        packed.pointer,
        cells,
        meridian.pointer,
      ),
    );
  }

  #runFourier(direction: 'synthesize' | 'analyze', component: number, group: number): void {
    const { pairs, amplitudes, rows } = this.#heap;
    const status = this.#kernels.exports[`fourier_${direction}`](
      pairs.at(group * GROUP_SIZE * PAIR_LENGTH),
      Math.min(GROUP_SIZE, countPairs(this.#pairs) - group * GROUP_SIZE),
      this.#series.orderCount - 1,
      amplitudes.at(this.#cellIndex(component, group, 0)),
      rows.pointer,
    );
    checkStatus(status);
  }
}

/** Runs the steps of `work` in a workspace of their own. */
export function* inWorkspace(
  parameters: ConstructorParameters<typeof Workspace>,
  work: (workspace: Workspace) => Steps,
): Steps {
  const workspace = new Workspace(...parameters);
  try {
    yield* work(workspace);
  } finally {
    workspace.release();
  }
}

/** Work as a sequence of short steps, each of which yields its cost. */
export type Steps = Generator<number, void>;

/** Runs steps without a pause. */
export function runAtOnce(steps: Steps): void {
  while (!steps.next().done);
}
