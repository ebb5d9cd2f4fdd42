import { checkInstance, checkObject, checkOptionNames } from '../core/checks.js';
import { Grid } from '../core/grid.js';
import { coefficientCount } from '../core/layout.js';
import { checkDegree } from '../core/limits.js';

/** Bytes. */
export interface MemoryEstimate {
  readonly coefficients: number;
  readonly values: number;
  /** An upper bound on what one thread needs besides those two. */
  readonly workspace: number;
}

/** The heap of an idle instance, a block of coefficients, and the plans of the FFT. */
const BASE_BYTES = 2 ** 23;

/** What one scalar transform in float64 takes, in either direction. It allocates nothing, so any size can be asked. */
export function estimateMemory(grid: Grid, options: { readonly lmax: number }): MemoryEstimate {
  checkObject('The options', options);
  checkOptionNames('estimateMemory', options, ['lmax']);
  checkInstance('grid', grid, Grid);
  checkDegree('lmax', options.lmax);
  const coefficients = Float64Array.BYTES_PER_ELEMENT * coefficientCount(options.lmax);
  const values = Float64Array.BYTES_PER_ELEMENT * grid.size;
  // The amplitudes of a pass stay below the data, and a group of 16 rows passes through with the buffers of its FFT.
  return { coefficients, values, workspace: BASE_BYTES + coefficients + values + 512 * grid.columns };
}
