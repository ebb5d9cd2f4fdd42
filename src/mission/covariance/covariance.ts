import type { Reference } from '../../core/arithmetic/model-arithmetic.js';
import {
  checkFinite,
  checkInstance,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { checkTerm, coefficientCount } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { resolveBody } from '../orbit/body.js';
import {
  allTerms,
  type Block,
  BlockMatrix,
  entryOf,
  isDiagonal,
  selectTerms,
  slotOf,
  slotsOf,
} from './block-matrix.js';

/** How far a matrix may be from symmetric, relative to its diagonal. */
const ASYMMETRY = 1e-6;

/** A block, in any kind of array. */
export interface BlockLike {
  readonly degrees: ArrayLike<number>;
  /** A negative order names the sine term. */
  readonly orders: ArrayLike<number>;
  /** n² numbers, row by row; or just the n of the diagonal. */
  readonly values: ArrayLike<number>;
}

/** The covariance of 4π-normalised coefficients without the Condon–Shortley phase: diagonal, in blocks or full. */
export class Covariance extends BlockMatrix implements Reference {
  readonly gm: number;
  readonly radius: number;

  /** @internal */
  constructor(lmax: number, blocks: readonly Block[], reference: Reference) {
    super(lmax, blocks);
    checkObject('The reference', reference);
    const earth = resolveBody();
    const { gm = earth.gm, radius = earth.radius } = reference;
    checkPositive('gm', gm);
    checkPositive('radius', radius);
    this.gm = gm;
    this.radius = radius;
  }

  /** The diagonal covariance of a model or of coefficients that carry `sigmas`, in any convention. GM and radius are the Earth's unless told. */
  static fromSigmas(source: GravityModel | Coefficients, reference: Reference = {}): Covariance {
    checkOptionNames('fromSigmas', reference, ['gm', 'radius']);
    const isModel = source instanceof GravityModel;
    const coefficients = isModel ? source.coefficients : source;
    checkInstance('The source', coefficients, Coefficients);
    const { lmax } = coefficients;
    const sigmas = coefficients.sigmas?.convert({ normalization: '4pi' }).values;
    const terms = allTerms(0, lmax);
    const slots = slotsOf(lmax, terms);
    const uncertain = slots.map((_, index) => index).filter((index) => sigmas && sigmas[slots[index]] !== 0);
    if (!sigmas || uncertain.length === 0) {
      throw new TesseralError(
        'invalid-argument',
        `${isModel ? `The model ${source.name} has` : 'The coefficients have'} no standard deviations. ` +
          'Read a file that lists them.',
      );
    }
    const values = Float64Array.from(uncertain, (index) => sigmas[slots[index]] ** 2);
    checkObject('The reference', reference);
    const own: Reference = isModel ? source : {};
    const { gm = own.gm, radius = own.radius } = reference;
    return Covariance.fromBlocks([{ ...selectTerms(terms, uncertain), values }], { gm, radius });
  }

  /** From symmetric matrices that share no coefficient. One makes a full covariance. A Float64Array is not copied. */
  static fromBlocks(blocks: readonly BlockLike[], reference: Reference = {}): Covariance {
    checkOptionNames('fromBlocks', reference, ['gm', 'radius']);
    const checked = readBlocks(blocks);
    return new Covariance(checked.lmax, checked.blocks, reference);
  }

  /** The standard deviation of each coefficient. */
  sigmas(): Coefficients {
    const sigmas = Coefficients.zeros(this.lmax);
    for (const block of this.blocks) {
      slotsOf(this.lmax, block).forEach((slot, row) => {
        sigmas.values[slot] = Math.sqrt(entryOf(block, row, row));
      });
    }
    return sigmas;
  }
}

/** @internal Checks blocks that a caller made. */
export function readBlocks(given: readonly BlockLike[]): { readonly lmax: number; readonly blocks: Block[] } {
  if (!Array.isArray(given) || given.length === 0) throw invalidArgument('blocks', 'a list of one or more', given);
  const blocks = given.map(readBlock);
  const lmax = blocks.reduce((most, { degrees }) => degrees.reduce((a, b) => Math.max(a, b), most), 0);
  const isTaken = new Uint8Array(coefficientCount(lmax));
  for (const block of blocks) {
    block.degrees.forEach((degree, row) => {
      if (isTaken[slotOf(lmax, degree, block.orders[row])]++ === 0) return;
      throw new TesseralError('invalid-argument', `The coefficient of ${nameOf(block, row)} is listed twice.`);
    });
    checkEntries(block);
  }
  return { lmax, blocks };
}

function readBlock(block: BlockLike): Block {
  checkObject('Each block', block);
  const { degrees, orders, values } = block;
  for (const [name, list] of Object.entries({ degrees, orders, values })) {
    if (typeof list !== 'object' || !(list?.length > 0)) throw invalidArgument(name, 'a list of numbers', list);
  }
  const count = degrees.length;
  if (orders.length !== count || (values.length !== count && values.length !== count * count)) {
    throw new TesseralError(
      'size-mismatch',
      `A block with ${count} degrees needs ${count} orders, and ${count} or ${count * count} values, ` +
        `but has ${orders.length} orders and ${values.length} values.`,
    );
  }
  for (let index = 0; index < count; index++) {
    checkDegree('Each degree', degrees[index]);
    checkTerm(degrees[index], degrees[index], orders[index]);
  }
  return {
    degrees: Int32Array.from(degrees),
    orders: Int32Array.from(orders),
    values: values instanceof Float64Array ? values : Float64Array.from(values),
  };
}

function checkEntries(block: Block): void {
  const { degrees, values } = block;
  const count = degrees.length;
  const roots = Float64Array.from(degrees, (_, row) => {
    const value = entryOf(block, row, row);
    if (value >= 0 && value < Infinity) return Math.sqrt(value);
    checkFinite(`The diagonal entry of ${nameOf(block, row)}`, value);
    throw invalidArgument(`The diagonal entry of ${nameOf(block, row)}`, '0 or more', value);
  });
  if (isDiagonal(block)) return;
  for (let row = 1; row < count; row++) {
    for (let column = 0; column < row; column++) {
      const [lower, upper] = [values[row * count + column], values[column * count + row]];
      if (Math.abs(lower - upper) <= ASYMMETRY * roots[row] * roots[column]) continue;
      throw new TesseralError(
        'invalid-argument',
        `The matrix must be finite and symmetric, but between ${nameOf(block, row)} and ${nameOf(block, column)} ` +
          `it holds ${lower} and ${upper}. Fill both triangles.`,
      );
    }
  }
}

function nameOf({ degrees, orders }: Block, row: number): string {
  return `degree ${degrees[row]} and order ${orders[row]}`;
}
