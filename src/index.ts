/**
 * Spherical harmonics on WebAssembly SIMD.
 *
 * ```ts
 * const coefficients = Coefficients.zeros(359);
 * coefficients.set(2, 0, 1);
 * const field = await synthesize(coefficients, gaussGrid(359));
 * const back = await analyze(field);
 * ```
 *
 * @module
 */

export { add, divide, multiply, subtract } from './core/arithmetic/arithmetic.js';
export {
  inverseLaplacian,
  type LaplacianOptions,
  laplacian,
  multiplyByCosTheta,
  sinThetaDerivative,
} from './core/arithmetic/operators.js';
export { type IndexRange, type SliceOptions, slice } from './core/arithmetic/slice.js';
export type { RealArray } from './core/buffers.js';
export { Coefficients } from './core/coefficients.js';
export {
  type AnyCoefficients,
  type Complex,
  ComplexCoefficients,
  toComplex,
  toReal,
} from './core/complex-coefficients.js';
export { ComplexField } from './core/complex-field.js';
export type { Convention, Normalization } from './core/conventions.js';
export type { Coordinate } from './core/coordinates.js';
export { type DateLike, decimalYear, type TimeSpan } from './core/dates.js';
export { type ErrorCode, TesseralError } from './core/errors.js';
export type { LayoutName } from './core/exchange/layout-table.js';
export {
  type FromLayoutOptions,
  fromLayout,
  type LayoutArray,
  type LayoutOptions,
  type NumberArray,
  type ToLayoutOptions,
  toLayout,
} from './core/exchange/layouts.js';
export { fromMessage, type Message, type Portable, toMessage } from './core/exchange/messages.js';
export { Field } from './core/field.js';
export { FieldSeries, type FieldSeriesOptions } from './core/field-series.js';
export { Grid, type GridGeometry, type RowOrder } from './core/grid.js';
export {
  clenshawCurtisGrid,
  driscollHealyGrid,
  fejerGrid,
  type GridOptions,
  type GridSize,
  gaussGrid,
  healpixGrid,
  type LatitudeGridOptions,
  latitudeGrid,
  mwGrid,
  mwssGrid,
} from './core/grids/grids.js';
export { icosahedralPoints } from './core/grids/icosahedron.js';
export type { EllipsoidShape } from './core/grids/parallels.js';
export { type GridCoordinates, recognizeGrid } from './core/grids/recognize-grid.js';
export { type Region, type RegularGridOptions, regularGrid } from './core/grids/regular-grid.js';
export { DEFAULT_MAX_OUTPUT_BYTES, MAX_DEGREE } from './core/limits.js';
export type { Metadata, TideSystem } from './core/metadata.js';
export type { WasmSource } from './engine/binary.js';
export { createEngine, Engine, type EngineOptions, type EngineUsage } from './engine/engine.js';
export type { RunOptions } from './engine/options.js';
export type { WorkerLike } from './engine/thread.js';
export * from './geodesy/index.js';
export { type AnalysisAdjointOptions, type AnalysisOptions, analyze, analyzeAdjoint } from './transform/analysis.js';
export {
  analyzeBlockMeans,
  analyzeBlockMeansAdjoint,
  type BlockMeanOptions,
  synthesizeBlockMeans,
  synthesizeBlockMeansAdjoint,
} from './transform/block-means.js';
export {
  analyzeComplex,
  analyzeComplexAdjoint,
  type ComplexOptions,
  evaluateComplex,
  evaluateComplexAdjoint,
  synthesizeComplex,
  synthesizeComplexAdjoint,
} from './transform/complex.js';
export { type AnalysisMethod, type AnalysisMethodOptions, analyzeBy } from './transform/fitting/analysis-methods.js';
export {
  analyzeIteratively,
  analyzeSpinIteratively,
  type FitOptions,
  type FitResult,
  fit,
  fitSpin,
  type IterationOptions,
  type ScatteredSamples,
} from './transform/fitting/fit.js';
export type { WeightOptions } from './transform/fitting/samples.js';
export { type GaussLegendreRule, gaussLegendre } from './transform/functions/gauss-legendre.js';
export {
  type LegendreOptions,
  type LegendrePoints,
  type LegendreTable,
  legendreFunctions,
  legendreIndex,
  legendrePolynomials,
} from './transform/functions/legendre.js';
export {
  LegendreFourierCoefficients,
  type LegendreFourierOptions,
  type LegendreFourierOrdering,
  legendreFourierCoefficients,
  termOfWavenumber,
  wavenumberOfTerm,
} from './transform/functions/legendre-fourier.js';
export { estimateMemory, type MemoryEstimate } from './transform/memory.js';
export { type Amplitudes, analyzeOrder, type OrderOptions, synthesizeOrder } from './transform/order.js';
export { createPlan, Plan, type PlanOptions } from './transform/plan.js';
export {
  type EvaluationOptions,
  evaluate,
  evaluateAdjoint,
  type PointOptions,
  type SphericalPoints,
} from './transform/points/points.js';
export { type RegridOptions, regrid } from './transform/regrid.js';
export type { AxisAngle, EulerAngles, Rotation } from './transform/rotation/euler-angles.js';
export { type RotationOptions, rotate, rotateAdjoint } from './transform/rotation/rotation.js';
export { WignerMatrix, wignerSmallD } from './transform/rotation/wigner.js';
export type { FieldOptions, OutputOptions } from './transform/routes/outputs.js';
export type { ArithmeticOptions, TermOptions } from './transform/routes/series.js';
export type { SurfaceOptions } from './transform/routes/surface.js';
export type { Vector, VectorCoefficients, VectorOptions } from './transform/routes/vector-transform.js';
export { type CapOptions, capCoefficients } from './transform/spectra/cap.js';
export {
  type MultitaperEstimate,
  type MultitaperOptions,
  multitaperCrossSpectrum,
  multitaperSpectrum,
} from './transform/spectra/multitaper.js';
export { type RandomOptions, randomCoefficients } from './transform/spectra/random-coefficients.js';
export {
  type Admittance,
  admittance,
  correlation,
  crossSpectrum,
  type PowerKind,
  type SpectrumKind,
  type SpectrumOptions,
  spectrum,
} from './transform/spectra/spectra.js';
export { type CapTapers, capTapers, type TaperOptions } from './transform/spectra/tapers.js';
export {
  analyzeSpin,
  analyzeSpinAdjoint,
  evaluateSpin,
  evaluateSpinAdjoint,
  type Pair,
  type SpinCoefficients,
  type SpinOptions,
  synthesizeSpin,
  synthesizeSpinAdjoint,
} from './transform/spin.js';
export { type AdjointOptions, type SynthesisOptions, synthesize, synthesizeAdjoint } from './transform/synthesis.js';
export {
  analyzeVector,
  analyzeVectorAdjoint,
  analyzeVectorOrder,
  evaluateVector,
  evaluateVectorAdjoint,
  synthesizeVector,
  synthesizeVectorAdjoint,
  synthesizeVectorOrder,
} from './transform/vector.js';
export {
  analyzeWind,
  type KineticEnergySpectrum,
  kineticEnergySpectrum,
  synthesizeWind,
  type Wind,
  type WindCoefficients,
  type WindOptions,
} from './transform/wind.js';
