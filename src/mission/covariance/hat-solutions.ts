// From S, the n × n covariance of each series less the last, to R, that of their errors. The differences leave n
// numbers free: r_ij = s_ij + t + v_i + v_j, with t = r_nn and v_n = 0.

/** The range of Lagrange's multiplier, as a power of 2, for S of unit trace; and the halvings that find it. */
const [LEAST_POWER, MOST_POWER, HALVINGS] = [-44, 60, 46];

/** Var(x_i − x_j) = σ_i² + σ_j², by least squares over all pairs. */
export function independentErrors(s: Float64Array, n: number): Float64Array {
  const sums = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) sums[i] += s[i * n + i] + s[j * n + j] - 2 * s[i * n + j];
  }
  const mean = sums.reduce((total, sum) => total + sum) / (2 * (n - 1));
  const r = new Float64Array(n * n);
  for (let i = 0; i < n; i++) r[i * n + i] = (sums[i] - mean) / (n - 2);
  return r;
}

/**
 * The least Σ r_ij² over i < j for which R is positive semidefinite (Tavella and Premoli 1994; Galindo and Palacio
 * 1999). With S = G Gᵀ and v = G y, that condition is t ≥ |y|². The problem is convex, so its solution is the minimum
 * of Σ r_ij² + λ(|y|² − t) for the least λ ≥ 0 that meets the condition.
 */
export function correlatedErrors(given: Float64Array, n: number): Float64Array {
  let trace = 0;
  for (let i = 0; i < n; i++) trace += given[i * n + i];
  if (!(trace > 0)) return given.map(() => trace);
  const s = given.map((value) => value / trace);
  const g = factor(s.slice(), n, 1e-15);
  const last = n - 1;

  // The unknowns are y, and t in the place of the y_n that is always zero.
  const [normal, side, row] = [new Float64Array(n * n), new Float64Array(n), new Float64Array(n)];
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < n; k++) row[k] = k === last ? 1 : g[i * n + k] + g[j * n + k];
      for (let k = 0; k < n; k++) {
        side[k] -= row[k] * s[i * n + j];
        for (let l = 0; l <= k; l++) normal[k * n + l] += row[k] * row[l];
      }
    }
  }
  const [matrix, x] = [new Float64Array(n * n), new Float64Array(n)];
  const solveAt = (power: number): boolean => {
    const multiplier = 2 ** power;
    matrix.set(normal);
    x.set(side);
    for (let k = 0; k < last; k++) matrix[k * n + k] += multiplier;
    x[last] += multiplier / 2;
    substitute(factor(matrix, n, 0), x);
    let slack = x[last];
    for (let k = 0; k < last; k++) slack -= x[k] * x[k];
    return slack >= 0;
  };
  if (!solveAt(LEAST_POWER)) {
    let [low, high] = [LEAST_POWER, MOST_POWER];
    for (let step = 0; step < HALVINGS; step++) {
      if (solveAt((low + high) / 2)) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    solveAt(high);
  }
  const v = row.fill(0);
  for (let i = 0; i < last; i++) for (let k = 0; k <= i; k++) v[i] += g[i * n + k] * x[k];
  return s.map((value, entry) => trace * (value + x[last] + (v[Math.floor(entry / n)] + v[entry % n])));
}

/** Cholesky's lower factor, in place. A pivot at or below `floor` gives a column of zeros. */
function factor(a: Float64Array, n: number, floor: number): Float64Array {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i * n + j];
      for (let k = 0; k < j; k++) sum -= a[i * n + k] * a[j * n + k];
      if (j < i) a[i * n + j] = a[j * n + j] > 0 ? sum / a[j * n + j] : 0;
      else a[i * n + i] = sum > floor ? Math.sqrt(sum) : 0;
    }
    for (let j = i + 1; j < n; j++) a[i * n + j] = 0;
  }
  return a;
}

/** x ← (L Lᵀ)⁻¹ x. */
function substitute(l: Float64Array, x: Float64Array): void {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) x[i] -= l[i * n + k] * x[k];
    x[i] /= l[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= l[k * n + i] * x[k];
    x[i] /= l[i * n + i];
  }
}
