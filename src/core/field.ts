import { allocateValues, type RealArray } from './buffers.js';
import { checkInstance, checkOptionNames, checkReals } from './checks.js';
import { TesseralError } from './errors.js';
import { Grid } from './grid.js';
import { checkOutputSize } from './limits.js';
import type { Metadata } from './metadata.js';

/** Values at the nodes of a grid, as float64 or float32. */
export class Field<Values extends RealArray = Float64Array> {
  readonly grid: Grid;
  /** Row by row as the grid orders them (north to south unless told), each from west to east. */
  readonly values: Values;
  readonly metadata: Metadata;

  /** Wraps `values` without copying them. */
  constructor(grid: Grid, values: Values, metadata: Metadata = {}) {
    checkInstance('grid', grid, Grid);
    checkReals(
      'values',
      values,
      grid.size,
      grid.isRectangular ? `a grid of ${grid.rows} × ${grid.columns}` : String(grid),
    );
    this.grid = grid;
    this.values = values;
    this.metadata = metadata;
  }

  /** All zeros. Refused above `maxOutputBytes`, 2 GiB unless told. */
  static zeros(grid: Grid, options: { readonly maxOutputBytes?: number } = {}): Field {
    checkOptionNames('Field.zeros', options, ['maxOutputBytes']);
    const { maxOutputBytes } = options;
    checkInstance('grid', grid, Grid);
    checkOutputSize(grid.size, maxOutputBytes);
    return new Field(grid, allocateValues(grid.size));
  }
}

/**
 * @internal For writers and maps: the same field as float64 on rectangular rows from north to south. `purpose` names
 * what needs that.
 */
export function upright(field: Field<RealArray>, purpose: string): Field {
  const { grid, values, metadata } = field;
  const { kind, rowOrder } = grid.geometry;
  if (kind === 'healpix' || kind === 'latitudes') {
    throw new TesseralError(
      'grid-unsuitable',
      `${purpose} needs equally spaced rows, which ${grid} lacks. Use regularGrid.`,
    );
  }
  if (rowOrder !== 'south-first')
    return values instanceof Float32Array ? new Field(grid, Float64Array.from(values), metadata) : (field as Field);
  const flipped = new Float64Array(grid.size);
  for (let start = 0; start < grid.size; start += grid.columns) {
    flipped.set(values.subarray(start, start + grid.columns), grid.size - grid.columns - start);
  }
  return new Field(new Grid({ ...grid.geometry, rowOrder: 'north-first' }), flipped, metadata);
}
