// Complex fields of any integer spin: f = Σ f_lm ₛY_lm with ₛY_lm = (−1)^s √((2l+1)/4π) d^l_m,−s(θ) exp(imλ) in the
// orthonormal convention with the Condon–Shortley phase, as in s2fft. Other conventions scale ₛY_lm as they do Y_lm.

import type { RealArray } from '../core/buffers.js';
import { checkInstance, invalidArgument } from '../core/checks.js';
import { type Complex, ComplexCoefficients } from '../core/complex-coefficients.js';
import { ComplexField } from '../core/complex-field.js';
import type { Grid } from '../core/grid.js';
import type { RunOptions } from '../engine/options.js';
import type { AnalysisAdjointOptions, AnalysisOptions } from './analysis.js';
import type { SphericalPoints } from './points/points.js';
import type { CoefficientOptions } from './routes/grid-transform.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import type { FieldOptions, ValuesFor } from './routes/outputs.js';
import { isComplex, type Transform, toCoefficients, toValues } from './routes/parts.js';
import { gridRoute, pointRoute, type Route, type SphereEvaluationOptions } from './routes/route.js';
import type { TermOptions } from './routes/series.js';
import type { AdjointOptions } from './synthesis.js';

/** What the transforms of complex fields add to those of real ones. */
export interface ComplexOptions {
  /** Any whole number from −lmax to lmax. Degrees below its magnitude have no harmonics. Default 0. */
  readonly spin?: number;
}

// For s > 0 the real transform has Q + iU = −Σ (G + iC) ₛY. Its conjugate, times i, serves negative spins with the
// parts exchanged on both sides: U + iQ = −(−1)^s Σ (C + iG) ₋ₛY.
function complexTransform(route: Pick<Route<unknown>, 'run'>, options: ComplexOptions & RunOptions): Transform {
  const { spin = 0 } = options;
  if (!Number.isInteger(spin)) throw invalidArgument('spin', 'a whole number', spin);
  const isNegated = spin > 0 || (spin < 0 && spin % 2 === 0);
  const arrange = <Part>(parts: Part[]): Part[] => (spin < 0 ? [parts[1], parts[0]] : parts);
  return (kind, [sets], [values]) => {
    const degreeFactors = isNegated ? new Float64Array(sets[0].lmax + 1).fill(-1) : undefined;
    return route.run(kind, { spin: Math.abs(spin), degreeFactors }, arrange(sets), arrange(values), options);
  };
}

async function forward<Member, Given>(
  route: Route<Member, Given>,
  coefficients: ComplexCoefficients,
  options: ComplexOptions & RunOptions & FieldOptions,
): Promise<Complex<Member>> {
  checkInstance('coefficients', coefficients, ComplexCoefficients);
  const [values] = await toValues(route, { coefficients }, complexTransform(route, options), options);
  return values as Complex<Member>;
}

async function backward<Member, Given>(
  route: Route<Member, Given>,
  named: Readonly<Record<string, Complex<Given>>>,
  options: ComplexOptions & CoefficientOptions,
): Promise<ComplexCoefficients> {
  const [coefficients] = await toCoefficients(route, named, complexTransform(route, options), options);
  return coefficients as ComplexCoefficients;
}

/** The values of a complex series at the nodes of any grid. */
export async function synthesizeComplex<const Options extends ComplexOptions & RunOptions & FieldOptions & TermOptions>(
  coefficients: ComplexCoefficients,
  grid: Grid,
  options: Options = {} as Options,
): Promise<ComplexField<ValuesFor<Options>>> {
  checkTransformOptions('synthesizeComplex', beyondInput(options, coefficients), 'spin', OPTIONS.synthesis);
  return (await forward(gridRoute(grid, 'sample', options), coefficients, options)) as ComplexField<ValuesFor<Options>>;
}

/** The coefficients of a complex field, exact on the same terms as `analyze`. */
export async function analyzeComplex(
  field: ComplexField<RealArray>,
  options: ComplexOptions & AnalysisOptions = {},
): Promise<ComplexCoefficients> {
  checkTransformOptions('analyzeComplex', options, 'spin', OPTIONS.analysis);
  checkInstance('field', field, ComplexField);
  return backward(gridRoute(field.grid, 'integrate', options), { field }, options);
}

/** The values of a complex series at scattered points. */
export async function evaluateComplex(
  coefficients: ComplexCoefficients,
  points: SphericalPoints,
  options: ComplexOptions & SphereEvaluationOptions = {},
): Promise<Complex<Float64Array>> {
  checkTransformOptions('evaluateComplex', beyondInput(options, coefficients), 'spin', OPTIONS.evaluation);
  return forward(pointRoute(points, options), coefficients, options);
}

/** The conjugate transpose of `synthesizeComplex`: the plain sum over the nodes of the field times conj(ₛY_lm). */
export async function synthesizeComplexAdjoint(
  field: ComplexField<RealArray>,
  options: ComplexOptions & AdjointOptions,
): Promise<ComplexCoefficients> {
  checkTransformOptions('synthesizeComplexAdjoint', options, 'spin', OPTIONS.analysis);
  checkInstance('field', field, ComplexField);
  return backward(gridRoute(field.grid, 'sample', options), { field }, options);
}

/** The conjugate transpose of `analyzeComplex`, for an analysis to the degree and convention of the input. */
export async function analyzeComplexAdjoint<const Options extends ComplexOptions & AnalysisAdjointOptions>(
  coefficients: ComplexCoefficients,
  grid: Grid,
  options: Options = {} as Options,
): Promise<ComplexField<ValuesFor<Options>>> {
  checkTransformOptions('analyzeComplexAdjoint', beyondInput(options, coefficients), 'spin', OPTIONS.analysisAdjoint);
  const field = await forward(gridRoute(grid, 'integrate', options), coefficients, options);
  return field as ComplexField<ValuesFor<Options>>;
}

/** The conjugate transpose of `evaluateComplex`. */
export async function evaluateComplexAdjoint(
  values: Complex<ArrayLike<number>>,
  points: SphericalPoints,
  options: ComplexOptions & AdjointOptions & SphereEvaluationOptions,
): Promise<ComplexCoefficients> {
  checkTransformOptions('evaluateComplexAdjoint', options, 'spin', OPTIONS.evaluationAdjoint);
  if (!isComplex(values)) throw invalidArgument('values', '{ real, imaginary }', values);
  return backward(pointRoute(points, options), { values }, options);
}
