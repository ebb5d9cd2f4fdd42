// Variances along rings: native/mission/variance.c gives a Fourier series for each, and the Fourier stage sums it.
import type { KernelCall } from '../../engine/calls.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import {
  CELL_LENGTH,
  countGroups,
  countPairs,
  forEachRing,
  GROUP_SIZE,
  groupsOf,
  PAIR,
  PAIR_LENGTH,
  unpackRows,
} from '../../engine/ring-pairs.js';
import { inSequence, MULTIPLICATIONS_PER_MILLISECOND, quietly, runTasks, type Task } from '../linalg/tasks.js';
import { type Block, isDiagonal } from './block-matrix.js';

/** The kernel takes two groups of ring pairs at a time. */
const STRIP = 2 * GROUP_SIZE;
const MAX_STRIPS = 8;
const MAX_SPECTRA_LENGTH = 2 ** 19;

const TILE_SIDE = 512;
const DIAGONAL_RUN = 4096;

/** What a term's Legendre function costs, and what a call may cost, in multiplications for each ring pair. */
const TERM_COST = 25;
const CALL_COST = 4e5;

/** Some rows of a block. Without `columns`, they are the columns too. */
interface Tile {
  readonly block: Block;
  readonly rows: Int32Array;
  readonly columns?: Int32Array;
}

/** Writes the variance of Σ factors[l]·(C cos mλ + S sin mλ) P_lm to the places in `output` that `pairs` name. */
export async function ringVariances(
  blocks: readonly Block[],
  factors: Float64Array,
  pairs: Float64Array,
  output: Float64Array,
  options: RunOptions,
): Promise<void> {
  const highest = 2 * (factors.length - 1);
  const groupLength = (highest + 1) * CELL_LENGTH;
  const groups = 2 * Math.max(1, Math.min(MAX_STRIPS, Math.floor(MAX_SPECTRA_LENGTH / (2 * groupLength))));
  const passes = Math.ceil(countGroups(pairs) / groups);
  const bundles = bundle(blocks.flatMap((block) => tilesOf(block, factors)));
  if (passes === 0) options.onProgress?.(1);

  for (let pass = 0; pass < passes; pass++) {
    const own = groupsOf(pairs, pass * groups, (pass + 1) * groups);
    const padded = Math.ceil(countPairs(own) / STRIP) * STRIP;
    const column = (field: number): Float64Array =>
      new Float64Array(padded).map((_, pair) => own[Math.min(pair, countPairs(own) - 1) * PAIR_LENGTH + field]);
    const spectra = new Float64Array((padded / GROUP_SIZE) * groupLength);
    const where = [{ input: column(PAIR.cosine) }, { input: column(PAIR.sine) }, padded, { output: spectra.length }];
    const sums = bundles.map(
      (tiles): Task => ({
        cost: (padded * tiles.reduce((sum, tile) => sum + costOf(tile), 0)) / MULTIPLICATIONS_PER_MILLISECOND,
        prepare: () => ({ name: 'variance_spectra', arguments: [...pack(tiles, factors), ...where] }),
        finish([part]) {
          for (let index = 0; index < part.length; index++) spectra[index] += part[index];
        },
      }),
    );
    await runTasks(inSequence(sums), partOf(options, pass, passes));

    const transforms = Array.from({ length: countGroups(own) }, (_, group): Task => {
      const rings = groupsOf(own, group, group + 1);
      const length = forEachRing(rings);
      const input = spectra.subarray(group * groupLength, (group + 1) * groupLength);
      return {
        cost: 1e-5 * (length + groupLength),
        prepare: () => ({
          name: 'fourier_synthesize',
          arguments: [{ input: rings }, countPairs(rings), highest, { input }, { output: length }],
        }),
        finish: ([rows]) => unpackRows(rings, rows, output),
      };
    });
    await runTasks(transforms, quietly(options));
  }
}

/** The lower triangle of the terms that count, sorted as the kernel likes them. */
function tilesOf(block: Block, factors: Float64Array): Tile[] {
  const { degrees, orders } = block;
  const keys = orders.map((order, index) => 4 * Math.abs(order) + (order < 0 ? 2 : 0) + (degrees[index] % 2));
  const sorted = keys
    .map((_, index) => index)
    .filter((index) => degrees[index] < factors.length && factors[degrees[index]] !== 0)
    .sort((first, second) => keys[first] - keys[second]);
  const side = isDiagonal(block) ? DIAGONAL_RUN : TILE_SIDE;
  const tiles: Tile[] = [];
  for (let top = 0; top < sorted.length; top += side) {
    const rows = sorted.subarray(top, top + side);
    tiles.push({ block, rows });
    for (let left = 0; left < top && !isDiagonal(block); left += side) {
      tiles.push({ block, rows, columns: sorted.subarray(left, left + side) });
    }
  }
  return tiles;
}

function entriesOf({ block, rows, columns = rows }: Tile): number {
  return rows.length * (isDiagonal(block) ? 1 : columns.length);
}

function termsOf({ rows, columns }: Tile): number {
  return rows.length + (columns?.length ?? 0);
}

function costOf(tile: Tile): number {
  return entriesOf(tile) + TERM_COST * termsOf(tile);
}

function bundle(tiles: readonly Tile[]): Tile[][] {
  const bundles: Tile[][] = [];
  let cost = Infinity;
  for (const tile of tiles) {
    cost += costOf(tile);
    if (cost > CALL_COST) {
      bundles.push([]);
      cost = costOf(tile);
    }
    bundles[bundles.length - 1].push(tile);
  }
  return bundles;
}

/** The kernel's arguments from `lmax` to `values`. */
function pack(tiles: readonly Tile[], factors: Float64Array): KernelCall['arguments'] {
  const shapes = tiles.flatMap(({ block, rows, columns }) => [
    rows.length,
    isDiagonal(block) ? -1 : (columns?.length ?? 0),
  ]);
  const terms = new Float64Array(3 * tiles.reduce((sum, tile) => sum + termsOf(tile), 0));
  const values = new Float64Array(tiles.reduce((sum, tile) => sum + entriesOf(tile), 0));
  let [term, entry] = [0, 0];
  for (const tile of tiles) {
    const { degrees, orders } = tile.block;
    for (const index of [...tile.rows, ...(tile.columns ?? [])]) {
      terms[term++] = degrees[index];
      terms[term++] = orders[index];
      terms[term++] = factors[degrees[index]];
    }
    gather(tile, values, entry);
    entry += entriesOf(tile);
  }
  return [factors.length - 1, { input: Float64Array.from(shapes) }, tiles.length, { input: terms }, { input: values }];
}

function gather({ block, rows, columns = rows }: Tile, target: Float64Array, start: number): void {
  const { values, degrees } = block;
  let entry = start;
  for (const row of rows) {
    const first = row * degrees.length;
    if (isDiagonal(block)) target[entry++] = values[row];
    else for (let column = 0; column < columns.length; column++) target[entry++] = values[first + columns[column]];
  }
}
