import { allocateValues, type RealArray } from './buffers.js';
import { checkInstance, checkReals } from './checks.js';
import type { Complex } from './complex-coefficients.js';
import { TesseralError } from './errors.js';
import { Field } from './field.js';
import { Grid } from './grid.js';

/** Complex values at the nodes of a grid. Each part is a `Field`, which can be drawn or saved as any other. */
export class ComplexField<Values extends RealArray = Float64Array> implements Complex<Field<Values>> {
  readonly grid: Grid;
  readonly real: Field<Values>;
  readonly imaginary: Field<Values>;

  /** Wraps two fields on one grid without copying them. */
  constructor(real: Field<Values>, imaginary: Field<Values>) {
    checkInstance('real', real, Field);
    checkInstance('imaginary', imaginary, Field);
    if (!real.grid.equals(imaginary.grid)) {
      throw new TesseralError(
        'size-mismatch',
        `The real part lies on ${real.grid} and the imaginary part on ${imaginary.grid}. Bring both to one grid first.`,
      );
    }
    this.grid = real.grid;
    this.real = real;
    this.imaginary = imaginary;
  }

  /** A float64 copy of pairs (real, imaginary), one for each node, as NumPy and C keep complex numbers. */
  static fromInterleaved(grid: Grid, values: RealArray): ComplexField {
    checkInstance('grid', grid, Grid);
    checkReals('values', values, 2 * grid.size, `a complex field on ${grid}`);
    const [real, imaginary] = [allocateValues(grid.size), allocateValues(grid.size)];
    for (let node = 0; node < grid.size; node++) {
      real[node] = values[2 * node];
      imaginary[node] = values[2 * node + 1];
    }
    return new ComplexField(new Field(grid, real), new Field(grid, imaginary));
  }

  /** A float64 copy as pairs (real, imaginary). */
  toInterleaved(): Float64Array {
    const values = allocateValues(2 * this.grid.size);
    for (let node = 0; node < this.grid.size; node++) {
      values[2 * node] = this.real.values[node];
      values[2 * node + 1] = this.imaginary.values[node];
    }
    return values;
  }
}
