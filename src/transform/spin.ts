// Spin-weighted transforms of real fields.

import { alike } from '../core/arithmetic/coefficient-arithmetic.js';
import type { RealArray } from '../core/buffers.js';
import { checkInteger, checkObject, invalidArgument } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import type { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import type { RunOptions } from '../engine/options.js';
import { type AnalysisAdjointOptions, type AnalysisOptions, analyzeFields, spreadSets } from './analysis.js';
import { type EvaluationOptions, evaluateSets, projectPoints, type SphericalPoints } from './points/points.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import type { FieldOptions, ValuesFor } from './routes/outputs.js';
import { checkCoefficients, type TermOptions } from './routes/series.js';
import { type AdjointOptions, projectFields, synthesizeSets } from './synthesis.js';

/**
 * The series G and C of a field with spin (E and B in cosmology), with the signs of HEALPix and ducc: its components
 * are Q + iU = −Σ (G_lm + i C_lm) ₛY_lm. Degrees below the spin have no harmonics, and are ignored.
 */
export interface SpinCoefficients {
  readonly gradient: Coefficients;
  readonly curl: Coefficients;
}

/** What the transforms of fields with spin add to those of scalars. */
export interface SpinOptions {
  /** 1 or more, and at most lmax. */
  readonly spin: number;
}

/**
 * The two components Q and U of a field with spin. For spin 1 they are the southward and the eastward component of
 * Σ (∇G_lm + r̂ × ∇C_lm)/√(l(l+1)). At a pole they refer to the meridian of the given longitude.
 */
export type Pair<Member> = readonly [Member, Member];

/** Both sets in one degree and one convention. One that is left out is zero. */
function setsOf(given: Partial<SpinCoefficients>): Coefficients[] {
  checkObject('The coefficients', given);
  const present = [given.gradient, given.curl].filter((set) => set !== undefined);
  if (present.length === 0) throw invalidArgument('The coefficients', '{ gradient, curl }, or one of them', given);
  present.forEach(checkCoefficients);
  return alike([given.gradient, given.curl]);
}

/** Checks that there are two components. */
export function pairOf<Member>(name: string, given: Pair<Member>): Pair<Member> {
  if (!Array.isArray(given) || given.length !== 2) throw invalidArgument(name, 'a list of two components', given);
  return given;
}

/** The spin that the options give, validated. */
export function spinOf(options: SpinOptions): number {
  checkObject('The options', options);
  checkInteger('spin', options.spin, 1);
  return options.spin;
}

/** The two fields of a spin series on a grid. */
export async function synthesizeSpin<const Options extends SpinOptions & RunOptions & FieldOptions & TermOptions>(
  coefficients: Partial<SpinCoefficients>,
  grid: Grid,
  options: Options,
): Promise<Pair<Field<ValuesFor<Options>>>> {
  checkTransformOptions('synthesizeSpin', beyondInput(options, coefficients), 'spin', OPTIONS.synthesis);
  const [first, second] = await synthesizeSets(setsOf(coefficients), grid, spinOf(options), options);
  return [first, second] as Pair<Field<RealArray>> as Pair<Field<ValuesFor<Options>>>;
}

/** The spin series of two fields, exact on the same terms as `analyze`. */
export async function analyzeSpin(
  fields: Pair<Field<RealArray>>,
  options: SpinOptions & AnalysisOptions,
): Promise<SpinCoefficients> {
  checkTransformOptions('analyzeSpin', options, 'spin', OPTIONS.analysis);
  const [gradient, curl] = await analyzeFields(pairOf('fields', fields), spinOf(options), options);
  return { gradient, curl };
}

/** The two components of a spin series at scattered points. */
export async function evaluateSpin(
  coefficients: Partial<SpinCoefficients>,
  points: SphericalPoints,
  options: SpinOptions & Omit<EvaluationOptions, 'referenceRadius'>,
): Promise<Pair<Float64Array>> {
  checkTransformOptions('evaluateSpin', beyondInput(options, coefficients), 'spin', OPTIONS.evaluation);
  const [first, second] = await evaluateSets(setsOf(coefficients), points, spinOf(options), options);
  return [first, second];
}

/** The transpose of `synthesizeSpin` on the stored numbers. */
export async function synthesizeSpinAdjoint(
  fields: Pair<Field<RealArray>>,
  options: SpinOptions & AdjointOptions,
): Promise<SpinCoefficients> {
  checkTransformOptions('synthesizeSpinAdjoint', options, 'spin', OPTIONS.analysis);
  const [gradient, curl] = await projectFields(pairOf('fields', fields), spinOf(options), options);
  return { gradient, curl };
}

/** The transpose of `analyzeSpin` on the stored numbers. */
export async function analyzeSpinAdjoint<const Options extends SpinOptions & AnalysisAdjointOptions>(
  coefficients: Partial<SpinCoefficients>,
  grid: Grid,
  options: Options,
): Promise<Pair<Field<ValuesFor<Options>>>> {
  checkTransformOptions('analyzeSpinAdjoint', beyondInput(options, coefficients), 'spin', OPTIONS.analysisAdjoint);
  const [first, second] = await spreadSets(setsOf(coefficients), grid, spinOf(options), options);
  return [first, second] as Pair<Field<RealArray>> as Pair<Field<ValuesFor<Options>>>;
}

/** The transpose of `evaluateSpin` on the stored numbers. */
export async function evaluateSpinAdjoint(
  values: Pair<ArrayLike<number>>,
  points: SphericalPoints,
  options: SpinOptions & AdjointOptions & Pick<EvaluationOptions, 'accuracy'>,
): Promise<SpinCoefficients> {
  checkTransformOptions('evaluateSpinAdjoint', options, 'spin', OPTIONS.evaluationAdjoint);
  const [gradient, curl] = await projectPoints(pairOf('values', values), points, spinOf(options), options);
  return { gradient, curl };
}
