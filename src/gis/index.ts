/**
 * Live map layers, contours and heights above sea level.
 *
 * ```ts
 * const tiles = await createTileSource(await loadModel('egm96'), 'geoid');
 * addMapLibreLayer(maplibregl, map, tiles);
 * ```
 *
 * @module
 */
export { type ContourOptions, type Contours, contours } from './contours/contours.js';
export {
  type Geoid,
  type HeightConversion,
  type HeightPoints,
  toEllipsoidal,
  toOrthometric,
} from './heights/convert.js';
export type { GeoJson } from './heights/geojson.js';
export type { GpxOptions } from './heights/gpx-options.js';
export { createGeoidInterpolator, GeoidInterpolator, type InterpolatorOptions } from './heights/interpolator.js';
export { type Leaflet, leafletLayer } from './layers/leaflet.js';
export {
  addMapLibreLayer,
  type MapLibre,
  type MapLibreLayer,
  type MapLibreLayerOptions,
  type MapLibreMap,
} from './layers/maplibre.js';
export { type OpenLayersOptions, openLayersOptions } from './layers/openlayers.js';
export type { TileEncoding } from './tiles/encoding.js';
export { listTiles, type Pyramid, type TileJson, type TileJsonOptions, tileJson } from './tiles/pyramid.js';
export type { Tile, TileLayout, TileScheme } from './tiles/scheme.js';
export {
  createTileSource,
  type Legend,
  type TileImage,
  type TileImageOptions,
  type TileOptions,
  TileSource,
  type TileSourceOptions,
} from './tiles/source.js';
