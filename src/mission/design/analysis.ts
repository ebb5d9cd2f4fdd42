import { checkOptionNames } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { BlockMatrix } from '../covariance/block-matrix.js';
import { Covariance } from '../covariance/covariance.js';
import { conditionOf, factorAll, invertAll } from '../linalg/cholesky.js';
import {
  assign,
  diagonalOf,
  identity,
  type Matrix,
  matrixOf,
  mirrorLower,
  region,
  transposed,
} from '../linalg/matrix.js';
import { product } from '../linalg/products.js';
import { between, quietly } from '../linalg/tasks.js';
import { type CheckedMission, checkMission, type Mission } from './mission.js';
import { accumulate, blocksOf, type System, systemsOf } from './normals.js';

/** Condition numbers: up to the first the plain inverse keeps seven digits, and up to the second the refined one five. */
const [PLAIN_CONDITION, MAX_CONDITION] = [1e9, 1e20];

/** The share by which the diagonal is raised, so that even a singular matrix has a factor. */
const SHIFT = 1e-11;

/** Ranges of orders that an error names. */
const LISTED_RANGES = 12;

/** The formal errors of a mission. */
export interface MissionAnalysis {
  readonly covariance: Covariance;
  /** Its inverse, with regularisation and constraints. */
  readonly normalMatrix: BlockMatrix;
}

/** The normal matrix of a mission, with regularisation and constraints. It may be singular. */
export async function normalMatrix(mission: Mission, options: RunOptions = {}): Promise<BlockMatrix> {
  checkOptionNames('normalMatrix', options, RUN_OPTIONS);
  const checked = checkMission(mission);
  checkRunOptions(options);
  const systems = systemsOf(checked, options);
  await accumulate(checked, systems, options);
  return matrixOfSystems(checked.lmax, systems);
}

/** The covariance of the coefficients that a mission's observations determine. Memory follows the blocks. */
export async function analyzeMission(mission: Mission, options: RunOptions = {}): Promise<MissionAnalysis> {
  checkOptionNames('analyzeMission', options, RUN_OPTIONS);
  const checked = checkMission(mission);
  checkRunOptions(options);
  const systems = systemsOf(checked, options);
  await accumulate(checked, systems, between(options, 0, 0.7));
  const inverses = systems.map(({ matrix }) => assign(matrixOf(matrix.rows, matrix.rows), matrix));
  await invertAll(inverses, between(options, 0.7, 0.85));

  const beyond = (limit: number): number[] =>
    [...systems.keys()].filter((index) => !(conditionOf(diagonalOf(systems[index].matrix), inverses[index]) <= limit));
  const hard = beyond(PLAIN_CONDITION);
  if (hard.length > 0) {
    const refined = await refine(
      checked,
      hard.map((index) => systems[index]),
      between(options, 0.85, 0.99),
    );
    for (const [rank, index] of hard.entries()) inverses[index] = refined[rank];
    const singular = beyond(MAX_CONDITION).map((index) => systems[index]);
    if (singular.length > 0) throw singularError(checked, singular);
  }
  options.onProgress?.(1);
  return {
    covariance: new Covariance(checked.lmax, blocksOf(systems, inverses), checked.sensors[0].orbit.body),
    normalMatrix: matrixOfSystems(checked.lmax, systems),
  };
}

function matrixOfSystems(lmax: number, systems: readonly System[]): BlockMatrix {
  return new BlockMatrix(
    lmax,
    blocksOf(
      systems,
      systems.map(({ matrix }) => matrix),
    ),
  );
}

/**
 * Forming N squares the condition of the design, which lines near a resonance can make large. As in shifted Cholesky
 * QR (Fukaya et al. 2020), the factor L of a slightly raised N gives unknowns that are nearly uncorrelated. Their
 * normal matrix M is formed afresh from the design, and N⁻¹ = L⁻ᵀ M⁻¹ L⁻¹.
 */
async function refine(mission: CheckedMission, systems: readonly System[], options: RunOptions): Promise<Matrix[]> {
  const stacks = systems.map(({ matrix }) => {
    const size = matrix.rows;
    const stack = assign(matrixOf(2 * size, size), matrix);
    for (let row = 0; row < size; row++) stack.values[row * (size + 1)] *= 1 + SHIFT;
    assign(region(stack, size, 0), identity(size));
    return stack;
  });
  await factorAll(stacks, quietly(options));
  const uppers = stacks.map((stack) => region(stack, stack.columns, 0));
  const turned = systems.map((system, index) => {
    const basis = transposed(uppers[index]);
    return { ...system, basis, matrix: matrixOf(basis.rows, basis.rows) };
  });
  await accumulate(mission, turned, options);
  await invertAll(
    turned.map(({ matrix }) => matrix),
    quietly(options),
  );
  const inverses: Matrix[] = [];
  for (const [index, upper] of uppers.entries()) {
    const inverse = await product(
      await product(upper, turned[index].matrix, quietly(options)),
      upper,
      quietly(options),
    );
    mirrorLower(inverse);
    inverses.push(inverse);
  }
  return inverses;
}

function singularError({ lmax, sensors }: CheckedMission, systems: readonly System[]): TesseralError {
  const orders = [...new Set(systems.flatMap((system) => [...new Set(system.orders.map(Math.abs))]))];
  const { revolutions } = sensors[0].orbit;
  const aliasing =
    revolutions <= 2 * lmax
      ? ` With ${revolutions} revolutions, orders from ${Math.ceil(revolutions / 2)} on share their frequencies with others.`
      : '';
  return new TesseralError(
    'ill-posed',
    `The normal matrix is singular in the order${orders.length > 1 ? 's' : ''} ${listRanges(orders)}: the observations ` +
      `do not determine all of those coefficients.${aliasing} Add regularisation (kaula) or constraints, add ` +
      'observations, or lower lmax.',
  );
}

/** For example `0–3, 7`. */
function listRanges(numbers: readonly number[]): string {
  const all = new Set(numbers);
  const starts = numbers.filter((number) => !all.has(number - 1)).sort((a, b) => a - b);
  const ranges = starts.slice(0, LISTED_RANGES).map((start) => {
    let end = start;
    while (all.has(end + 1)) end++;
    return end > start ? `${start}–${end}` : `${start}`;
  });
  return ranges.join(', ') + (starts.length > LISTED_RANGES ? ` and more, ${numbers.length} in all` : '');
}
