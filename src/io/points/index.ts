export { type PointBatch, type PointTable, readPointTable } from './point-table.js';
