// Holds harmonics of one degree against mpmath. A transform at high degree is costly however few coefficients are
// set, so all orders of a fixture go through one call, and many longitudes tell them apart.
import { expect, test } from 'vitest';
import { Coefficients, evaluate, regularGrid, synthesize } from '../../src/index.js';

const RADIANS = Math.PI / 180;

/**
 * The error that rounding explains in a function of degree l, as a share of its size.
 * - Rounding cos θ moves θ by ε/sin θ, and the function by l times that; at a pole this levels off at l²ε.
 * - A recurrence that steps two degrees at once has a double root at the equator, where its errors add up to l^1.5 ε.
 *
 * ducc0's errors, which the fixtures record, reach 0.65 of this bound, save two at degree 10800 where it skips an
 * order that still counts.
 */
export function roundingError(degree, latitude) {
  const polar = Math.min(degree, 1 / Math.cos(latitude * RADIANS));
  const equatorial = Math.min(Math.sqrt(degree), 1 / Math.abs(Math.sin(latitude * RADIANS)));
  return Number.EPSILON * degree * (2 * polar + equatorial / 4);
}

/** Defines the tests for one case of test/fixtures/high-degree.json. */
export function testHarmonics({ degree, orders, rows }) {
  // Binary fractions, so that order × longitude is exact.
  const longitudes = [0, 33.25, 101.5, 197.75, 290.125];
  const amplitudes = orders.map((order, index) => ({ cosine: 1, sine: order === 0 ? 0 : (-1) ** index / 2 }));

  function harmonics() {
    const coefficients = Coefficients.zeros(degree);
    for (const [index, order] of orders.entries()) {
      coefficients.set(degree, order, amplitudes[index].cosine);
      if (order > 0) coefficients.set(degree, -order, amplitudes[index].sine);
    }
    return coefficients;
  }

  /** A line of text if `actual` is wrong, in a list. */
  function faultAt(latitude, longitude, actual) {
    const { values, duccError } = rows.find((row) => row.latitude === Math.abs(latitude));
    let expected = 0;
    for (const [index, order] of orders.entries()) {
      const phase = ((order * longitude) % 360) * RADIANS;
      const wave = amplitudes[index].cosine * Math.cos(phase) + amplitudes[index].sine * Math.sin(phase);
      expected += (latitude < 0 ? (-1) ** (degree + order) : 1) * values[index] * wave;
    }
    const error = Math.abs(actual - expected);
    const allowed = roundingError(degree, latitude) * Math.max(1, Math.hypot(...values));
    if (error <= allowed) return [];
    const [off, bound] = [error, allowed].map((each) => each.toExponential(1));
    return [`${latitude}° N ${longitude}° E: off by ${off}, above ${bound}; ducc0 is off by ${duccError}`];
  }

  test(`degree ${degree} at points from pole to pole`, async () => {
    const points = rows.flatMap(({ latitude }, row) =>
      [1, -1].map((sign) => ({ lat: sign * latitude, lon: longitudes[(row + 1 + sign) % longitudes.length] })),
    );
    const values = await evaluate(harmonics(), {
      lat: points.map(({ lat }) => lat),
      lon: points.map(({ lon }) => lon),
    });
    expect(points.flatMap(({ lat, lon }, index) => faultAt(lat, lon, values[index]))).toEqual([]);
  });

  test.each([
    ['a global grid', { step: 5 }],
    ['rows beside the north pole', { step: 1 / 128, region: { west: 33, east: 33.125, south: 89.9375, north: 90 } }],
    [
      'rows beside the south pole',
      { step: 1 / 128, region: { west: 200, east: 200.125, south: -90, north: -89.9375 } },
    ],
  ])(`degree ${degree} on %s`, async (_, options) => {
    const { grid, values } = await synthesize(harmonics(), regularGrid(options));
    const columns = [...grid.longitudes];
    const faults = [...grid.latitudes].flatMap((latitude, row) =>
      columns
        .flatMap((longitude, column) => faultAt(latitude, longitude, values[row * grid.columns + column]))
        .slice(0, 1),
    );
    expect(faults).toEqual([]);
  });
}
