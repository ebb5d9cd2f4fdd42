// Single eigenvectors of a symmetric tridiagonal matrix, each in a time that grows as its size.

export interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** One number fewer. */
  readonly offDiagonal: Float64Array;
}

/**
 * The unit eigenvector of the eigenvalue that has `rank` others below it. Eigenvalues must be well apart: bisection
 * finds one, and a twisted factorisation (Parlett and Dhillon 1997) its vector.
 */
export function eigenvector(matrix: Tridiagonal, rank: number): Float64Array {
  const { diagonal, offDiagonal } = matrix;
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const bound = largest(diagonal) + 2 * largest(offDiagonal) || 1;
  const resolution = bound * Number.EPSILON;
  let shift = 0;
  for (let step = bound / 2; step > resolution / 4; step /= 2) {
    const below = pivots(matrix, shift, resolution, 1).reduce((count, pivot) => count + Number(pivot < 0), 0);
    shift += below > rank ? -step : step;
  }
  const [downward, upward] = [pivots(matrix, shift, resolution, 1), pivots(matrix, shift, resolution, -1)];
  const defects = diagonal.map((value, row) => Math.abs(downward[row] + upward[row] - (value - shift)));
  const twist = defects.indexOf(Math.min(...defects));
  const vector = new Float64Array(diagonal.length);
  vector[twist] = 1;
  for (let row = twist - 1; row >= 0; row--) vector[row] = (-offDiagonal[row] * vector[row + 1]) / downward[row];
  for (let row = twist + 1; row < vector.length; row++) {
    vector[row] = (-offDiagonal[row - 1] * vector[row - 1]) / upward[row];
  }
  const norm = Math.hypot(...vector);
  return vector.map((value) => value / norm);
}

/** The pivots of eliminating matrix − shift from the top (direction 1) or the bottom, kept away from zero. */
function pivots({ diagonal, offDiagonal }: Tridiagonal, shift: number, least: number, direction: 1 | -1): Float64Array {
  const result = new Float64Array(diagonal.length);
  let fill = 0;
  for (let row = direction > 0 ? 0 : result.length - 1; row >= 0 && row < result.length; row += direction) {
    const pivot = diagonal[row] - shift - fill;
    result[row] = Math.abs(pivot) < least ? -least : pivot;
    fill = (offDiagonal[direction > 0 ? row : row - 1] ?? 0) ** 2 / result[row];
  }
  return result;
}
