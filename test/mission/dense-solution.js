// A mission solved as one dense system, for comparison with the blocks.
import { expect } from 'vitest';
import { analyzeMission, designMatrix, normalMatrix } from '../../src/mission/index.js';
import { expectClose, inverseOfSquare, rowsOf, times, transpose } from './support.js';

export const GRACE = { revolutions: 457, days: 30, inclination: 89 };
export const SHORT = { revolutions: 14, days: 1, inclination: 85, nodeLongitude: 11, argumentOfLatitude: 23 };
export const pair = (orbit) => ({ observable: 'range', orbit, separation: 220e3, noise: 2e-6, accelerometer: 1e-10 });
export const single = (observable, orbit) => ({ observable, orbit, noise: 0.01 });

/** The columns of the weighted design matrix of all observations, with a row for each piece of prior knowledge. */
async function weightedColumns({ lmax, observations, kaula, constraints = [], duration }) {
  const rows = [];
  let terms;
  for (const observation of observations) {
    terms = (await designMatrix(observation, { lmax, duration })).toDense();
    for (const [index, row] of rowsOf(terms.values, terms.degrees.length).entries()) {
      rows.push(row.map((value) => value / Math.sqrt(terms.variances[index >> 1])));
    }
  }
  const degrees = [...terms.degrees];
  const known = (degree, order, sigma) =>
    degrees.map((l, at) => (l === degree && terms.orders[at] === order ? 1 / sigma : 0));
  if (kaula) rows.push(...degrees.map((degree, at) => known(degree, terms.orders[at], kaula / degree ** 2)));
  rows.push(...constraints.map(({ degree, order, sigma }) => known(degree, order, sigma)));
  return transpose(rows);
}

/** Each entry within `tolerance` of the geometric mean of its two diagonal entries. */
function expectSameMatrix(found, expected, tolerance) {
  const scaled = (rows) =>
    rows.flatMap((row, i) => row.map((value, j) => value / Math.sqrt(expected[i][i] * expected[j][j])));
  expectClose(scaled(rowsOf(found.toDense().values, expected.length)), scaled(expected), tolerance);
}

export async function expectDenseSolution(mission) {
  const columns = await weightedColumns(mission);
  const analysis = await analyzeMission(mission);
  expectSameMatrix(analysis.normalMatrix, times(columns, columns), 1e-13);
  expectSameMatrix(analysis.covariance, inverseOfSquare(columns), 1e-7);
  expect(await normalMatrix(mission)).toEqual(analysis.normalMatrix);
}
