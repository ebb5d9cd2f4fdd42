export { readCof, recognizesCof } from './cof.js';
export type { ReadMagneticOptions } from './gauss-table.js';
export { readIgrfTable, recognizesIgrfTable } from './igrf-table.js';
export { readShc, recognizesShc } from './shc.js';
