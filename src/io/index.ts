export type { ByteSource } from './byte-reader.js';
export * from './grids/index.js';
export * from './points/index.js';
export { type ReadModelOptions, readGravityModel } from './read-gravity-model.js';
export { writeTsh } from './tsh.js';
