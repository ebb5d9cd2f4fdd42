export type { PositionKind } from './point-columns.js';
export {
  type PointBatch,
  type PointTable,
  type PointTableOptions,
  readPointTable,
} from './point-table.js';
