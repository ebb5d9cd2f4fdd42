const MAX_ROTATIONS = 30;

/**
 * The eigenvalues of a symmetric 3 × 3 matrix, largest first; the matrix is overwritten. Jacobi's rotations keep all
 * digits where two of them nearly coincide, as they do near any planet, and the cubic's formula loses half.
 */
export function symmetricEigenvalues(matrix: Float64Array, values: Float64Array): void {
  const negligible = 1e-17 * (Math.abs(matrix[0]) + Math.abs(matrix[4]) + Math.abs(matrix[8]));
  for (let rotation = 0, settled = 0; settled < 3 && rotation < MAX_ROTATIONS; rotation++) {
    const p = rotation % 3;
    const q = (p + 1) % 3;
    const r = (p + 2) % 3;
    const coupling = matrix[3 * p + q];
    settled = Math.abs(coupling) > negligible ? 0 : settled + 1;
    if (settled > 0) continue;
    const cotangent = (matrix[4 * q] - matrix[4 * p]) / (2 * coupling);
    const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent ** 2));
    const cosine = 1 / Math.sqrt(1 + tangent ** 2);
    const withP = matrix[3 * r + p];
    const withQ = matrix[3 * r + q];
    matrix[4 * p] -= tangent * coupling;
    matrix[4 * q] += tangent * coupling;
    matrix[3 * p + q] = matrix[3 * q + p] = 0;
    matrix[3 * r + p] = matrix[3 * p + r] = cosine * (withP - tangent * withQ);
    matrix[3 * r + q] = matrix[3 * q + r] = cosine * (withQ + tangent * withP);
  }
  const low = Math.min(matrix[0], matrix[4]);
  const high = Math.max(matrix[0], matrix[4]);
  values[0] = Math.max(high, matrix[8]);
  values[1] = Math.max(low, Math.min(high, matrix[8]));
  values[2] = Math.min(low, matrix[8]);
}
