export { type GeoTiffOptions, writeGeoTiff } from './geotiff.js';
