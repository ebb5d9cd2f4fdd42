// Import and export of coefficients in the arrangements of other libraries.
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkObject,
  checkOptionNames,
  invalidArgument,
  show,
} from '../checks.js';
import { Coefficients } from '../coefficients.js';
import {
  type AnyCoefficients,
  asComplex,
  ComplexCoefficients,
  checkAnyCoefficients,
  complexIndex,
  realOverComplex,
} from '../complex-coefficients.js';
import { type Convention, type Normalization, resolveConvention } from '../conventions.js';
import { TesseralError } from '../errors.js';
import { pairIndex } from '../layout.js';
import { checkDegree, checkOutputSize, MAX_DEGREE } from '../limits.js';
import { type ComplexLayoutName, LAYOUTS, type Layout, type LayoutName, type Truncation } from './layout-table.js';

/** What the array holds. */
export interface LayoutOptions {
  /** That of the array. Default: that of the layout's library. */
  readonly normalization?: Normalization;
  /** Whether the array's functions include the factor (−1)^m. Default: as in the layout's library. */
  readonly condonShortley?: boolean;
  /** The highest order. Default: the highest degree. */
  readonly mmax?: number;
  /** Only orders that are multiples of this. Default 1. */
  readonly mres?: number;
}

/** Numbers in row-major order, flat or nested. A complex number is two: real, then imaginary. */
export type NumberArray = ArrayLike<number> | readonly NumberArray[];

/** The options of `fromLayout`. */
export interface FromLayoutOptions extends LayoutOptions {
  /** Default: what the size of the array implies. */
  readonly lmax?: number;
  /** Standard deviations, arranged as the values. */
  readonly sigmas?: NumberArray;
}

/** The options of `toLayout`. */
export interface ToLayoutOptions extends LayoutOptions {
  /** Results above this size are refused. Default 2 GiB. */
  readonly maxOutputBytes?: number;
}

/** Coefficients as another library keeps them. */
export interface LayoutArray {
  /** In row-major order. A complex number is two: real, then imaginary. */
  readonly values: Float64Array;
  /** As NumPy gives it, so a complex number counts as one. */
  readonly shape: readonly number[];
  /** Standard deviations, arranged as the values. The layouts of complex fields have none. */
  readonly sigmas?: Float64Array;
}

/** The coefficients, converted to the layout's convention and arranged in it. */
export function toLayout(coefficients: AnyCoefficients, name: LayoutName, options: ToLayoutOptions = {}): LayoutArray {
  checkOptionNames('toLayout', options, ['normalization', 'condonShortley', 'mmax', 'mres', 'maxOutputBytes']);
  checkAnyCoefficients('coefficients', coefficients);
  const { layout, convention } = resolveLayout(name, options);
  if (coefficients instanceof ComplexCoefficients && layout.kind !== 'complex') {
    throw new TesseralError(
      'invalid-argument',
      `The layout ${show(name)} holds a real field, but the coefficients are complex. Split them with toReal.`,
    );
  }
  const truncation = truncationOf(coefficients.lmax, options);
  const length = lengthOf(layout, truncation);
  checkOutputSize(length, options.maxOutputBytes);
  const source = (layout.kind === 'complex' ? asComplex(coefficients) : coefficients).convert(convention);
  const arrange = (own: Float64Array): Float64Array => {
    const values = new Float64Array(length);
    forEachNumber(layout, truncation, convention, (ownIndex, index, factor) => {
      // Adding zero turns −0 into 0.
      values[index] = own[ownIndex] * factor + 0;
    });
    return values;
  };
  const array = { values: arrange(source.values), shape: layout.shape(truncation) };
  const sigmas = source instanceof Coefficients && source.sigmas;
  return sigmas ? { ...array, sigmas: arrange(sigmas.values).map(Math.abs) } : array;
}

/** Coefficients from an array of any precision. They keep the array's convention. */
export function fromLayout(
  values: NumberArray,
  name: ComplexLayoutName,
  options?: FromLayoutOptions,
): ComplexCoefficients;
export function fromLayout(
  values: NumberArray,
  name: Exclude<LayoutName, ComplexLayoutName>,
  options?: FromLayoutOptions,
): Coefficients;
export function fromLayout(values: NumberArray, name: LayoutName, options?: FromLayoutOptions): AnyCoefficients;
export function fromLayout(values: NumberArray, name: LayoutName, options: FromLayoutOptions = {}): AnyCoefficients {
  checkOptionNames('fromLayout', options, ['normalization', 'condonShortley', 'lmax', 'mmax', 'mres', 'sigmas']);
  const { layout, convention } = resolveLayout(name, options);
  const { lmax = inferDegree(name, countNumbers('values', values), options), sigmas } = options;
  checkDegree('lmax', lmax);
  const truncation = truncationOf(lmax, options);
  const gather = (label: 'values' | 'sigmas', given: NumberArray): AnyCoefficients => {
    const numbers = flatten(label, given, name, truncation);
    const result = (layout.kind === 'complex' ? ComplexCoefficients : Coefficients).zeros(lmax, convention);
    forEachNumber(layout, truncation, convention, (ownIndex, index, factor) => {
      const value = numbers[index];
      if (!Number.isFinite(value)) checkFinite(`Number ${index} of ${label}`, value);
      if (label === 'sigmas' && value < 0) throw invalidArgument(`Number ${index} of sigmas`, '0 or more', value);
      result.values[ownIndex] = value / (label === 'sigmas' ? Math.abs(factor) : factor) + 0;
    });
    return result;
  };
  if (sigmas === undefined) return gather('values', values);
  if (layout.kind === 'complex') throw invalidArgument('sigmas', 'left out for a complex field', sigmas);
  return new Coefficients(lmax, gather('values', values).values, convention, gather('sigmas', sigmas).values);
}

