/**
 * Covariances of coefficients, orbits, and the formal errors of gravity missions.
 *
 * ```ts
 * const orbit = repeatOrbit({ revolutions: 457, days: 30, inclination: 89 });
 * const pair = { observable: 'range', orbit, separation: 220e3, noise: 2e-6, accelerometer: 1e-10 };
 * const { covariance } = await analyzeMission({ lmax: 120, observations: [pair] });
 * const map = await errorGrid(covariance, regularGrid({ step: 1 }), { quantity: 'geoid' });
 * ```
 *
 * @module
 */

export { type Block, BlockMatrix, type Terms } from './covariance/block-matrix.js';
export { type BlockLike, Covariance } from './covariance/covariance.js';
export { filterCovariance } from './covariance/filter.js';
export type { LinearFilter } from './covariance/filter-matrix.js';
export { covarianceFromMatrix, type MatrixOptions, type SolutionMatrix } from './covariance/from-matrix.js';
export { type ChainOptions, propagateErrors } from './covariance/linear-chain.js';
export {
  type DrawOptions,
  drawCoefficients,
  type MonteCarloOptions,
  type MonteCarloResult,
  monteCarlo,
} from './covariance/monte-carlo.js';
export {
  basinError,
  type DegreeErrors,
  degreeErrors,
  errorAt,
  errorGrid,
  globalError,
} from './covariance/propagate.js';
export type { ErrorOptions } from './covariance/quantities.js';
export type { ErrorQuantity } from './covariance/quantity-table.js';
export type { Sample, ShapedLike } from './covariance/shapes.js';
export { type HatOptions, type HatResult, threeCorneredHat } from './covariance/three-cornered-hat.js';
export { analyzeMission, type MissionAnalysis, normalMatrix } from './design/analysis.js';
export { DesignMatrix, type DesignOptions, designMatrix, type Equations } from './design/design-matrix.js';
export type { Constraint, Mission } from './design/mission.js';
export { InclinationFunctions, inclinationFunctions } from './observation/inclination-functions.js';
export { type Noise, type NoiseTable, type PowerLaw, whiteNoise } from './observation/noise.js';
export type { ByAxis, Observable } from './observation/observables.js';
export type { GpsObservation, Observation } from './observation/sensor.js';
export {
  type LineSpectrum,
  type LumpedCoefficients,
  lumpedCoefficients,
  type SignalOptions,
  type SimulationOptions,
  simulateObservations,
} from './observation/signal.js';
export type { BodyName, BodyOptions, CentralBody } from './orbit/body.js';
export {
  axisRotation,
  bodyFixedToInertial,
  type FrameOptions,
  inertialToBodyFixed,
  type Matrix3,
  type OrbitState,
  transformVector,
  type Vector3,
} from './orbit/frames.js';
export { type GroundTrack, type GroundTrackOptions, groundTrack } from './orbit/ground-track.js';
export {
  type ConstellationParameters,
  constellationOrbits,
  findRepeatOrbits,
  type RepeatOrbit,
  type RepeatOrbitParameters,
  type RepeatSearch,
  repeatOrbit,
} from './orbit/repeat-orbit.js';
export { type OrbitShape, type SecularRates, secularRates } from './orbit/secular-rates.js';
export {
  type DegreeErrorOptions,
  type ErrorMapOptions,
  plotDegreeErrors,
  plotErrorMap,
  plotErrorTriangle,
} from './plots/errors.js';
export { plotGroundTracks, plotRepeatOrbits, type TrackOptions } from './plots/orbits.js';
