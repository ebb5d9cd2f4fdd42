export type { ByteSource } from './byte-reader.js';
export type {
  CoefficientFormat,
  CoefficientOptions,
  CoefficientSet,
  HeaderField,
  TableColumn,
} from './coefficients/coefficient-set.js';
export type { CoefficientsContent, GravityContent } from './coefficients/content.js';
export { readGravityModel } from './coefficients/read.js';
export type { TshOptions } from './coefficients/tsh.js';
export type { Writable } from './coefficients/writable.js';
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
export * from './grids/index.js';
export * from './points/index.js';
export { type ReadOptions, read } from './read.js';
export type { Source, SourceOptions } from './source.js';