function resolveLayout(name: LayoutName, options: LayoutOptions): { layout: Layout; convention: Convention } {
  checkChoice('The layout', name, Object.keys(LAYOUTS));
  checkObject('The options', options);
  const layout: Layout = LAYOUTS[name];
  const convention = resolveConvention(options, layout.convention);
  const { mmax, mres = 1 } = options;
  if (mmax !== undefined) checkDegree('mmax', mmax);
  checkInteger('mres', mres, 1);
  const refuse = (problem: string): never => {
    throw new TesseralError('invalid-argument', `The layout ${show(name)} ${problem}.`);
  };
  if (mmax !== undefined && !layout.accepts.includes('mmax')) refuse('holds all orders. Leave out mmax');
  if (mres !== 1 && !layout.accepts.includes('mres')) refuse('skips no orders. Leave out mres');
  const { normalization, condonShortley } = layout.convention;
  const isDefault = convention.normalization === normalization && convention.condonShortley === condonShortley;
  if (!isDefault && !layout.accepts.includes('convention')) {
    refuse('has one convention. Leave out normalization and condonShortley, and convert the coefficients');
  }
  return { layout, convention };
}

function truncationOf(lmax: number, { mmax = lmax, mres = 1 }: LayoutOptions): Truncation {
  if (mmax > lmax) throw invalidArgument('mmax', `at most lmax, ${lmax}`, mmax);
  return { lmax, mmax, mres };
}

function lengthOf(layout: Layout, truncation: Truncation): number {
  return layout.shape(truncation).reduce((product, size) => product * size, layout.kind === 'real' ? 1 : 2);
}

function inferDegree(name: LayoutName, length: number, options: LayoutOptions): number {
  const layout: Layout = LAYOUTS[name];
  let lmax = options.mmax ?? 0;
  while (lmax < MAX_DEGREE && lengthOf(layout, truncationOf(lmax, options)) < length) lmax++;
  return lmax;
}

/** Visits each stored number: its index in our values, its index in the array, and the array's number over ours. */
function forEachNumber(
  layout: Layout,
  truncation: Truncation,
  convention: Convention,
  visit: (ownIndex: number, index: number, factor: number) => void,
): void {
  const { kind, scale = 1 } = layout;
  const { lmax, mmax, mres } = truncation;
  for (let order = kind === 'half' ? 0 : -mmax; order <= mmax; order += mres) {
    const factor = kind === 'half' && order > 0 ? (scale * realOverComplex(convention)) / 2 : scale;
    for (let degree = Math.abs(order); degree <= lmax; degree++) {
      const position = layout.position(truncation, degree, order);
      if (kind === 'real') {
        visit(pairIndex(lmax, degree, Math.abs(order)) + (order < 0 ? 1 : 0), position, factor);
        continue;
      }
      const ownIndex = complexIndex(lmax, degree, order);
      visit(ownIndex, 2 * position, factor);
      if (kind === 'complex') visit(ownIndex + 1, 2 * position + 1, factor);
      else if (order > 0) visit(ownIndex + 1, 2 * position + 1, -factor);
    }
  }
}

/** The sizes along each axis of a nested array, going by its first rows. */
function shapeOf(label: string, given: NumberArray): number[] {
  const shape: number[] = [];
  for (let part: unknown = given; shape.length === 0 || typeof part === 'object'; part = (part as NumberArray)[0]) {
    const length = typeof part === 'object' ? (part as NumberArray | null)?.length : undefined;
    if (length === undefined || shape.length === MAX_AXES) throw invalidArgument(label, 'an array of numbers', given);
    shape.push(length);
  }
  return shape;
}

const MAX_AXES = 4;

function countNumbers(label: string, given: NumberArray): number {
  return shapeOf(label, given).reduce((product, size) => product * size);
}

/** The numbers of an array that has the layout's size and, if it is nested, its shape. */
function flatten(label: string, given: NumberArray, name: LayoutName, truncation: Truncation): ArrayLike<number> {
  const layout: Layout = LAYOUTS[name];
  const width = layout.kind === 'real' ? 1 : 2;
  const shape = [...layout.shape(truncation), ...(width === 2 ? [2] : [])];
  const length = lengthOf(layout, truncation);
  const found = shapeOf(label, given);
  if (found.length === 1 ? found[0] !== length : found.join() !== shape.join()) {
    const hint = layout.accepts.includes('mmax') ? ', and whether it has all orders' : '';
    throw new TesseralError(
      'size-mismatch',
      `${label} holds ${found.join(' × ')} numbers, but the layout ${show(name)} has ${shape.join(' × ')} at lmax ` +
        `${truncation.lmax}. Check the layout${hint}.`,
    );
  }
  const numbers = found.length === 1 ? (given as ArrayLike<number>) : unnest(label, given, shape, []);
  for (let index = 0; layout.isVoid && index < length; index++) {
    if (!numbers[index] || !layout.isVoid(truncation, Math.floor(index / width))) continue;
    throw new TesseralError(
      'invalid-argument',
      `Number ${index} of ${label} is ${numbers[index]}, where the layout ${show(name)} has an order above its ` +
        'degree. Is the array transposed, in column-major order, or in another layout?',
    );
  }
  return numbers;
}

function unnest(label: string, given: NumberArray, [size, ...inner]: number[], numbers: number[]): number[] {
  if (given?.length !== size) {
    throw new TesseralError('size-mismatch', `The rows of ${label} differ in length. Fill them up with zeros.`);
  }
  for (let index = 0; index < size; index++) {
    if (inner.length === 0) numbers.push(given[index] as number);
    else unnest(label, given[index] as NumberArray, inner, numbers);
  }
  return numbers;
}
