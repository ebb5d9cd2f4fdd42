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
