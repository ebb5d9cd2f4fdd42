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
