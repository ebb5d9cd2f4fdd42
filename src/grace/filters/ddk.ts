// DDK (Kusche 2007; Kusche et al. 2009): W = (N + α diag(l⁴))⁻¹ N, with one block of N per order and per C or S.

import { checkChoice, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { type DdkData, firstDegreeOfBlock } from '../../io/grace/ddk.js';
import { execute } from '../../transform/routes/execute.js';
import { Filter } from './filter.js';

/** α of DDK1 to DDK8, as in the names of the published files. */
const STRENGTHS = [1e14, 1e13, 1e12, 5e11, 1e11, 5e10, 1e10, 5e9];
const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8];

/**
 * DDK1, the strongest, to DDK8, from what `readDdk` gives. Normal equations serve every level, and a published matrix
 * its own. Degrees 0 and 1 pass unchanged, and degrees above the data's 120 are refused.
 */
export async function ddkFilter(data: DdkData, level: number, options: RunOptions = {}): Promise<Filter> {
  checkOptionNames('ddkFilter', options, RUN_OPTIONS);
  if (!Array.isArray(data?.blocks)) throw invalidArgument('data', 'the result of readDdk', data);
  checkChoice('level', level, LEVELS);
  checkRunOptions(options);
  const name = `DDK${level}`;
  const strength = STRENGTHS[level - 1];
  if (data.strength !== undefined && Math.abs(data.strength / strength - 1) > 1e-6) {
    const [found, wanted] = [data.strength, strength].map((value) => value.toExponential());
    throw new TesseralError('incompatible', `The matrix was made with α = ${found}, but ${name} has α = ${wanted}.`);
  }
  const blocks = data.kind === 'matrix' ? data.blocks : await regularize(data, strength, options);
  const stage = (lmax: number) => {
    if (lmax > data.lmax) {
      const cause = `${name} ends at degree ${data.lmax}, but the coefficients reach ${lmax}. Lower lmax.`;
      throw new TesseralError('incompatible', cause);
    }
    return (values: Float64Array, isTransposed: boolean) =>
      multiplyBlocks(blocks, data.lmax, lmax, values, isTransposed);
  };
  return new Filter(name, [stage], true);
}

/** W = I − (N + D)⁻¹ D, with D = α diag(l⁴). */
async function regularize({ blocks, lmax }: DdkData, strength: number, options: RunOptions): Promise<Float64Array[]> {
  const dampingOf = (block: number): Float64Array => {
    const first = firstDegreeOfBlock(block);
    return Float64Array.from({ length: lmax + 1 - first }, (_, row) => strength * (first + row) ** 4);
  };
  const filters: Float64Array[] = [];
  const prepare = (block: number) => {
    const damping = dampingOf(block);
    const matrix = blocks[block].slice();
    for (const [row, term] of damping.entries()) matrix[row * (damping.length + 1)] += term;
    return { name: 'dense_invert', arguments: [damping.length, { input: matrix }, { output: matrix.length }] };
  };
  const finish = (block: number, [inverse]: Float64Array[]): void => {
    if (inverse.some(Number.isNaN)) {
      throw new TesseralError('ill-posed', `Block ${block} of the DDK normal equations is not positive definite.`);
    }
    const damping = dampingOf(block);
    const size = damping.length;
    filters[block] = inverse.map((value, index) => Number(index % (size + 1) === 0) - value * damping[index % size]);
  };
  const costs = blocks.map(({ length }) => length ** 1.5 / 4e6);
  await execute([{ kind: 'calls', costs, prepare, finish }], options);
  return filters;
}

/** Coefficients of a lower degree than the blocks use the leading part of each. */
function multiplyBlocks(
  blocks: readonly Float64Array[],
  blockDegree: number,
  lmax: number,
  values: Float64Array,
  isTransposed: boolean,
): void {
  const input = new Float64Array(lmax + 1);
  for (let block = 0; block <= 2 * lmax; block++) {
    const matrix = blocks[block];
    const first = firstDegreeOfBlock(block);
    const count = lmax + 1 - first;
    const size = blockDegree + 1 - first;
    const [rowStep, columnStep] = isTransposed ? [1, size] : [size, 1];
    const start = pairIndex(lmax, first, (block + 1) >> 1) + Number(block > 0 && block % 2 === 0);
    for (let row = 0; row < count; row++) input[row] = values[start + 2 * row];
    for (let row = 0; row < count; row++) {
      let sum = 0;
      for (let column = 0, index = row * rowStep; column < count; column++, index += columnStep) {
        sum += matrix[index] * input[column];
      }
      values[start + 2 * row] = sum;
    }
  }
}
