// Σ′ = J Σ Jᵀ, in blocks no larger than those of Σ and J make them together.

import { checkInstance, checkOptionNames } from '../../core/checks.js';
import { coefficientCount } from '../../core/layout.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { checkMatrixSize, clear, type Matrix, matrixOf, mirrorLower, region } from '../linalg/matrix.js';
import { addProducts, type Product } from '../linalg/products.js';
import { between } from '../linalg/tasks.js';
import { type Block, isDiagonal, scatter, slotsOf } from './block-matrix.js';
import { Covariance } from './covariance.js';
import { type FilterBlock, type LinearFilter, matrixOfFilter } from './filter-matrix.js';

/** Blocks of the filter that the covariance ties together, side by side in one matrix. */
interface Cluster {
  readonly members: { readonly block: FilterBlock; readonly start: number }[];
  size: number;
}

/** The covariance of coefficients after a linear filter. It keeps the sparsity that the two have in common. */
export async function filterCovariance(
  covariance: Covariance,
  filter: LinearFilter,
  options: RunOptions = {},
): Promise<Covariance> {
  checkOptionNames('filterCovariance', options, RUN_OPTIONS);
  checkInstance('covariance', covariance, Covariance);
  checkRunOptions(options);
  const { lmax } = covariance;
  const map = await matrixOfFilter(filter, lmax, options);
  if ('blocks' in map) return new Covariance(lmax, await transform(covariance, map.blocks, options), covariance);
  const blocks = covariance.blocks.map((block) => weigh(block, lmax, map.weights));
  options.onProgress?.(1);
  return new Covariance(lmax, blocks, covariance);
}

function weigh(block: Block, lmax: number, bySlot: Float64Array): Block {
  const weights = Float64Array.from(slotsOf(lmax, block), (slot) => bySlot[slot]);
  if (isDiagonal(block)) return { ...block, values: block.values.map((value, row) => value * weights[row] ** 2) };
  const { values } = matrixOf(weights.length, weights.length);
  for (let row = 0, entry = 0; row < weights.length; row++) {
    for (const weight of weights) values[entry] = block.values[entry++] * (weights[row] * weight);
  }
  return { ...block, values };
}

async function transform(
  covariance: Covariance,
  filter: readonly FilterBlock[],
  options: RunOptions,
): Promise<Block[]> {
  const clusters = clustersOf(covariance, filter);
  const entries = clusters.reduce((sum, { size }) => sum + size * size, 0);
  checkMatrixSize('The filtered covariance', entries, options.maxOutputBytes);
  const matrices = assemble(covariance, clusters);
  const halves = clusters.map(({ size }) => matrixOf(size, size));
  const forEachMember = (productOf: (whole: Matrix, half: Matrix, own: Matrix, start: number) => Product): Product[] =>
    clusters.flatMap(({ members }, index) =>
      members.map(({ block, start }) => productOf(matrices[index], halves[index], block.matrix, start)),
    );
  const fromLeft = forEachMember((whole, half, own, start) => ({
    target: region(half, start, 0, own.rows),
    left: own,
    right: region(whole, 0, start, Infinity, own.rows),
  }));
  await addProducts(fromLeft, between(options, 0, 0.6));
  matrices.forEach(clear);
  const fromRight = forEachMember((whole, half, own, start) => ({
    target: region(whole, start, start, Infinity, own.rows),
    left: region(half, start, start, Infinity, own.rows),
    right: own,
  }));
  await addProducts(fromRight, between(options, 0.6, 1));
  return clusters.map(({ members }, index) => {
    const { values, rows } = matrices[index];
    mirrorLower(matrices[index]);
    // Rounding can take a variance of zero below it.
    for (let entry = 0; entry < values.length; entry += rows + 1) values[entry] = Math.max(0, values[entry]);
    return {
      degrees: Int32Array.from(members.flatMap(({ block }) => [...block.degrees])),
      orders: Int32Array.from(members.flatMap(({ block }) => [...block.orders])),
      values,
    };
  });
}

function clustersOf({ lmax, blocks }: Covariance, filter: readonly FilterBlock[]): Cluster[] {
  const owners = new Int32Array(coefficientCount(lmax));
  for (const [index, { slots }] of filter.entries()) for (const slot of slots) owners[slot] = index;
  const parents = filter.map((_, index) => index);
  const rootOf = (index: number): number => {
    let root = index;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  const reached = new Set<number>();
  for (const block of blocks) {
    const touched = slotsOf(lmax, block).map((slot) => owners[slot]);
    for (const index of touched) {
      reached.add(index);
      if (!isDiagonal(block)) parents[rootOf(index)] = rootOf(touched[0]);
    }
  }
  const clusters = new Map<number, Cluster>();
  for (const [index, block] of filter.entries()) {
    if (!reached.has(index)) continue;
    const cluster = clusters.get(rootOf(index)) ?? { members: [], size: 0 };
    cluster.members.push({ block, start: cluster.size });
    cluster.size += block.slots.length;
    clusters.set(rootOf(index), cluster);
  }
  return [...clusters.values()];
}

function assemble({ lmax, blocks }: Covariance, clusters: readonly Cluster[]): Matrix[] {
  const matrices = clusters.map(({ size }) => matrixOf(size, size));
  const [owners, ranks] = [new Int32Array(coefficientCount(lmax)), new Int32Array(coefficientCount(lmax))];
  for (const [index, { members }] of clusters.entries()) {
    for (const { block, start } of members) {
      block.slots.forEach((slot, row) => {
        owners[slot] = index;
        ranks[slot] = start + row;
      });
    }
  }
  for (const block of blocks) {
    const slots = slotsOf(lmax, block);
    if (isDiagonal(block)) {
      slots.forEach((slot, row) => {
        const { values, rows } = matrices[owners[slot]];
        values[ranks[slot] * (rows + 1)] = block.values[row];
      });
    } else {
      const { values, rows } = matrices[owners[slots[0]]];
      scatter(
        block,
        slots.map((slot) => ranks[slot]),
        values,
        rows,
      );
    }
  }
  return matrices;
}
