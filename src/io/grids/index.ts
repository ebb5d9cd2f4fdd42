export { writeGdf } from './gdf-write.js';
export { type GeoTiffOptions, writeGeoTiff } from './geotiff/write.js';
export type { GridData, PrecisionOptions } from './grid-data.js';
export type { GridFormat, ReadGridOptions } from './grid-file.js';
export { type NetCdfOptions, writeNetCdf } from './netcdf/write.js';
export { writeGridNpy, writeGridNpz } from './numpy-write.js';
export { type ProjGridOptions, writeProjGrid } from './proj.js';
export { readField, readFieldSeries } from './read-grid.js';
export { type GridTableOptions, writeGridTable } from './table-write.js';
