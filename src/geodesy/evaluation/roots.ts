// The root near zero of one polynomial for each site (native/points/roots.h).
import type { KernelCall } from '../../engine/calls.js';
import type { RunOptions } from '../../engine/options.js';
import { cut } from '../../engine/series.js';
import { execute } from '../../transform/routes/execute.js';

/** The most terms that the kernel takes. */
export const MAX_TERMS = 25;

const SITES_PER_CALL = 2 ** 15;

/** Polynomials with an array for each term: their values at `nodes`, or without those their powers' coefficients. */
export interface Polynomials {
  readonly terms: readonly Float64Array[];
  readonly nodes?: Float64Array;
}

/** Overwrites the first term with the roots, and returns it. A site where Newton's method fails gets NaN. */
export async function findRoots(
  { terms, nodes }: Polynomials,
  tolerance: number,
  run: RunOptions,
): Promise<Float64Array> {
  const [roots] = terms;
  const spans = cut({ first: 0, end: roots.length }, SITES_PER_CALL);
  const prepare = (index: number): KernelCall => {
    const { first, end } = spans[index];
    const count = end - first + ((end - first) % 2);
    const input = new Float64Array(count * terms.length);
    for (const [term, values] of terms.entries()) input.set(values.subarray(first, end), term * count);
    const centers = { input: nodes ?? new Float64Array(terms.length) };
    return {
      name: 'polynomial_roots',
      arguments: [count, terms.length, Number(!!nodes), tolerance, centers, { input }, { output: count }],
    };
  };
  const finish = (index: number, [found]: Float64Array[]): void => {
    const { first, end } = spans[index];
    roots.set(found.subarray(0, end - first), first);
  };
  const costs = spans.map(({ first, end }) => 4e-6 * terms.length * (end - first));
  await execute([{ kind: 'calls', costs, prepare, finish }], run);
  return roots;
}
