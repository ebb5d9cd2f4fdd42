import { allocateValues } from './buffers.js';
import { checkInstance, checkValues } from './checks.js';
import { Grid } from './grid.js';
import { checkOutputSize } from './limits.js';
import type { Metadata } from './metadata.js';

/** Values at the nodes of a grid. */
export class Field {
  readonly grid: Grid;
  /** Rows from north to south, each from west to east. */
  readonly values: Float64Array;
  readonly metadata: Metadata;

  /** Wraps `values` without copying them. */
  constructor(grid: Grid, values: Float64Array, metadata: Metadata = {}) {
    checkInstance('grid', grid, Grid);
    checkValues('values', values, grid.size, `a grid of ${grid.rows} × ${grid.columns}`);
    this.grid = grid;
    this.values = values;
    this.metadata = metadata;
  }

  /** All zeros. Refused above `maxOutputBytes`, 2 GiB unless told. */
  static zeros(grid: Grid, { maxOutputBytes }: { readonly maxOutputBytes?: number } = {}): Field {
    checkInstance('grid', grid, Grid);
    checkOutputSize(grid.size, maxOutputBytes);
    return new Field(grid, allocateValues(grid.size));
  }
}
