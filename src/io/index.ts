export type { ByteSource } from './byte-reader.js';
export { type GeoTiffOptions, writeGeoTiff } from './geotiff.js';
export { type ReadModelOptions, readGravityModel } from './read-gravity-model.js';
export { writeTsh } from './tsh.js';
