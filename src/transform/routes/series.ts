// From sets of coefficients, with their conventions, to what the kernels read and write.
import { checkChoice, checkInstance, checkInteger, checkValues } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { type Convention, degreeScale } from '../../core/conventions.js';
import { convertValues } from '../../core/conversion.js';
import { TesseralError } from '../../core/errors.js';
import { coefficientCount } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import {
  FLAG_CONDON_SHORTLEY,
  FLAG_FLOAT32,
  FLAG_RADIAL,
  maxComponents,
  type Series,
  type Span,
} from '../../engine/series.js';
import type { Rule } from './rings.js';

/** Which terms a transform treats. A synthesis ignores the others, and an analysis leaves them zero. */
export interface TermOptions {
  /** The highest degree. */
  readonly lmax?: number;
  /** The highest order. Default lmax. */
  readonly mmax?: number;
  /** Only orders that are multiples of this. Default 1. */
  readonly mres?: number;
}

/** Everything about a transform but its data, its direction and its place. */
export interface Operator extends TermOptions {
  readonly rule: Rule;
  readonly spin: number;
  readonly isRadial?: boolean;
  /** Allows a synthesis to sum in float32. */
  readonly isFloat32?: boolean;
  /** A further factor for each degree from 0 on. */
  readonly degreeFactors?: Float64Array;
}

/** The operator with the terms that a caller's options select, validated. */
export function operatorOf(rule: Rule, spin: number, { lmax, mmax, mres }: TermOptions): Operator {
  if (lmax !== undefined) checkDegree('lmax', lmax);
  if (mmax !== undefined) checkInteger('mmax', mmax, 0);
  if (mres !== undefined) {
    checkInteger('mres', mres, 1);
    checkDegree('mres', mres);
  }
  return { rule, spin, lmax, mmax, mres };
}

/** How a synthesis sums. */
export interface ArithmeticOptions {
  /**
   * `float32` is for display: faster at high degrees, with typical errors of 1e-6 of the field's root mean square, and
   * about 1e-7·(lmax + 30) of it at the equator or at a sharp peak. It has no effect on an ellipsoid. Default `float64`.
   */
  readonly arithmetic?: 'float64' | 'float32';
}

/** The part of an operator that such options give, validated. */
export function arithmeticOf({ arithmetic = 'float64' }: ArithmeticOptions): Pick<Operator, 'isFloat32'> {
  checkChoice('arithmetic', arithmetic, ['float64', 'float32']);
  return { isFloat32: arithmetic === 'float32' };
}

export function checkCoefficients(coefficients: unknown): asserts coefficients is Coefficients {
  checkInstance('coefficients', coefficients, Coefficients);
  // An array whose buffer was transferred away is empty.
  checkValues('coefficients.values', coefficients.values, coefficientCount(coefficients.lmax), 'their lmax');
}

/** The series of sets that all have the degree and the convention of the first. */
export function seriesOf(operator: Operator, sets: readonly Coefficients[]): Series {
  const { lmax: storedLmax, normalization, condonShortley } = sets[0];
  const { rule, spin, isRadial, isFloat32, degreeFactors: further } = operator;
  const lmax = Math.min(operator.lmax ?? storedLmax, storedLmax);
  if (spin > lmax) {
    throw new TesseralError(
      'invalid-argument',
      `There is no harmonic of spin ${spin} up to degree ${lmax}. Raise lmax, or lower the spin.`,
    );
  }
  const orderStep = operator.mres ?? 1;
  const degreeFactors = new Float64Array(lmax + 1);
  for (let degree = 0; degree <= lmax; degree++) {
    const scale = degreeScale(normalization, degree);
    degreeFactors[degree] = (rule === 'sample' ? scale : 1 / scale) * (further ? further[degree] : 1);
  }
  return {
    lmax,
    storedLmax,
    firstOrder: 0,
    orderStep,
    orderCount: Math.floor(Math.min(operator.mmax ?? lmax, lmax) / orderStep) + 1,
    spin,
    components: sets.length,
    flags:
      (isRadial ? FLAG_RADIAL : 0) |
      (isFloat32 && !isRadial ? FLAG_FLOAT32 : 0) |
      (condonShortley ? FLAG_CONDON_SHORTLEY : 0),
    degreeFactors,
  };
}

/** Runs of neighbouring sets, as their indices, that can share one recurrence. */
export function sharingRuns(sets: readonly Coefficients[], isRadial?: boolean): Span[] {
  const runs: { first: number; end: number }[] = [];
  sets.forEach((set, index) => {
    const run = runs.at(-1);
    const head = run && sets[run.first];
    const isAlike =
      head?.lmax === set.lmax && head.normalization === set.normalization && head.condonShortley === set.condonShortley;
    if (run && isAlike && index - run.first < maxComponents(isRadial)) run.end++;
    else runs.push({ first: index, end: index + 1 });
  });
  return runs;
}

// The kernels scale by degree alone, which takes unnormalised harmonics as far as Schmidt's. The factorials that
// remain are a diagonal matrix, and so the same in a transform and in its adjoint.
function applyFactorials(
  { lmax, values, condonShortley }: Coefficients,
  rule: Rule,
  target: Float64Array,
): Float64Array {
  const ends: Convention[] = [
    { normalization: 'unnormalized', condonShortley },
    { normalization: 'schmidt', condonShortley },
  ];
  const [from, to] = rule === 'sample' ? ends : ends.reverse();
  convertValues(lmax, values, from, target, to);
  return target;
}

/** The numbers for the kernels to read. */
export function valuesToRead(set: Coefficients, rule: Rule): Float64Array {
  return set.normalization === 'unnormalized'
    ? applyFactorials(set, rule, new Float64Array(set.values.length))
    : set.values;
}

/** Completes, in place, a set that the kernels wrote. */
export function finishWriting(set: Coefficients, rule: Rule): void {
  if (set.normalization === 'unnormalized') applyFactorials(set, rule, set.values);
}
