/**
 * From GRACE's monthly files to the water storage of a basin.
 *
 * ```ts
 * const changes = removeMean(seriesFromModels(months));
 * const storage = await basinSeries(changes, amazon, { filter: gaussianFilter(300e3) });
 * ```
 *
 * @module
 */

export { type Aod1bOptions, type Aod1bType, readAod1b } from '../io/grace/aod1b.js';
export { type DdkData, readDdk } from '../io/grace/ddk.js';
export { type Earthquake, readEarthquakes } from '../io/grace/earthquakes.js';
export { type GiaRates, readGiaRates } from '../io/grace/gia.js';
export { type GldasComponent, type GldasOptions, readGldas } from '../io/grace/gldas.js';
export { type BasinSeries, type BasinSeriesOptions, basinSeries } from './basin-series.js';
export { Basin, type BasinGeometry, type BasinParameters } from './basins/basin.js';
export { basinMask } from './basins/cells.js';
export { basinCoefficients } from './basins/coefficients.js';
export { type BasinMeanOptions, type BasinTotalOptions, basinMean, basinTotal } from './basins/means.js';
export {
  type BasinSelection,
  basinsFromGeoJson,
  mergeBasins,
  type ReadBasinOptions,
  readBasins,
} from './basins/read.js';
export { type AliasOptions, removeTidalAliases } from './corrections/aliases.js';
export { type EarthquakeOptions, removeEarthquakes } from './corrections/earthquakes.js';
export { correctGeometry, type GeometryOptions } from './corrections/geometry.js';
export { removeGia } from './corrections/gia.js';
export { type LowDegreeOptions, replaceLowDegrees } from './corrections/low-degrees.js';
export { ddkFilter } from './filters/ddk.js';
export {
  type DecorrelationOptions,
  type DuanOptions,
  duanFilter,
  polynomialFilter,
  type SwensonOptions,
  stableWindowFilter,
  swensonFilter,
  type WindowOptions,
} from './filters/decorrelation.js';
export { chainFilters, Filter } from './filters/filter.js';
export {
  type FanOptions,
  fanFilter,
  gaussianFilter,
  gaussianWeights,
  type HanOptions,
  hanFilter,
  type SphereOptions,
} from './filters/smoothing.js';
export { smoothVgc, type VgcOptions } from './filters/vgc.js';
export { type Period, type SeasonalOptions, TIDAL_ALIASES, type TidalAlias } from './fits/design.js';
export { type Cycle, type DatedValues, type Estimate, fitSeasonal, type SeasonalFit } from './fits/seasonal.js';
export type { ForwardOptions } from './leakage/forward.js';
export { forwardModel, scaleFactors } from './leakage/maps.js';
export type { Leakage } from './leakage/methods.js';
export type { GridScalingBasis } from './leakage/model-driven.js';
export { LEAKAGE_METHODS } from './leakage/names.js';
export type { FilteredOptions } from './leakage/observation.js';
export {
  addToSeries,
  filterSeries,
  type MissingPolicy,
  removeMean,
  type SeriesSumOptions,
  type SeriesTerm,
  subtractFromSeries,
} from './series/arithmetic.js';
export { convertSeries } from './series/conversion.js';
export { seriesFromModels } from './series/from-models.js';
export {
  analyzeLoads,
  type LoadAnalysisOptions,
  type SeriesEvaluationOptions,
  type SeriesSynthesisOptions,
  synthesizeSeries,
} from './series/grids.js';
export { SERIES_QUANTITIES, type SeriesConversionOptions, type SeriesQuantity } from './series/quantities.js';
export {
  CoefficientSeries,
  type Epoch,
  type EpochParameters,
  type Replacement,
  type SeriesProperties,
  type SeriesSelection,
} from './series/series.js';
export {
  type DegreeAmplitudes,
  degreeAmplitudes,
  type SeriesStatistics,
  seriesStatistics,
} from './series/statistics.js';
