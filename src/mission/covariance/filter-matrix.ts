// The matrix of a filter that is known only by what it does. If it keeps groups of coefficients apart, one probe gives
// a column of every group at once. Finer groupings are tried first, and a random vector tells whether one holds.
import { checkInstance, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { normalSource } from '../../core/numerics/random.js';
import { createBreather } from '../../engine/breathe.js';
import type { RunOptions } from '../../engine/options.js';
import { checkMatrixSize, type Matrix, matrixOf } from '../linalg/matrix.js';
import { allTerms, groupTerms, selectTerms, slotsOf, type Terms } from './block-matrix.js';

/** A linear map on coefficients: a function, or an object with `apply`, as the filters of tesseral/grace are. */
export type LinearFilter =
  | ((coefficients: Coefficients) => Coefficients | Promise<Coefficients>)
  | { apply(coefficients: Coefficients): Coefficients | Promise<Coefficients> };

/** @internal Coefficients that the filter mixes only with each other. */
export interface FilterBlock extends Terms {
  readonly slots: Int32Array;
  readonly matrix: Matrix;
}

/** @internal A weight for each slot of `Coefficients`, or blocks that cover them all. */
export type FilterMatrix = { readonly weights: Float64Array } | { readonly blocks: readonly FilterBlock[] };

type Probe = (values: Float64Array) => Promise<Float64Array>;

const GROUPINGS: readonly ((degree: number, order: number) => number)[] = [
  (degree, order) => 2 * order + (degree % 2),
  (_, order) => order,
  (_, order) => Math.abs(order),
  (degree) => degree,
  () => 0,
];

/** @internal */
export async function matrixOfFilter(filter: LinearFilter, lmax: number, options: RunOptions): Promise<FilterMatrix> {
  const probe = probeOf(filter, lmax, options.signal);
  const terms = allTerms(0, lmax);
  const slots = slotsOf(lmax, terms);
  const filled = (next: () => number): Float64Array => {
    const { values } = Coefficients.zeros(lmax);
    for (const slot of slots) values[slot] = next();
    return values;
  };
  const [ones, random] = [filled(() => 1), filled(normalSource(1))];
  const [weights, expected] = [await probe(ones), await probe(random)];
  const largest = slots.reduce((most, slot) => Math.max(most, Math.abs(expected[slot])), 0);
  const agrees = (found: Float64Array, tolerance: number): boolean =>
    slots.every((slot) => Math.abs(found[slot] - expected[slot]) <= tolerance * largest);

  const mixed = await probe(random.map((value, slot) => 2 * ones[slot] - 3 * value));
  if (
    agrees(
      mixed.map((value, slot) => (2 * weights[slot] - value) / 3),
      1e-10,
    )
  ) {
    if (
      agrees(
        random.map((value, slot) => value * weights[slot]),
        1e-12,
      )
    )
      return { weights };
    for (const keyOf of GROUPINGS) {
      const groups = groupTerms(terms, keyOf).map((indices) => selectTerms(terms, indices));
      const blocks = await probeGroups(probe, lmax, groups, options);
      if (agrees(applyBlocks(blocks, random), blocks.length > 1 ? 1e-12 : 1e-9)) return { blocks };
    }
  }
  throw new TesseralError(
    'invalid-argument',
    'The filter is not a finite, linear map, so no matrix propagates errors through it. Use monteCarlo.',
  );
}

function probeOf(filter: LinearFilter, lmax: number, signal?: AbortSignal): Probe {
  if (typeof filter?.apply !== 'function') throw invalidArgument('filter', 'a function, or have apply()', filter);
  const breathe = createBreather(signal);
  return async (values) => {
    await breathe();
    const input = new Coefficients(lmax, values.slice());
    const output = await (typeof filter === 'function' ? filter(input) : filter.apply(input));
    checkInstance("The filter's result", output, Coefficients);
    if (output.lmax > lmax) throw invalidArgument("The degree of the filter's result", `at most ${lmax}`, output.lmax);
    return output.convert(STANDARD_CONVENTION).copy({ lmax }).values;
  };
}

async function probeGroups(probe: Probe, lmax: number, groups: Terms[], options: RunOptions): Promise<FilterBlock[]> {
  const sizes = groups.map(({ degrees }) => degrees.length);
  const entries = sizes.reduce((sum, size) => sum + size * size, 0);
  checkMatrixSize("The filter's matrix", entries, options.maxOutputBytes);
  const blocks = groups.map((group, index) => ({
    ...group,
    slots: slotsOf(lmax, group),
    matrix: matrixOf(sizes[index], sizes[index]),
  }));
  const { values: input } = Coefficients.zeros(lmax);
  for (
    let column = 0, open = blocks;
    open.length > 0;
    column++, open = open.filter(({ slots }) => column < slots.length)
  ) {
    input.fill(0);
    for (const { slots } of open) input[slots[column]] = 1;
    const output = await probe(input);
    for (const { slots, matrix } of open) {
      for (let row = 0; row < slots.length; row++) matrix.values[row * slots.length + column] = output[slots[row]];
    }
  }
  return blocks;
}

function applyBlocks(blocks: readonly FilterBlock[], input: Float64Array): Float64Array {
  const output = new Float64Array(input.length);
  for (const { slots, matrix } of blocks) {
    for (let row = 0, entry = 0; row < slots.length; row++) {
      for (const slot of slots) output[slots[row]] += matrix.values[entry++] * input[slot];
    }
  }
  return output;
}
