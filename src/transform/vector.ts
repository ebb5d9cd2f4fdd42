// Transforms of real and complex vector fields. The kind of the result, and whether it has a radial part, follow the input.

import type { RealArray } from '../core/buffers.js';
import type { Coefficients } from '../core/coefficients.js';
import type { AnyCoefficients, Complex, ComplexCoefficients } from '../core/complex-coefficients.js';
import type { ComplexField } from '../core/complex-field.js';
import type { Convention } from '../core/conventions.js';
import type { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import type { RunOptions } from '../engine/options.js';
import type { AnalysisAdjointOptions, AnalysisOptions } from './analysis.js';
import { type Amplitudes, type OrderOptions, orderRoute } from './order.js';
import type { SphericalPoints } from './points/points.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import type { FieldOptions, ValuesFor } from './routes/outputs.js';
import { gridOf, gridRoute, pointRoute, type SphereEvaluationOptions } from './routes/route.js';
import type { TermOptions } from './routes/series.js';
import {
  checkComponents,
  fromVector,
  toVector,
  type Vector,
  type VectorCoefficients,
  type VectorOptions,
} from './routes/vector-transform.js';
import type { AdjointOptions } from './synthesis.js';

type AnySeries = Partial<VectorCoefficients<AnyCoefficients>>;
type AnyVector<Part> = Vector<Part> | Vector<Complex<Part>>;
type VectorField = Vector<Field<RealArray>> | Vector<ComplexField<RealArray>>;

type ByKind<Given, Real, NotReal> = [Extract<Given[keyof Given], ComplexCoefficients | Complex<unknown>>] extends [
  never,
]
  ? Real
  : NotReal;
type WithRadial<Given, Result> = Given extends { readonly radial: object } | { readonly up: object }
  ? Required<Result>
  : Result;

/** The components that such coefficients give. */
export type VectorFor<Given, Real, NotReal = Complex<Real>> = WithRadial<Given, Vector<ByKind<Given, Real, NotReal>>>;

/** The coefficients that such components give. */
export type CoefficientsFor<Given> = WithRadial<
  Given,
  VectorCoefficients<ByKind<Given, Coefficients, ComplexCoefficients>>
>;

type FieldsFor<Given, Options> = VectorFor<Given, Field<ValuesFor<Options>>, ComplexField<ValuesFor<Options>>>;

/** The grid of a vector field. */
function gridOfVector(vector: VectorField): Grid {
  checkComponents(vector);
  return gridOf('east', vector.east);
}

/** A vector field on any grid. Series that are left out are zero, so `{ spheroidal: f }` gives the gradient of f. */
export async function synthesizeVector<
  Given extends AnySeries,
  const Options extends VectorOptions & RunOptions & FieldOptions & TermOptions,
>(coefficients: Given, grid: Grid, options: Options = {} as Options): Promise<FieldsFor<Given, Options>> {
  checkTransformOptions('synthesizeVector', beyondInput(options, coefficients), OPTIONS.vector, OPTIONS.synthesis);
  return (await toVector(gridRoute(grid, 'sample', options), coefficients, options)) as FieldsFor<Given, Options>;
}

/** The series of a vector field, exact on the same terms as `analyze`. */
export async function analyzeVector<Given extends VectorField>(
  vector: Given,
  options: VectorOptions & AnalysisOptions = {},
): Promise<CoefficientsFor<Given>> {
  checkTransformOptions('analyzeVector', options, OPTIONS.vector, OPTIONS.analysis);
  const route = gridRoute(gridOfVector(vector), 'integrate', options);
  return (await fromVector(route, vector, options)) as CoefficientsFor<Given>;
}

/** A vector field at scattered points. */
export async function evaluateVector<Given extends AnySeries>(
  coefficients: Given,
  points: SphericalPoints,
  options: VectorOptions & SphereEvaluationOptions = {},
): Promise<VectorFor<Given, Float64Array>> {
  checkTransformOptions('evaluateVector', beyondInput(options, coefficients), OPTIONS.vector, OPTIONS.evaluation);
  const vector = await toVector(pointRoute(points, options), coefficients, options);
  return vector as VectorFor<Given, Float64Array>;
}

/** The transpose of `synthesizeVector` on the stored numbers. */
export async function synthesizeVectorAdjoint<Given extends VectorField>(
  vector: Given,
  options: VectorOptions & AdjointOptions,
): Promise<CoefficientsFor<Given>> {
  checkTransformOptions('synthesizeVectorAdjoint', options, OPTIONS.vector, OPTIONS.analysis);
  const route = gridRoute(gridOfVector(vector), 'sample', options);
  return (await fromVector(route, vector, options)) as CoefficientsFor<Given>;
}

/** The transpose of `analyzeVector` on the stored numbers, for an analysis to the degree and convention of the input. */
export async function analyzeVectorAdjoint<
  Given extends AnySeries,
  const Options extends VectorOptions & AnalysisAdjointOptions,
>(coefficients: Given, grid: Grid, options: Options = {} as Options): Promise<FieldsFor<Given, Options>> {
  checkTransformOptions(
    'analyzeVectorAdjoint',
    beyondInput(options, coefficients),
    OPTIONS.vector,
    OPTIONS.analysisAdjoint,
  );
  return (await toVector(gridRoute(grid, 'integrate', options), coefficients, options)) as FieldsFor<Given, Options>;
}

/** The transpose of `evaluateVector` on the stored numbers. */
export async function evaluateVectorAdjoint<Given extends AnyVector<ArrayLike<number>>>(
  vector: Given,
  points: SphericalPoints,
  options: VectorOptions & AdjointOptions & SphereEvaluationOptions,
): Promise<CoefficientsFor<Given>> {
  checkTransformOptions('evaluateVectorAdjoint', options, OPTIONS.vector, OPTIONS.evaluationAdjoint);
  return (await fromVector(pointRoute(points, options), vector, options)) as CoefficientsFor<Given>;
}

/** As `synthesizeOrder`, for each component. Complex series give the orders m and −m together. */
export async function synthesizeVectorOrder<Given extends AnySeries>(
  coefficients: Given,
  grid: Grid,
  options: VectorOptions & OrderOptions,
): Promise<VectorFor<Given, Amplitudes>> {
  checkTransformOptions('synthesizeVectorOrder', beyondInput(options, coefficients), OPTIONS.vector, OPTIONS.order);
  const route = orderRoute(grid, 'sample', options);
  return (await toVector(route, coefficients, options)) as VectorFor<Given, Amplitudes>;
}

/** The inverse of `synthesizeVectorOrder` on a grid that `analyze` accepts. The other orders of the result are zero. */
export async function analyzeVectorOrder<Given extends AnyVector<Amplitudes>>(
  vector: Given,
  grid: Grid,
  options: VectorOptions & OrderOptions & Partial<Convention>,
): Promise<CoefficientsFor<Given>> {
  checkTransformOptions('analyzeVectorOrder', options, OPTIONS.vector, OPTIONS.order, OPTIONS.convention);
  return (await fromVector(orderRoute(grid, 'integrate', options), vector, options)) as CoefficientsFor<Given>;
}
