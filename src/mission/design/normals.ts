// N = Σ Hᵀ P⁻¹ H over the observations, block by block.
import { TesseralError } from '../../core/errors.js';
import { createBreather } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import type { Block, Terms } from '../covariance/block-matrix.js';
import { checkMatrixSize, type Matrix, matrixOf, mirrorLower, transposed } from '../linalg/matrix.js';
import { addProducts, type Product, product } from '../linalg/products.js';
import { between, quietly } from '../linalg/tasks.js';
import { type InclinationFunctions, inclinationFunctions } from '../observation/inclination-functions.js';
import { designBlock } from './design-block.js';
import { cosineHalf, kiteBlocks } from './kite.js';
import type { CheckedMission } from './mission.js';

/** How many numbers of the design matrix are held at a time. */
const DESIGN_LENGTH = 2 ** 20;

/** Unknowns that are solved together. */
export interface System extends Terms {
  /** Whether the matrix serves the sine terms of these cosine terms as well. */
  readonly hasTwin: boolean;
  readonly prior: Float64Array;
  readonly matrix: Matrix;
  /** If present, the unknowns are y in x = basisᵀ y. */
  readonly basis?: Matrix;
}

/** The systems of a mission, with matrices of zeros. */
export function systemsOf({ lmax, sensors: [{ orbit }], priorOf }: CheckedMission, options: RunOptions): System[] {
  // No repeat makes the blocks smaller than this, so a hopeless degree is refused before they are listed.
  checkMatrixSize(
    `The blocks of the normal matrix to degree ${lmax}, at the least,`,
    lmax ** 3 / 6,
    options.maxOutputBytes,
  );
  const parts = kiteBlocks(lmax, orbit).flatMap((terms) => {
    const cosines = cosineHalf(terms, orbit);
    if (!cosines) return [{ ...terms, hasTwin: false, prior: priorOf(terms) }];
    const sines = twinOf(cosines);
    const [prior, ofSines] = [priorOf(cosines), priorOf(sines)];
    if (prior.every((weight, row) => weight === ofSines[row])) return [{ ...cosines, hasTwin: true, prior }];
    return [
      { ...cosines, hasTwin: false, prior },
      { ...sines, hasTwin: false, prior: ofSines },
    ];
  });
  const entries = parts.reduce((sum, { prior }) => sum + prior.length ** 2, 0);
  checkMatrixSize(`The blocks of the normal matrix to degree ${lmax}`, entries, options.maxOutputBytes);
  return parts.map((part) => ({ ...part, matrix: matrixOf(part.prior.length, part.prior.length) }));
}

/** The blocks that the systems stand for, given a matrix for each. Twins share their numbers. */
export function blocksOf(systems: readonly System[], matrices: readonly Matrix[]): Block[] {
  return systems.flatMap(({ degrees, orders, hasTwin }, index) => {
    const block = { degrees, orders, values: matrices[index].values };
    return hasTwin ? [block, { ...block, ...twinOf(block) }] : [block];
  });
}

/** Fills the systems' matrices with the normal matrix of the observations and the prior. */
export async function accumulate(
  mission: CheckedMission,
  systems: readonly System[],
  options: RunOptions,
): Promise<void> {
  const { lmax, sensors } = mission;
  const breathe = createBreather(options.signal);
  let functions: InclinationFunctions | undefined;
  for (const [index, sensor] of sensors.entries()) {
    const part = partOf(options, index, sensors.length);
    const { inclination } = sensor.orbit;
    if (functions?.inclination !== inclination)
      functions = await inclinationFunctions(inclination, { ...between(part, 0, 0.3), lmax });
    const duration = mission.duration ?? sensor.defaultDuration;
    const weightOf = (harmonic: number): number => 1 / Math.sqrt(sensor.variance(harmonic, duration));
    let updates: Product[] = [];
    let held = 0;
    for (const [rank, system] of systems.entries()) {
      await breathe();
      const { partials } = designBlock(sensor, functions, system, weightOf);
      updates.push(await updateOf(system, partials, options));
      held += partials.values.length;
      if (held < DESIGN_LENGTH && rank + 1 < systems.length) continue;
      await addProducts(updates, quietly(options));
      between(part, 0.3, 1).onProgress?.((rank + 1) / systems.length);
      [updates, held] = [[], 0];
    }
  }
  for (const system of systems) await addPrior(system, options);
}

function twinOf({ degrees, orders }: Terms): Terms {
  return { degrees, orders: orders.map((order) => -order) };
}

async function updateOf({ matrix, basis }: System, partials: Matrix, options: RunOptions): Promise<Product> {
  return { target: matrix, left: basis ? await product(basis, transposed(partials), quietly(options)) : partials };
}

async function addPrior({ matrix, basis, prior }: System, options: RunOptions): Promise<void> {
  const size = prior.length;
  if (basis) {
    const values = basis.values.map((value, entry) => value * Math.sqrt(prior[entry % size]));
    await addProducts([{ target: matrix, left: matrixOf(size, size, values) }], quietly(options));
  } else {
    for (let row = 0; row < size; row++) matrix.values[row * (size + 1)] += prior[row];
  }
  mirrorLower(matrix);
  if (basis || prior.every((_, row) => Number.isFinite(matrix.values[row * (size + 1)]))) return;
  throw new TesseralError(
    'not-finite',
    'The normal matrix overflows float64. Check the units of noise and constraints.',
  );
}
