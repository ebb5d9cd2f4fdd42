/**
 * Reading and writing files: coefficients, grids and tables of points.
 *
 * ```ts
 * const { model } = await read('GGM05C.gfc.gz', { kind: 'gravity-model' });
 * const bytes = await writeGeoTiff(field);
 * ```
 */
export type { ByteSource } from './byte-reader.js';
export type {
  CoefficientFormat,
  CoefficientSet,
  HeaderField,
  ReadCoefficientOptions,
  TableColumn,
} from './coefficients/coefficient-set.js';
export type { CoefficientsContent, GravityContent } from './coefficients/content.js';
export type { WriteCoefficientOptions } from './coefficients/tsh.js';
export type { WritableCoefficients } from './coefficients/writable.js';
export { type WrittenFile, type WrittenFormat, writeCoefficients } from './coefficients/write.js';
export type {
  ArrayContent,
  Content,
  GridContent,
  LoveNumbersContent,
  LowDegreesContent,
  MagneticContent,
  MatrixContent,
  PointsContent,
} from './content.js';
export type { LowDegreeTable, LowDegreeTerm } from './grace/low-degree.js';
export * from './grids/index.js';
export * from './points/index.js';
export { type ReadOptions, read } from './read.js';
export type { SinexMatrix } from './sinex.js';
export type { Source, SourceOptions } from './source.js';
