// A plain, slow implementation that shares nothing with the kernels: the one-degree recurrence, no symmetry, no FFT.
// Without an extended exponent it is good to about degree 1500.

/** The 4π-normalised P_lm(cos θ) for l = order … lmax. */
export function legendreColumn(lmax, order, cosine, sine) {
  let value = 1;
  for (let m = 1; m <= order; m++) value *= sine * Math.sqrt(((m === 1 ? 2 : 1) * (2 * m + 1)) / (2 * m));
  const factor = (l) => Math.sqrt((4 * l * l - 1) / (l * l - order * order));
  const column = [value];
  for (let l = order + 1; l <= lmax; l++) {
    const before = l === order + 1 ? 0 : column.at(-2) / factor(l - 1);
    column.push(factor(l) * (cosine * column.at(-1) - before));
  }
  return column;
}

const radians = (degrees) => (degrees * Math.PI) / 180;

/** A 4π-normalised series on one parallel, with degree l weighted by ratio^(l+1). */
export function sumOnParallel(coefficients, latitude, longitudes, ratio = 1) {
  const values = new Float64Array(longitudes.length);
  for (let order = 0; order <= coefficients.lmax; order++) {
    let cosineSum = 0;
    let sineSum = 0;
    const column = legendreColumn(coefficients.lmax, order, Math.sin(radians(latitude)), Math.cos(radians(latitude)));
    column.forEach((legendre, index) => {
      const degree = order + index;
      cosineSum += ratio ** (degree + 1) * legendre * coefficients.get(degree, order);
      if (order > 0) sineSum += ratio ** (degree + 1) * legendre * coefficients.get(degree, -order);
    });
    longitudes.forEach((longitude, index) => {
      const angle = radians((order * longitude) % 360);
      values[index] += cosineSum * Math.cos(angle) + sineSum * Math.sin(angle);
    });
  }
  return values;
}

/** The same on a grid. `place` maps the latitude of a row to its geocentric latitude and radius ratio. */
export function sumOnGrid(coefficients, grid, place = (latitude) => ({ latitude, ratio: 1 })) {
  const rows = [...grid.latitudes].map(place);
  return Float64Array.from(
    rows.flatMap(({ latitude, ratio }) => [...sumOnParallel(coefficients, latitude, grid.longitudes, ratio)]),
  );
}

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));

/** Wigner's explicit sum for d^l_ab(θ). Its terms cancel, so it is good to about degree 12. */
function wignerSum(l, a, b, colatitude) {
  let sum = 0;
  for (let k = Math.max(0, b - a); k <= Math.min(l + b, l - a); k++) {
    const powers = Math.cos(colatitude / 2) ** (2 * l + b - a - 2 * k) * Math.sin(colatitude / 2) ** (a - b + 2 * k);
    sum +=
      ((-1) ** (a - b + k) * powers) /
      (factorial(l + b - k) * factorial(k) * factorial(a - b + k) * factorial(l - a - k));
  }
  return sum * Math.sqrt(factorial(l + a) * factorial(l - a) * factorial(l + b) * factorial(l - b));
}

/** [Q, U] with Q + iU = −Σ (G + iC) ₛY over all orders, where ₛY_lm = (−1)^s √(2l + 1) d^l_m,−s(θ) exp(imλ). */
export function spinSum({ gradient, curl }, spin, latitude, longitude) {
  // The coefficient of a real field on complex harmonics with the Condon–Shortley phase
  const complex = (set, l, m) => {
    if (m === 0) return [set.get(l, 0), 0];
    const [cosine, sine] = [set.get(l, Math.abs(m)), set.get(l, -Math.abs(m))].map((value) => value / Math.SQRT2);
    return m > 0 ? [(-1) ** m * cosine, -((-1) ** m) * sine] : [cosine, sine];
  };
  const sum = [0, 0];
  for (let l = spin; l <= gradient.lmax; l++) {
    for (let m = -l; m <= l; m++) {
      const [g, c] = [complex(gradient, l, m), complex(curl, l, m)];
      const [real, imaginary] = [g[0] - c[1], g[1] + c[0]];
      const size = -((-1) ** spin) * Math.sqrt(2 * l + 1) * wignerSum(l, m, -spin, radians(90 - latitude));
      sum[0] += size * (real * Math.cos(radians(m * longitude)) - imaginary * Math.sin(radians(m * longitude)));
      sum[1] += size * (real * Math.sin(radians(m * longitude)) + imaginary * Math.cos(radians(m * longitude)));
    }
  }
  return sum;
}
